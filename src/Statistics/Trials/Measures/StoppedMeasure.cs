namespace DoseGrain.Statistics;

internal sealed class StoppedMeasure() : Measure(StoppedForFutility)
{
    public static MeasureKind StoppedForFutility { get; } = new(
        new("stoppedForFutility", "Stopped", "The trial is stopped for futility at an interim.", IsRate: true),
        (scenario, _) => scenario.Test is null ? null : new StoppedMeasure());

    public override double Of(SimulatedTrial trial, IFittedCurve? curve) =>
        Indicator(trial.Decision is { Stop: true, Early: not { Outcome: DecisionOutcome.Go } });
}
