using DoseGrain.Studies;
using DoseGrain.Studies.Data;
using static System.FormattableString;
using static DoseGrain.Reports.Check.RValue;

namespace DoseGrain.Reports.Check;

/// <summary>The script's <c>layout</c>: how the data file was read, without any of its outcomes.</summary>
internal static class LayoutValues
{
    public static RValue Of(FitDocument document)
    {
        DataFile file = document.Data;
        if (file.Resolved?.Value is not { } table)
        {
            return Record(("name", file.Name), ("unreadable", "The data did not come from a file."));
        }

        return Record(
            ("name", file.Name),
            ("unreadable", WhyUnreadable(table) is { } reason ? reason : Null),
            ("form", FormOf(table.Form)),
            ("kind", document.Study.Design.Visits is null || table.Layout == DataLayout.Estimates
                ? Word(table.Layout)
                : "visits"),
            ("header_row", table.HeaderRow),
            ("row_names", table.HasRowNames),
            ("skipped_rows", Vector(table.SkippedRows.Select(row => (double)row))),
            ("columns", Table(
                ["role", "column", "header", "decimal_comma"],
                table.Columns.Select(use => new RValue[] { use.Role, use.Column + 1, use.Header, use.DecimalComma }))),
            ("filters", List(table.Filters.Select(Labels))),
            ("doses", Labels(table.Doses)),
            ("stages", Labels(table.Stages)),
            ("visits", Labels(table.Visits)),
            ("levels", List(table.Levels.Select(Labels))),
            ("missing_codes", Vector(file.Options.MissingCodes.Select(code => Cell.Of(code).Text))),
            ("missing_means_no", Vector(table.MissingMeansNo)),
            ("confidence", table.Confidence),
            ("correlation", table.HasCorrelation),
            ("covariance", table.Covariance is { } matrix ? MatrixOf(matrix) : null));
    }

    private static string? WhyUnreadable(ResolvedTable table) =>
        table.Form.Sheet.IsTransposed
            ? "This script does not read a table with the arms across. Save it with one row for each arm and one "
                + "number in each cell, and run dosegrain fit on that file."
            : table.Columns.Any(column => column.Role == "limits")
                ? "This script does not read two confidence limits from one cell. Give each limit a column, and run "
                    + "dosegrain fit on that file."
                : null;

    private static RValue FormOf(FileForm form) => Record(
        ("format", Word(form.Format)),
        ("encoding", form.Encoding),
        ("delimiter", form.Sheet.Delimiter?.ToString()),
        ("sheet", form.Sheet.Name),
        ("merged", Table(
            ["column", "first", "last"],
            form.Sheet.MergedCells.Select(one => new RValue[] { one.Column + 1, one.FirstRow + 1, one.LastRow + 1 }))),
        ("short_numbers", Table(
            ["column", "bytes"],
            form.Sheet.ShortNumbers.Select(one => new RValue[] { one.Column + 1, one.Bytes }))));

    private static RValue Labels(CellMeanings? labels) => labels is null ? Null : Record(
        ("columns", Vector(labels.Columns.Select(column => column + 1.0))),
        ("table", Table(
            [.. Enumerable.Range(1, Math.Max(labels.Columns.Count, 1)).Select(i => Invariant($"label{i}")), "meaning"],
            labels.Meanings.Select(one => one.Cells.Select(cell => (RValue)cell)
                .Append(one.Level is { } level ? (RValue)level : one.Number)))));

    private static RValue MatrixOf(ResolvedMatrix matrix)
    {
        static RValue Places(IEnumerable<int> places) => Vector(places.Select(i => i < 0 ? double.NaN : i + 1));
        return Record(
            ("name", matrix.FileName),
            ("form", FormOf(matrix.Form)),
            ("header_row", matrix.HeaderRow),
            ("row_names", matrix.HasRowNames),
            ("rows", Places(matrix.Rows)),
            ("columns", Places(matrix.Columns)),
            ("decimal_comma", matrix.DecimalComma));
    }
}
