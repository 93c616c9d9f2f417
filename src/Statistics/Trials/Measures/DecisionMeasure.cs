namespace DoseGrain.Statistics;

/// <summary>The measures of a trial's decision. A trial without a posterior has none of them.</summary>
internal sealed class DecisionMeasure(MeasureKind kind, DecisionSettings rules, DecisionMeasure.Value value)
    : Measure(kind)
{
    internal delegate double Value(SimulatedTrial trial, Conclusion conclusion, DecisionSettings rules);

    public static MeasureKind Go { get; } = KindOf(
        new("go", "Go", "The decision is go, at the end or at an interim.", IsRate: true),
        _ => true,
        (_, conclusion, _) => Indicator(conclusion.Outcome == DecisionOutcome.Go));

    public static MeasureKind[] Kinds { get; } =
    [
        Go,
        KindOf(
            new("consider", "Consider", "The decision is neither go nor stop.", IsRate: true),
            _ => true,
            (_, conclusion, _) => Indicator(conclusion.Outcome == DecisionOutcome.Consider)),
        KindOf(
            new("stop", "Stop", "The decision is stop, at the end or at an interim.", IsRate: true),
            _ => true,
            (_, conclusion, _) => Indicator(conclusion.Outcome == DecisionOutcome.Stop)),
        KindOf(
            new("correctGo", "Correct go", "A go, and the true largest effect exceeds the minimum.", IsRate: true),
            _ => true,
            (trial, conclusion, rules) => Indicator(conclusion.Outcome == DecisionOutcome.Go && Works(trial, rules))),
        KindOf(
            new("falseGo", "False go", "A go, and the true largest effect is at most the minimum.", IsRate: true),
            _ => true,
            (trial, conclusion, rules) => Indicator(conclusion.Outcome == DecisionOutcome.Go && !Works(trial, rules))),
        KindOf(
            new("rightDose", "Right dose", "A go with the least dose that truly exceeds the rule's effect.", true),
            scenario => scenario.Decision!.Dose is not null,
            (trial, conclusion, _) => Indicator(trial.Truth!.IsRight(conclusion.Dose))),
        KindOf(
            new(
                "overstatement",
                "Overstatement",
                "The posterior mean of the chosen dose's effect less its true effect, in trials that choose a dose.",
                IsRate: false),
            scenario => scenario.Decision!.Dose is not null,
            (trial, conclusion, _) => conclusion.Effect - trial.Truth![conclusion.Dose]),
        KindOf(
            new("earlyGo", "Early go", "An interim ends the trial with a go.", IsRate: true),
            scenario => scenario.MayStop && scenario.Decision!.Early.Contains(DecisionOutcome.Go),
            (trial, conclusion, _) => Indicator(trial.Decision.Stop && conclusion.Outcome == DecisionOutcome.Go)),
        KindOf(
            new("earlyStop", "Early stop", "An interim ends the trial with a stop, by any rule.", IsRate: true),
            scenario => scenario.MayStop,
            (trial, conclusion, _) => Indicator(trial.Decision.Stop && conclusion.Outcome == DecisionOutcome.Stop)),
        KindOf(
            new("dosesClosed", "Doses closed", "The doses that interims close, unless that leaves none.", false),
            scenario => scenario.ClosesArms,
            (trial, _, _) => trial.Decision.Closed.Count),
    ];

    public override double Of(SimulatedTrial trial, IFittedCurve? curve) =>
        trial.Conclusion is { } conclusion ? value(trial, conclusion, rules) : double.NaN;

    private static bool Works(SimulatedTrial trial, DecisionSettings rules) =>
        TrueEffects.Exceeds(trial.Truth!.Largest, rules.Minimum);

    private static MeasureKind KindOf(MeasureInfo info, Func<Scenario, bool> applies, Value value)
    {
        MeasureKind? kind = null;
        return kind = new MeasureKind(info, (scenario, _) =>
            scenario.Decision is { } rules && applies(scenario) ? new DecisionMeasure(kind!, rules, value) : null);
    }
}
