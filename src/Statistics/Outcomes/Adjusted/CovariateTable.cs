namespace DoseGrain.Statistics;

/// <summary>
/// Patients with their covariates as numeric columns: a number as it is, and a factor as one indicator for each level
/// but its first. Columns are centred and scaled, so a curve is that of a patient with the mean of every column. Rows
/// are sorted and alike ones joined, so their order changes no bit.
/// </summary>
internal sealed class CovariateTable
{
    /// <summary>A column with under this share of its variance left by doses and earlier ones is idle.</summary>
    private const double Collinear = 1e-9;

    private static readonly Comparer<PatientRow> ByContent = Comparer<PatientRow>.Create((a, b) =>
        (a.Dose, a.Outcome, a.Exposure).CompareTo((b.Dose, b.Outcome, b.Exposure)) is not 0 and int order
            ? order
            : a.Covariates.Zip(b.Covariates, Compare).FirstOrDefault(difference => difference != 0));

    /// <param name="names">Those of the covariates.</param>
    public CovariateTable(IEnumerable<PatientRow> patients, IReadOnlyList<string> names)
    {
        Rows = Joined(patients.Order(ByContent));
        Doses = [.. Rows.Select(row => row.Dose).Distinct()];
        Arms = [.. Rows.Select(row => Array.BinarySearch(Doses, row.Dose))];
        Patients = Rows.Sum(row => (double)row.Patients);
        var basis = new List<double[]>();
        foreach (Column column in names.SelectMany(ColumnsOf))
        {
            (column.Spread > 0 && AddsTo(basis, column.Values) ? Columns : Redundant).Add(column);
        }
    }

    public PatientRow[] Rows { get; }

    public double[] Doses { get; }

    /// <summary>Each row's place among the doses.</summary>
    public int[] Arms { get; }

    public double Patients { get; }

    public List<Column> Columns { get; } = [];

    /// <summary>The columns that are constant, or follow from the doses and the columns before them.</summary>
    public List<Column> Redundant { get; } = [];

    /// <summary>The columns that a covariate takes.</summary>
    public static int Width(IEnumerable<PatientRow> rows, int covariate) =>
        Math.Max(rows.Select(row => row.Covariates[covariate].Level).Distinct().Count() - 1, 1);

    /// <summary>Levels that are numbers come in their order, and others in that of their letters.</summary>
    private static int Compare(CovariateValue a, CovariateValue b) =>
        a.Number.CompareTo(b.Number) is not 0 and int order ? order : string.CompareOrdinal(a.Level, b.Level);

    private static PatientRow[] Joined(IEnumerable<PatientRow> sorted)
    {
        var rows = new List<PatientRow>();
        foreach (PatientRow row in sorted)
        {
            if (rows.Count > 0 && ByContent.Compare(rows[^1], row) == 0)
            {
                rows[^1] = row with { Patients = row.Patients + rows[^1].Patients };
            }
            else
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    private IEnumerable<Column> ColumnsOf(string name, int index)
    {
        CovariateValue[] values = [.. Rows.Select(row => row.Covariates[index])];
        string?[] levels =
            [.. values.Order(Comparer<CovariateValue>.Create(Compare)).Select(value => value.Level).Distinct()];
        return levels.Length < 2
            ? [Standardized(name, null, null, [.. values.Select(value => value.Level is null ? value.Number : 0)])]
            : levels.Skip(1).Select(level =>
                Standardized(name, level, levels[0], [.. values.Select(value => value.Level == level ? 1.0 : 0)]));
    }

    private Column Standardized(string name, string? level, string? reference, double[] values)
    {
        double mean = Mean(values, [.. values.Select(_ => 1.0)]);
        double[] centred = [.. values.Select(value => value - mean)];
        double spread = values.Min() == values.Max() ? 0 : Math.Sqrt(Mean(centred, centred));
        return new Column(name, level, reference, mean, spread, [.. centred.Select(value => value / spread)]);
    }

    /// <summary>The mean of a product over the patients.</summary>
    private double Mean(double[] one, double[] other) =>
        Rows.Select((row, i) => row.Patients * one[i] * other[i]).Sum() / Patients;

    /// <summary>Gram–Schmidt, on the column's differences from its mean at each dose.</summary>
    private bool AddsTo(List<double[]> basis, double[] values)
    {
        double[] sums = new double[Doses.Length];
        double[] sizes = new double[Doses.Length];
        for (int i = 0; i < values.Length; i++)
        {
            sums[Arms[i]] += Rows[i].Patients * values[i];
            sizes[Arms[i]] += Rows[i].Patients;
        }

        double[] rest = [.. values.Select((value, i) => value - (sums[Arms[i]] / sizes[Arms[i]]))];
        foreach (double[] unit in basis)
        {
            double along = Mean(rest, unit);
            rest = [.. rest.Zip(unit, (value, direction) => value - (along * direction))];
        }

        double variance = Mean(rest, rest);
        if (variance > Collinear)
        {
            basis.Add([.. rest.Select(value => value / Math.Sqrt(variance))]);
        }

        return variance > Collinear;
    }

    /// <param name="Level">That of a factor which it indicates.</param>
    /// <param name="Reference">That factor's first level.</param>
    /// <param name="Values">By row, less the mean and over the spread.</param>
    internal sealed record Column(
        string Name,
        string? Level,
        string? Reference,
        double Mean,
        double Spread,
        double[] Values)
    {
        /// <summary>For a message.</summary>
        public string Subject => Level is null ? $"The covariate '{Name}'" : $"The level '{Level}' of '{Name}'";
    }
}
