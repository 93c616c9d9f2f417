using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>What is said of a plan's prior, and of what its historical controls are worth and cost.</summary>
internal static class PriorSentences
{
    /// <summary>Adds the prior's paragraphs to what is said of a plan.</summary>
    public static Passage AddedTo(Passage answer, Scenario scenario, Plan plan) => plan.Prior is not { } prior
        ? answer
        : answer with
        {
            Paragraphs =
            [
                .. answer.Paragraphs,
                Belief(scenario, prior),
                prior.Control is { } control ? Phrases.Join(Worth(scenario, control), Price(control)) : null,
            ],
        };

    public static string Worth(Scenario scenario, ControlPriorSummary control) =>
        $"The historical controls are worth about {Count((long)Math.Round(control.Patients), "control patient")}: they "
        + $"put the control's mean at {Number(control.Mean, 3)}, with an SD of {Number(control.Sd, 3)}"
        + $"{ResponseText.Scale(scenario.Response)}."
        + (control.Robust > 0 ? $" That part has {Level(1 - control.Robust)} of the prior's weight." : "");

    /// <summary>The gain where the history holds, and the worst chance of a false go where it does not.</summary>
    public static string? Price(ControlPriorSummary control)
    {
        if (control.Price is not [_, ..] prices)
        {
            return null;
        }

        BorrowingPrice same = prices.MinBy(price => Math.Abs(price.ShiftInSds))!;
        BorrowingPrice worst = prices.MaxBy(price => price.FalseGo.Value)!;
        BorrowingPrice least = prices.MinBy(price => price.Go.Value)!;
        string loss = least.Go.Value < least.GoWithoutHistory.Value
            ? $" If it is {Shift(least.ShiftInSds)}, the chance of a go under the planning curve falls to "
                + $"{Percent(least.Go.Value, 0)}."
            : "";
        return "If the control is as in the history, the chance of a go under the planning curve is "
            + $"{Percent(same.Go.Value, 0)} with the history and {Percent(same.GoWithoutHistory.Value, 0)} without. "
            + $"The price: if the control is {Shift(worst.ShiftInSds)}, the chance of a false go under a flat curve is "
            + $"{Percent(worst.FalseGo.Value)} with the history and "
            + $"{Percent(worst.FalseGoWithoutHistory.Value)} without.{loss}";
    }

    /// <summary>"0.33 SD better than the history".</summary>
    public static string Shift(double sds) => sds == 0
        ? "as in the history"
        : $"{Number(Math.Abs(sds), 2)} SD {(sds > 0 ? "better" : "worse")} than the history";

    private static string Belief(Scenario scenario, PriorSummary prior) => Phrases.Join(
        $"Under the prior, the largest effect has the mean {Number(prior.Effect.Mean, 3)} and the SD "
            + $"{Number(prior.Effect.Sd, 3)}.",
        scenario.Decision is { } rules && prior is { AboveMinimum: { } minimum, AboveTarget: { } target }
            ? $"It exceeds the minimum {Number(rules.Minimum)} with a probability of {Percent(minimum, 0)}, and the "
                + $"target {Number(rules.Target)} with {Percent(target, 0)}."
            : null,
        DecisionText.Reading(scenario),
        scenario is { Decision: not null, Simulation: null }
            ? "For the chances of go, consider and stop, use dosegrain run."
            : null)!;
}
