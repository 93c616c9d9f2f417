namespace DoseGrain.Statistics;

/// <summary>
/// Decides simulated trials at their end, and holds their posteriors against their truths, on one thread.
/// </summary>
internal sealed class FinalDecision(Scenario scenario)
{
    /// <summary>The posterior tails at the limits of the credible intervals whose coverage is measured.</summary>
    private static readonly double[] Limits = [.. CoveredMeasure.Levels.SelectMany(CoveredMeasure.TailsOf)];

    private readonly Decider decider = new(scenario);

    /// <summary>
    /// A trial that an interim ended keeps that interim's decision, whatever outcomes were still to come. A stop for
    /// futility, or for want of a dose, is a stop.
    /// </summary>
    public void Decide(SimulatedTrial trial)
    {
        bool exists = decider.Update(trial.Analysed);
        trial.Conclusion = scenario.Decision is null ? null
            : trial.Decision.Stop ? trial.Decision.Early ?? new Conclusion(DecisionOutcome.Stop)
            : exists ? decider.Conclude()
            : null;
        Posterior posterior = decider.Posterior;
        trial.AboveTruth = exists ? posterior.Exceeds(posterior.Largest, trial.Truth!.Largest, Limits) : double.NaN;
        trial.Diagnostics |= decider.Diagnose();
    }

    /// <summary>A trial's final posterior and decision in full, for its replay.</summary>
    public FitResult AddTo(FitResult fit, SimulatedTrial trial)
    {
        var report = PosteriorReport.Of(scenario, decider, trial.Analysed, trial.Decision.Closed);
        return fit with { Posterior = report.Posterior, Decision = report.Decision };
    }
}
