namespace DoseGrain.Statistics;

/// <summary>
/// What the baseline, the visits and non-responder imputation make of an arm's estimate, in a large trial whose
/// patients drop out at random. A study with none of them plans for the patients who give an outcome, and nothing
/// changes.
/// </summary>
/// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
internal sealed class PlannedAnalysis(Scenario scenario)
{
    private readonly VisitCovariance? visits = scenario.Visits is null ? null : new(scenario.Visits);
    private readonly ByArm dropout = !scenario.PowerAllowsForDropout ? new ByArm(0)
        : scenario.ExpectedDropoutByDose is { } byArm ? new ByArm(scenario.Doses.Levels!, byArm)
        : new ByArm(scenario.ExpectedDropout);

    /// <summary>The coefficients beside the arms' and the stages'.</summary>
    public int Coefficients => scenario.Visits is { Baseline: true } ? 1 : 0;

    /// <summary>The expected estimate of an arm whose true curve has this value. Imputation lowers it.</summary>
    public double Mean(double curve, double dose) =>
        scenario.Fit.Missing == MissingOutcomes.NonResponder && dropout.At(dose) is > 0 and double lost
            ? scenario.Response.OnLinkScale(scenario.Response.Expected(curve) * (1 - lost))
            : curve;

    /// <summary>The variance of an arm's estimate, as a multiple of that of a plain mean of all its patients.</summary>
    public double VarianceFactor(double dose) => visits?.OfEstimate(scenario.Fit.Analysis, dropout.At(dose)) ?? 1;

    /// <summary>The <see cref="VarianceFactor(double)"/>, averaged over a design's patients.</summary>
    public double VarianceFactor(DesignMeasure design) =>
        visits is null ? 1 : Sum(design, VarianceFactor) / design.Total;

    /// <summary>The patients who leave residual degrees of freedom: with visits, the completers.</summary>
    public double Analysed(DesignMeasure patients) =>
        visits is null ? patients.Total : Math.Floor(Sum(patients, dose => 1 - dropout.At(dose)) + 1e-9);

    private static double Sum(DesignMeasure design, Func<double, double> perPatient) =>
        design.Doses.ToArray().Select((dose, i) => design.Weights[i] * perPatient(dose)).Sum();
}
