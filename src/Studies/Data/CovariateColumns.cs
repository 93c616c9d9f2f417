using System.Globalization;
using DoseGrain.Statistics;
using DoseGrain.Studies.Text;

namespace DoseGrain.Studies.Data;

/// <summary>The columns of the study's covariates. Every patient with an outcome must have them all.</summary>
internal sealed class CovariateColumns(Table table, int[] columns, bool[] isFactor)
{
    /// <summary>Headers under which whole numbers are most likely codes.</summary>
    private static readonly string[] Coded =
        [.. ColumnNames.Site, "race", "racen", "region", "country", "stratum", "strata", "sitegr1", "batch", "block"];

    /// <summary>For each covariate, maps a level in any letter case to the one spelling that results show.</summary>
    private readonly Dictionary<string, string>[] levels =
        [.. columns.Select(_ => new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase))];

    public int[] Columns => columns;

    public IEnumerable<(string Role, int Column)> Uses =>
        columns.Select((column, c) => (isFactor[c] ? "factor" : "covariate", column));

    /// <returns>Null if the study has no covariates.</returns>
    public static CovariateColumns? Find(Table table)
    {
        FitSettings fit = table.Spec.Scenario.Fit;
        string[] names = [.. fit.AllCovariates];
        return names.Length == 0
            ? null
            : new CovariateColumns(
                table,
                [.. names.Select(name => table.Names.Require(name, "fit.covariates"))],
                [.. names.Select(name => fit.Factors.Contains(name, StringComparer.OrdinalIgnoreCase))]);
    }

    /// <summary>
    /// Refuses a layout that does not give single patients' covariates, and a covariate that has another role too.
    /// </summary>
    public void Check(Layout layout)
    {
        if (layout.Kind is DataLayout.Means or DataLayout.DoseColumns)
        {
            throw table.Notes.Fault(
                0,
                $"The study has covariates, and the file was read as {layout.Meaning}, which gives no patient's own.",
                "Give one row for each patient, or adjusted estimates with their covariance.");
        }

        foreach (int column in columns.Where(column => layout.Columns.Contains(column) || column == table.Exposure))
        {
            throw table.Notes.Fault(
                0,
                "The column is a covariate, and has another role too.",
                "Remove it from fit.covariates.",
                table.Names[column]);
        }
    }

    /// <summary>Settles which columns are factors, by the patients who are analysed.</summary>
    public void Classify(List<PatientGroup> groups) => Classify([.. groups.Where(IsAnalysed).Select(g => g.Row)]);

    /// <param name="rows">A row for each patient, or group of patients, in the analysis.</param>
    public void Classify(Row[] rows)
    {
        for (int c = 0; c < columns.Length; c++)
        {
            RefuseMissing(rows, columns[c], isFactor[c]);
            isFactor[c] = isFactor[c] || HoldsText(rows, columns[c]);
            foreach (string text in rows.Select(row => row[columns[c]].Text).Distinct().Order(StringComparer.Ordinal))
            {
                levels[c].TryAdd(text, text.Length == 0 ? "(empty)" : text);
            }

            if (isFactor[c])
            {
                WarnOfLookAlikes(levels[c].Keys, columns[c]);
            }
            else
            {
                WarnOfCodes(rows, columns[c]);
            }
        }
    }

    /// <summary>A group of binary outcomes gives a row of responders and one of the others.</summary>
    public PatientRow[] Rows(IEnumerable<PatientGroup> groups) =>
    [
        .. groups.Where(IsAnalysed).SelectMany(group =>
        {
            var all = new PatientRow(group.Dose, group.Means?[0] ?? double.NaN, ValuesOf(group.Row))
            {
                Patients = group.Patients,
                Exposure = group.Exposure,
            };
            bool isShare = table.Spec.Binary && group.Means is not null;
            int responders = isShare ? (int)Math.Round(all.Outcome * all.Patients) : 0;
            int others = all.Patients - responders;
            return responders > 0 && others > 0
                ? [all with { Outcome = 1, Patients = responders }, all with { Outcome = 0, Patients = others }]
                : new[] { all };
        }),
    ];

    public CovariateValue[] ValuesOf(Row row) => [.. columns.Select((_, c) => Value(row, c))];

    /// <summary>A factor's level in a row; null where no analysed patient has that cell.</summary>
    public string? LevelOf(Row row, int covariate) =>
        levels[covariate].ContainsKey(row[columns[covariate]].Text) ? Value(row, covariate).Level : null;

    private bool IsAnalysed(PatientGroup group) =>
        group.Means is not null || (table.Spec.ImputesNonResponse && group.Patients > 0);

    private CovariateValue Value(Row row, int covariate)
    {
        Cell cell = row[columns[covariate]];
        if (isFactor[covariate])
        {
            return double.IsInteger(cell.AsNumber) && Math.Abs(cell.AsNumber) < 1e15
                ? new CovariateValue(cell.AsNumber + 0.0, (cell.AsNumber + 0.0).ToString(CultureInfo.InvariantCulture))
                : new CovariateValue(0, levels[covariate][cell.Text]);
        }

        return new CovariateValue(table.InRow(row, () => table.Number(cell, columns[covariate])));
    }

    private void RefuseMissing(Row[] rows, int column, bool isNamedFactor)
    {
        foreach (Row row in rows.Where(row => row[column].IsUncalculated))
        {
            throw table.Fault(row, CellFault.Uncalculated(column));
        }

        bool IsMissing(Row row) => table.IsMissing(row[column]) && !table.IsDeclaredValue(row[column], column);
        Row[] lacking = [.. rows.Where(IsMissing).DistinctBy(row => row.Number)];
        if (lacking.Length > 0)
        {
            Cell cell = lacking[0][column];
            string more = lacking.Length == 1 ? "" : FormattableString.Invariant($" and {lacking.Length - 1} more");
            string asLevel = isNamedFactor || !table.IsNumeric(column)
                ? $" If {(cell.IsEmpty ? "an empty cell" : Suggestion.Quote(cell.Text))} is a level of its own, add "
                    + $"{table.NotMissingOption(cell, column)}."
                : "";
            throw table.Notes.Fault(
                lacking[0].Number,
                $"The covariate is missing in this row{more}, and no patient with an outcome is dropped unasked.",
                $"Fill it in, or remove those rows.{asLevel}",
                table.Names[column]);
        }
    }

    private void WarnOfLookAlikes(IEnumerable<string> names, int column)
    {
        IEnumerable<string> words = names.Where(name => double.IsNaN(new Cell(name).AsNumber));
        foreach (IGrouping<string, string> alike in words.GroupBy(UnicodeText.Appearance).Where(g => g.Count() > 1))
        {
            table.Notes.Warn($"The levels {Notes.List(alike)} of {table.Names.Quote(column)} look alike, and were "
                + "fitted as different levels. If they are one level, give them one spelling.");
        }
    }

    /// <summary>
    /// Whether the column is a factor. A stray word among numbers is refused: it would make every number a level.
    /// </summary>
    private bool HoldsText(Row[] rows, int column)
    {
        Row[] distinct = [.. rows.DistinctBy(row => row[column].Text)];
        Row[] words = [.. distinct.Where(row => double.IsNaN(row[column].AsNumber))];
        return words.Length == 0 || 2 * words.Length >= distinct.Length
            ? words.Length > 0
            : throw table.Fault(words[0], new CellFault(
                column,
                $"{Suggestion.Quote(words[0][column].Text)} is no number, and most values of this covariate are.",
                "Correct it, or name the column in fit.factors if its values are levels."));
    }

    private void WarnOfCodes(Row[] rows, int column)
    {
        double[] values = [.. rows.Select(row => row[column].AsNumber).Distinct()];
        if (Coded.Contains(table.Names.Key(column)) && values.Length > 2 && values.All(double.IsInteger))
        {
            table.Notes.Warn(
                $"{table.Names.Quote(column)} was fitted as a number. If it holds codes, name it in fit.factors.");
        }

        double[] numbers = [.. rows.Select(row => row[column].AsNumber)];
        foreach (Row row in PatientReader.MissingCodes(numbers).Select(i => rows[i]))
        {
            table.Notes.Warn(
                row.Number,
                $"{table.Names.Quote(column)} was fitted as {row[column].Text}, which looks like a code for missing.");
        }
    }
}
