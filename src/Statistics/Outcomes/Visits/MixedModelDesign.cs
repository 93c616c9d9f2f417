using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics;

/// <summary>What a column of the mixed model's design matrix stands for.</summary>
internal enum ColumnKind
{
    Arm,
    Stage,
    Baseline,
    Covariate,
}

/// <summary>A column of the mixed model's design matrix.</summary>
/// <param name="Visit">The visit at which it acts; −1 for a covariate, which acts at all.</param>
/// <param name="Index">Of the arm, the stage or the covariate.</param>
/// <param name="Level">Of a factor; otherwise null.</param>
internal readonly record struct DesignColumn(ColumnKind Kind, int Visit, int Index = 0, string? Level = null);

/// <summary>One patient's part of the design matrix, which is sparse, and their outcomes.</summary>
/// <param name="Pattern">The index of the set of visits that they have.</param>
/// <param name="Outcomes">By visit, less that visit's mean; 0 for a missing one.</param>
/// <param name="Columns">The columns in which they have entries.</param>
/// <param name="Entries">Each with its place among <paramref name="Columns"/>.</param>
internal sealed record DesignPatient(
    int Pattern,
    double[] Outcomes,
    int[] Columns,
    (int Place, int Visit, double Value)[] Entries);

/// <summary>
/// The design matrix of the mixed model for any pattern of missed visits. A column that follows from those before it
/// is dropped. The baseline and numeric covariates are centred.
/// </summary>
internal sealed class MixedModelDesign
{
    /// <summary>A column with less than this share of its sum of squares left follows from those before it.</summary>
    private const double LeastPivot = 1e-10;

    /// <summary>A combination is estimable if it misses a dropped column's relation by less than this.</summary>
    private const double Estimable = 1e-6;

    private readonly VisitTable table;
    private readonly double[] arms;
    private readonly bool adjustsStages;
    private readonly int[] analysed;
    private readonly double[] meanOutcomes;
    private readonly double meanBaseline;
    private readonly Dictionary<DesignColumn, int> indexOf;

    /// <summary>For each dropped column, the combination of the kept columns that gives it.</summary>
    private readonly Dictionary<DesignColumn, Vector<double>> aliases = [];

    /// <param name="arms">The keys of the arms with enrolled patients.</param>
    /// <param name="firstVisit">The first visit that is analysed.</param>
    public MixedModelDesign(
        VisitTable table,
        double[] arms,
        int firstVisit,
        bool adjustsStages,
        IReadOnlyList<string> covariates)
    {
        (this.table, this.arms, this.adjustsStages) = (table, arms, adjustsStages);
        IEnumerable<int> everyone = Enumerable.Range(0, table.Count);
        Visits =
            [.. Enumerable.Range(firstVisit, table.Width - 1 - firstVisit).Where(v => everyone.Any(i => Has(i, v)))];
        analysed = [.. everyone.Where(patient => VisitsOf(patient).Any())];
        meanOutcomes = [.. Visits.Select(v => analysed.Where(i => Has(i, v)).Average(i => table.Row(i)[1 + v]))];
        (meanBaseline, VarianceOfMeanBaseline) = table.MeanBaseline();
        Covariates = PatientRows.CovariatesOf(
            [.. analysed.Take(covariates.Count > 0 ? analysed.Length : 0).Select(i => table.Covariates[i])],
            covariates);
        MeanCovariates = [.. Covariates.Select((_, c) => analysed.Average(i => table.Covariates[i][c].Number))];
        Counts =
            analysed.SelectMany(VisitsOf, Entries).SelectMany(row => row).CountBy(one => one.Column).ToDictionary();

        DesignColumn[] all = [.. Counts.Keys.OrderBy(one => (one.Kind, one.Visit, one.Index, LevelOrder(one)))];
        Require.That(
            all.Length <= Limits.MixedModelColumns,
            "visits",
            Invariant($"The mixed model has {all.Length} coefficients, past the limit of {Limits.MixedModelColumns}."),
            "Keep the visits and covariates that the protocol's model has, or merge the levels of a factor.");
        Columns = Independent(all);
        indexOf = Columns.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var patterns = new OrderedDictionary<long, int[]>();
        Patients = [.. analysed.Select(patient => Code(patient, patterns))];
        Patterns = [.. patterns.Values];
    }

    /// <summary>
    /// The study's visits that are analysed: those that somebody has. Other members count among these.
    /// </summary>
    public int[] Visits { get; }

    public double VarianceOfMeanBaseline { get; }

    public Covariate[] Covariates { get; }

    /// <summary>The analysed patients' mean of each numeric covariate.</summary>
    public double[] MeanCovariates { get; }

    /// <summary>The outcomes on which each column acts, whether it is kept or dropped.</summary>
    public Dictionary<DesignColumn, int> Counts { get; }

    /// <summary>The columns that are kept.</summary>
    public DesignColumn[] Columns { get; }

    public IEnumerable<DesignColumn> Dropped => aliases.Keys;

    public DesignPatient[] Patients { get; }

    /// <summary>The sets of visits that patients have.</summary>
    public int[][] Patterns { get; }

    /// <summary>What was subtracted from an analysed visit's outcomes.</summary>
    public double OriginOf(int visit) => meanOutcomes[visit];

    /// <summary>The analysed patients' share at a factor's level.</summary>
    public double ShareOf(DesignColumn level) =>
        analysed.Count(
            patient => table.Covariates[patient][level.Index].Level == level.Level) / (double)analysed.Length;

    /// <summary>
    /// The weights of the kept columns that give the arms' means at a visit, with a row for each arm.
    /// </summary>
    /// <remarks>An arm without patients at the visit has no row. A mean that is not estimable has NaN.</remarks>
    public Matrix<double> MeansAt(int visit)
    {
        int last = Visits.Length - 1;
        double completers = Counts.Where(pair => pair.Key is { Kind: ColumnKind.Arm } && pair.Key.Visit == last)
            .Sum(pair => pair.Value);
        Dictionary<DesignColumn, double> reference = Counts.Keys.ToDictionary(column => column, column => column switch
        {
            { Kind: ColumnKind.Stage } when column.Visit == visit =>
                Counts.GetValueOrDefault(column with { Visit = last }) / completers,
            { Level: not null } => ShareOf(column),
            _ => 0,
        });

        Vector<double> MeanOf(DesignColumn arm)
        {
            double Weight(DesignColumn column) => column == arm ? 1 : reference[column];
            var weights = Vector<double>.Build.DenseOfEnumerable(Columns.Select(Weight));
            return aliases.All(pair => Math.Abs((pair.Value * weights) - Weight(pair.Key)) < Estimable)
                ? weights
                : weights * double.NaN;
        }

        return Matrix<double>.Build.DenseOfRowVectors(
            Columns.Where(column => column.Kind == ColumnKind.Arm && column.Visit == visit).Select(MeanOf));
    }

    private bool Has(int patient, int studyVisit) => !double.IsNaN(table.Row(patient)[1 + studyVisit]);

    private IEnumerable<int> VisitsOf(int patient) =>
        Enumerable.Range(0, Visits.Length).Where(visit => Has(patient, Visits[visit]));

    private int LevelOrder(DesignColumn column) =>
        column.Level is null ? 0 : Covariates[column.Index].Levels!.ToList().IndexOf(column.Level);

    /// <summary>
    /// The row of the design matrix for one outcome. The first stage and the first levels have no column.
    /// </summary>
    private List<(DesignColumn Column, double Value)> Entries(int patient, int visit)
    {
        List<(DesignColumn, double)> row = [(new(ColumnKind.Arm, visit, Array.IndexOf(arms, table.ArmOf(patient))), 1)];
        if (adjustsStages && table.StageOf(patient) > 0)
        {
            row.Add((new(ColumnKind.Stage, visit, table.StageOf(patient)), 1));
        }

        if (table.HasBaseline)
        {
            row.Add((new(ColumnKind.Baseline, visit), table.Row(patient)[0] - meanBaseline));
        }

        for (int c = 0; c < Covariates.Length; c++)
        {
            (double number, string? level) = table.Covariates[patient][c];
            if (level is null || level != Covariates[c].Levels![0])
            {
                row.Add((new(ColumnKind.Covariate, -1, c, level), level is null ? number - MeanCovariates[c] : 1));
            }
        }

        return row;
    }

    /// <summary>Keeps each column that does not follow from those before it, and notes how the others do.</summary>
    private DesignColumn[] Independent(DesignColumn[] all)
    {
        Dictionary<DesignColumn, int> index = all.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        double[,] products = new double[all.Length, all.Length];
        foreach (List<(DesignColumn Column, double Value)> row in analysed.SelectMany(VisitsOf, Entries))
        {
            (int Column, double Value)[] entries = [.. row.Select(entry => (index[entry.Column], entry.Value))];
            foreach ((int column, double value) in entries)
            {
                Array.ForEach(entries, other => products[column, other.Column] += value * other.Value);
            }
        }

        List<int> kept = [.. Enumerable.Range(0, all.Length)];
        Matrix<double> Kept() =>
            Matrix<double>.Build.Dense(kept.Count, kept.Count, (i, k) => products[kept[i], kept[k]]);
        while (Cholesky.FirstDependent(Kept().ToRowMajorArray(), kept.Count, LeastPivot) is >= 0 and int dependent)
        {
            kept.RemoveAt(dependent);
        }

        foreach (int dropped in Enumerable.Range(0, all.Length).Except(kept))
        {
            aliases[all[dropped]] =
                Kept().Cholesky().Solve(Vector<double>.Build.Dense(kept.Count, i => products[kept[i], dropped]));
        }

        return [.. kept.Select(column => all[column])];
    }

    private DesignPatient Code(int patient, OrderedDictionary<long, int[]> patterns)
    {
        int[] visits = [.. VisitsOf(patient)];
        _ = patterns.TryAdd(visits.Sum(visit => 1L << visit), visits, out int pattern);
        double[] outcomes = new double[Visits.Length];
        var columns = new OrderedDictionary<int, int>();
        List<(int, int, double)> entries = [];
        foreach (int visit in visits)
        {
            outcomes[visit] = table.Row(patient)[1 + Visits[visit]] - meanOutcomes[visit];
            foreach ((DesignColumn column, double value) in Entries(patient, visit))
            {
                if (indexOf.TryGetValue(column, out int index))
                {
                    _ = columns.TryAdd(index, index, out int place);
                    entries.Add((place, visit, value));
                }
            }
        }

        return new DesignPatient(pattern, outcomes, [.. columns.Keys], [.. entries]);
    }
}
