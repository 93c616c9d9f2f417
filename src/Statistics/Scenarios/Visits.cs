namespace DoseGrain.Statistics;

/// <summary>
/// The visits at which a normal outcome is measured. The curve, the test and the targets are of the last.
/// </summary>
/// <param name="Times">Counted from a patient's enrolment, in ascending order and in the calendar's unit.</param>
public sealed record Visits(IReadOnlyList<double> Times)
{
    /// <summary>Whether the outcome is also measured before treatment. The analysis then adjusts for it.</summary>
    public bool Baseline { get; init; }

    /// <summary>The share of the final effect at each visit. By default it is proportional to the time.</summary>
    public IReadOnlyList<double>? Onset { get; init; }

    /// <summary>
    /// A plan or a simulation needs it, unless there is only one measurement. A fit estimates its own.
    /// </summary>
    public VisitCorrelation? Correlation { get; init; }

    /// <summary>
    /// Each measurement's standard deviation, any baseline first. By default all have the response's.
    /// </summary>
    public IReadOnlyList<double>? Sd { get; init; }

    /// <summary>The number of a patient's measurements: the visits and any baseline.</summary>
    public int Measurements => Times.Count + (Baseline ? 1 : 0);

    /// <summary>The share of the final effect at a visit, counted from 0.</summary>
    public double OnsetAt(int visit) => Onset?[visit] ?? Times[visit] / Times[^1];
}

/// <summary>The correlation between a patient's measurements, any baseline first. Exactly one form is given.</summary>
public sealed record VisitCorrelation
{
    /// <summary>The correlation of any two measurements.</summary>
    public double? Equal { get; init; }

    /// <summary>
    /// The correlation r of neighbours. Measurements that are k places apart have the correlation rᵏ.
    /// </summary>
    public double? Ar { get; init; }

    public IReadOnlyList<IReadOnlyList<double>>? Matrix { get; init; }

    /// <summary>The correlation of two measurements, counted from 0.</summary>
    public double Between(int first, int second) =>
        Matrix?[first][second] ?? (first == second ? 1 : Equal ?? Math.Pow(Ar ?? 0, Math.Abs(first - second)));
}

/// <summary>How a trial with visits is analysed.</summary>
public enum VisitAnalysis
{
    /// <summary>The mixed model for repeated measures, which uses every visit.</summary>
    Mmrm,

    /// <summary>The last visit alone, among the patients who have it, adjusted for any baseline.</summary>
    Completers,
}

/// <summary>The covariance of a patient's visits in the mixed model. Distances count visits, not time.</summary>
public enum CovarianceStructure
{
    Unstructured,

    /// <summary>A variance for each visit, and a correlation for each distance.</summary>
    HeterogeneousToeplitz,

    /// <summary>A variance for each visit, and a correlation that falls geometrically with the distance.</summary>
    HeterogeneousAr1,

    /// <summary>A variance for each visit, and one correlation.</summary>
    HeterogeneousCompoundSymmetry,

    /// <summary>One variance, and a correlation for each distance.</summary>
    Toeplitz,

    /// <summary>One variance, and a correlation that falls geometrically with the distance.</summary>
    Ar1,

    /// <summary>One variance and one correlation.</summary>
    CompoundSymmetry,
}
