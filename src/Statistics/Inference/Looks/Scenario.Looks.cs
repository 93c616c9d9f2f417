namespace DoseGrain.Statistics;

public sealed partial record Scenario
{
    /// <summary>Whether the trial looks at its data before the end, to adapt or to stop.</summary>
    public bool HasInterim => Adapts || MayStop;

    /// <summary>Whether a look can stop the trial.</summary>
    internal bool MayStop => Stages.Count > 1 && (ClosesArms || LookRules.Any(rule => rule.MayStop));

    /// <summary>Rules that follow those which the scenario's keys select.</summary>
    internal IReadOnlyList<LookRuleKind> FurtherRules { get; init; } = [];

    /// <summary>The rules of each look, in the order in which they apply.</summary>
    internal IReadOnlyList<LookRuleKind> LookRules =>
    [
        Allocation is null ? OptimalAllocation.Kind : LookAheadRule.Kind,
        .. ClosesArms ? [ArmClosing.Kind] : (LookRuleKind[])[],
        .. Test is null ? [] : (LookRuleKind[])[FutilityStop.Kind with { MayStop = Test.Futility is not null }],
        .. HasPosterior ? [EarlyDecision.Kind with { MayStop = Decision?.Early.Count > 0 }] : (LookRuleKind[])[],
        .. FurtherRules,
    ];
}
