namespace DoseGrain.Statistics;

// Effects here are over the control, on the link's scale, and positive in the direction of benefit.

/// <summary>The prior with its defaults filled in, and what it implies.</summary>
/// <param name="Direction">1 if a higher response is the benefit, and −1 if a lower one is.</param>
/// <param name="Effect">The normal prior of the largest effect among the arms.</param>
/// <param name="Candidates">By name.</param>
/// <param name="Curves">The effect over the doses: one entry, or one for each regimen.</param>
public sealed record PriorSummary(
    int Direction,
    NormalPrior Effect,
    IReadOnlyDictionary<string, CandidatePriorSummary> Candidates,
    IReadOnlyList<PriorCurves> Curves)
{
    /// <summary>With a decision: the prior probability that the largest effect exceeds the minimum.</summary>
    public double? AboveMinimum { get; init; }

    /// <summary>With a decision: the prior probability that the largest effect exceeds the target.</summary>
    public double? AboveTarget { get; init; }

    public ControlPriorSummary? Control { get; init; }
}

public sealed record NormalPrior(double Mean, double Sd);

/// <param name="Weight">The candidate's prior probability.</param>
/// <param name="Shape">The shape parameters that are uncertain, by name.</param>
public sealed record CandidatePriorSummary(double Weight, IReadOnlyDictionary<string, ShapeParameterPrior> Shape);

/// <summary>A log-normal prior about the candidate's value, cut to the fit's bounds.</summary>
/// <param name="LogSd">The standard deviation of the logarithm, before the cut.</param>
/// <param name="Q05">The 5% quantile, after the cut.</param>
/// <param name="Q95">The 95% quantile, after the cut.</param>
public sealed record ShapeParameterPrior(double Value, double LogSd, double Q05, double Q95);

/// <summary>Pointwise quantiles of the effect among 2,000 curves drawn from the prior, for a chart.</summary>
/// <param name="Examples">The first few of those curves.</param>
public sealed record PriorCurves(
    IReadOnlyList<double> Doses,
    IReadOnlyList<double> Q05,
    IReadOnlyList<double> Q25,
    IReadOnlyList<double> Median,
    IReadOnlyList<double> Q75,
    IReadOnlyList<double> Q95,
    IReadOnlyList<IReadOnlyList<double>> Examples)
{
    /// <summary>Null where the study has only one curve.</summary>
    public string? Regimen { get; init; }
}

/// <summary>The meta-analytic predictive prior of the control's mean, on the link's scale, with its own sign.</summary>
/// <param name="Mean">Of the historical part.</param>
/// <param name="Sd">Of the historical part.</param>
/// <param name="Patients">The control patients whose mean would have that standard error.</param>
/// <param name="PatientSd">The standard deviation of one patient's outcome, and so of the vague part.</param>
/// <param name="Robust">The weight of the vague part.</param>
public sealed record ControlPriorSummary(
    double Mean,
    double Sd,
    double Patients,
    double PatientSd,
    double Heterogeneity,
    double Robust)
{
    /// <summary>
    /// What borrowing gains and costs as the control moves, by simulation. It is there for a study with a decision and
    /// a sample size, unless the scenario is simulated anyway or its posterior is too costly.
    /// </summary>
    public IReadOnlyList<BorrowingPrice>? Price { get; init; }
}

/// <summary>
/// The chances of a go, with and without the history, if the true control lies off the history's mean.
/// </summary>
/// <param name="Shift">The true control less the history's mean, on the link's scale.</param>
/// <param name="ShiftInSds">That shift in standard deviations of one patient, positive towards benefit.</param>
/// <param name="FalseGo">Under a flat curve.</param>
/// <param name="Go">Under the effects of the planning curve.</param>
public sealed record BorrowingPrice(
    double Shift,
    double ShiftInSds,
    Rate FalseGo,
    Rate FalseGoWithoutHistory,
    Rate Go,
    Rate GoWithoutHistory);
