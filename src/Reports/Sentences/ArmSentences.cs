using DoseGrain.Statistics;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of a fit's comparators, and of its adjustment for the stages.</summary>
internal static class ArmSentences
{
    /// <summary>Each comparator's difference from the control, which shows whether the trial can see effects.</summary>
    public static string? Comparators(Scenario scenario, FitResult fit) => Join(
        from arm in fit.Arms ?? []
        where arm is { Dose: null, Difference: not null }
        let effect = Effect(arm, scenario.Fit.Level)
        let p = TestSentences.PValue(scenario.Test, arm.Difference!.P)
        select $"Against the control, the comparator {arm.Name} has {effect}; {p}).");

    /// <summary>For the headline of a pooled analysis, where adjusting for the stages decides otherwise.</summary>
    public static string? Disagreement(FitResult fit) => (fit.Test?.Rejected, fit.Adjusted?.Test?.Rejected) switch
    {
        (true, false) => "Adjusted for the stages, it shows none, so a drift between them may explain the result.",
        (false, true) => "Adjusted for the stages, it does show one, so a drift between them may hide the effect.",
        _ => null,
    };

    public static string? Stages(Scenario scenario, FitResult fit)
    {
        if (fit.Adjusted is not { } adjusted)
        {
            return scenario.AdjustsStages
                ? "The analysis is adjusted for the stages: each has an intercept of its own."
                : scenario.PoolingCaution is not null && fit.StageMeans is null
                    ? "To see the result adjusted for the stages too, give the data a column with each patient's stage."
                    : null;
        }

        string? test = adjusted.Test is { P: >= 0 } result
            ? $"With an intercept for each stage, the test gives a {TestSentences.PValue(scenario.Test, result.P)}"
                + (scenario.AllocationFollowsData ? ", which takes the allocation as fixed in advance." : ".")
            : null;
        return Join(
            "The result above pools the stages.",
            test,
            "The tables below have the adjusted estimates beside the pooled ones, and the means by stage.");
    }

    /// <summary>"a difference of 0.12 (95% interval 0.03 to 0.21", for the caller to close.</summary>
    private static string Effect(ArmResult arm, double level)
    {
        string Text(string name, double value, double lower, double upper, Func<double, string> format) =>
            $"{name} of {format(value)} ({Level(level)} interval {format(lower)} to {format(upper)}";
        return arm switch
        {
            { RiskDifference: { } risk } =>
                Text("a risk difference", risk.Value, risk.Lower, risk.Upper, x => Percent(x)),
            { RateRatio: { } ratio } => Text("a rate ratio", ratio.Value, ratio.Lower, ratio.Upper, x => Number(x, 3)),
            _ => Text(
                "a difference", arm.Difference!.Value, arm.Difference.Lower, arm.Difference.Upper, x => Number(x, 3)),
        };
    }
}
