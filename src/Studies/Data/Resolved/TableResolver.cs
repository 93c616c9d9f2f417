using DoseGrain.Studies.Text;

namespace DoseGrain.Studies.Data;

/// <summary>Collects the choices that were made in reading a table. The table must have been read to its end.</summary>
internal sealed class TableResolver(Sheet sheet, Table table, Layout layout)
{
    public ResolvedTable Resolve(FileForm form)
    {
        (int Number, int Cells)[] rows = [.. sheet.Rows.Select(row => (row.Number, row.Cells.Length))];
        HashSet<int> data = [.. table.Rows.Concat(table.Selection.Dropped).Select(row => row.Number)];
        int header = Array.FindIndex(rows, row => row.Number == table.Names.Row.Number) + 1;
        Row first = table.Rows[0];
        var estimates = layout as EstimateLayout;
        return new ResolvedTable(form, layout.Kind, [.. Columns()])
        {
            HeaderRow = header,
            HasRowNames = rows.Contains((first.Number, first.Cells.Length + 1)),
            SkippedRows =
                [.. Enumerable.Range(header + 1, rows.Length - header).Where(i => !data.Contains(rows[i - 1].Number))],
            Filters = [.. table.Selection.Columns.Select(column => Meanings([column], _ => 1))],
            Doses = layout.Dose is { } dose ? Meanings([dose], table.Dose) : DosesInHeader(),
            Stages = table.Stage is { } stage ? Meanings([stage], row => table.StageOf(row)) : null,
            Visits = layout is LongVisitLayout { VisitColumns: [_, ..] } visits
                ? Meanings(visits.VisitColumns, row => VisitOf(visits, row))
                : null,
            Levels = [.. (table.Covariates?.Uses ?? []).Select((use, c) => use.Role == "factor" ? Levels(c) : null)],
            MissingMeansNo = [.. MissingMeansNo().Distinct()],
            Confidence = layout is MeanLayout { Scatter: ConfidenceLimits limits } ? limits.Level : null,
            HasCorrelation = estimates is { HasCorrelation: true },
            Covariance = estimates?.Covariance?.Resolved,
        };
    }

    private static double VisitOf(LongVisitLayout visits, Row row) => visits.OutcomeCells(row).ToArray() switch
    {
        [var outcome] => outcome.Visit + 1,
        _ => visits.Baseline is null && visits.BaselineCell(row) is not null ? 0 : double.NaN,
    };

    /// <summary>The reader composes accents, so the file may hold either spelling.</summary>
    private static CellMeanings InBothSpellings(int[] columns, IEnumerable<CellMeaning> meanings) => new(
        columns,
        [
            .. meanings.DistinctBy(Key)
                .SelectMany(one => new[] { one, one with { Cells = [.. one.Cells.Select(UnicodeText.Decomposed)] } })
                .DistinctBy(Key),
        ]);

    private static string Key(CellMeaning meaning) => string.Join('\0', meaning.Cells);

    private IEnumerable<ResolvedColumn> Columns()
    {
        List<(string Role, int Column)> uses = [.. layout.Uses, .. table.Covariates?.Uses ?? []];
        if (layout is VisitLayout && table.Subject is { } subject)
        {
            uses.Add(("subject", subject.Column));
        }

        if (table.Stage is { } stage)
        {
            uses.Add(("stage", stage));
        }

        if (table.Exposure is { } exposure)
        {
            uses.Add((table.Options.OffsetColumn is null ? "exposure" : "offset", exposure));
        }

        uses.AddRange(table.Selection.Columns.Select(column => ("filter", column)));
        return uses.Select(use =>
            new ResolvedColumn(use.Role, use.Column, table.Names[use.Column], table.HasDecimalComma(use.Column)));
    }

    private CellMeanings Meanings(int[] columns, Func<Row, double> number) => InBothSpellings(
        columns,
        table.Rows.Select(row => new CellMeaning([.. columns.Select(column => row[column].Text)], number(row))));

    private CellMeanings DosesInHeader() => InBothSpellings(
        [],
        from column in layout.Columns
        select new CellMeaning([table.Names.Row[column].Text], table.Dose(table.Names.Row, column)));

    private CellMeanings Levels(int covariate)
    {
        int column = table.Covariates!.Columns[covariate];
        return InBothSpellings(
            [column],
            from row in table.Rows
            let level = table.Covariates.LevelOf(row, covariate)
            where level is not null
            select new CellMeaning([row[column].Text], double.NaN, level));
    }

    private IEnumerable<string> MissingMeansNo() =>
        from use in layout.Uses
        where use.Role == "response" && table.Spec.Binary
        from row in table.Rows
        where table.IsDeclaredValue(row[use.Column], use.Column) && table.IsMissing(row[use.Column])
        select row[use.Column].Text;
}
