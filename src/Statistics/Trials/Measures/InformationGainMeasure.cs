namespace DoseGrain.Statistics;

internal sealed class InformationGainMeasure() : Measure(InformationGain)
{
    public static MeasureKind InformationGain { get; } = new(
        new(
            "informationGain",
            "Information from early visits",
            "What patients without a last visit add at the first interim, as a share of the completers' information.",
            IsRate: false),
        (scenario, _) => scenario is { Visits.Times.Count: > 1, Fit.Analysis: VisitAnalysis.Mmrm, HasInterim: true }
            ? new InformationGainMeasure()
            : null);

    public override double Of(SimulatedTrial trial, IFittedCurve? curve) => trial.Timeline.InformationGain;
}
