namespace DoseGrain.Statistics;

/// <summary>The analysis of a real trial's visits, free of any curve.</summary>
public sealed record VisitResult
{
    public required VisitAnalysis Analysis { get; init; }

    /// <summary>
    /// The structure that was fitted: the first of <see cref="FitSettings.Covariance"/> that could be.
    /// </summary>
    public required CovarianceStructure Covariance { get; init; }

    /// <summary>The times of all the study's visits.</summary>
    public required IReadOnlyList<double> Times { get; init; }

    /// <summary>The patients enrolled, with an outcome or not.</summary>
    public required int Enrolled { get; init; }

    /// <summary>The patients whose outcomes the analysis uses.</summary>
    public required int Analysed { get; init; }

    /// <summary>The analysed patients who have the last visit.</summary>
    public required int Completers { get; init; }

    /// <summary>By visit: the residual SD, given any baseline and covariates. NaN for a visit not analysed.</summary>
    public required IReadOnlyList<double> Sd { get; init; }

    /// <summary>The residual correlations between the visits. NaN for a visit not analysed.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Correlation { get; init; }

    /// <summary>
    /// The information that the patients without a last visit add, as a share of the completers' information on the
    /// differences from the control. Null where only the last visit is analysed.
    /// </summary>
    public double? InformationGain { get; init; }

    /// <summary>The arms over time: by analysed visit, and within a visit by arm.</summary>
    public required IReadOnlyList<VisitMean> Means { get; init; }

    /// <summary>The patterns of missing data, the most complete first.</summary>
    public required IReadOnlyList<VisitPattern> Patterns { get; init; }
}

/// <summary>An arm's adjusted mean at one visit.</summary>
/// <param name="Dose">Null for a comparator.</param>
/// <param name="Patients">The arm's analysed patients who have this visit.</param>
public sealed record VisitMean(double Time, string Arm, double? Dose, int Patients, Estimate Mean)
{
    /// <summary>The difference from the control at this visit; null for the control.</summary>
    public Estimate? Difference { get; init; }
}

/// <summary>The enrolled patients who have the same visits.</summary>
/// <param name="Seen">For each visit, whether they have its outcome.</param>
/// <param name="ByArm">Their number in each arm, by the arm's name.</param>
public sealed record VisitPattern(IReadOnlyList<bool> Seen, int Patients, IReadOnlyDictionary<string, int> ByArm);
