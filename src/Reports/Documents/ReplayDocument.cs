using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports;

/// <summary>One simulated trial of a scenario, step by step, under one or more strategies.</summary>
public sealed record ReplayDocument(
    Study Study,
    StudyScenario Scenario,
    long Trial,
    IReadOnlyList<TrialReplay> Strategies) : Document(Study)
{
    internal Subject<ReplayDocument> Subject => new(Study, Scenario.Index, this) { Scenario = Scenario.Scenario };

    private protected override IEnumerable<string> ResultWarnings() =>
        from trial in Strategies
        from warning in trial.Fit.Warnings
        group trial.Strategy by warning into names
        select $"Under {Typeset.List(names.Distinct())}: {names.Key}";
}
