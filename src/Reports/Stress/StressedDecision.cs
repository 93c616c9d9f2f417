using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Studies.Stress;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Stress;

/// <summary>Says where a stress test's chance of a false go rises, or its chance of a go collapses.</summary>
/// <param name="name">Gives a departure's name in a sentence.</param>
internal sealed class StressedDecision(StressResult result, Func<string, string> name)
{
    /// <summary>How to read the table and the chart.</summary>
    public static string Reading { get; } =
        "A false go is a go under a flat curve. It has no nominal level, and rises where it is clearly over "
        + $"{Number(StressJudge.RisenFalseGo)} times its chance as planned. The chance of a go is the least over the "
        + $"candidates, and collapses where it is clearly under {Level(StressJudge.KeptPower)} of its value as "
        + "planned.";

    private DepartureResult AsPlanned => result.Departures[Departure.None];

    /// <summary>Null without a decision, and before the first trials.</summary>
    public string? Headline() => AsPlanned.WorstFalseGo is not { } falseGo ? null : Phrases.Join(
        $"The chance of a false go, {Percent(falseGo.Value)} as planned, "
            + (Failures(each => each.WorstFalseGo, worstIsHigh: true) is { } rises
                ? $"rises under {rises}."
                : $"is at most {Percent(result.Departures.Values.Max(each => each.WorstFalseGo?.Value)!.Value)} "
                    + "under the departures."),
        AsPlanned.WorstGo is not { } go ? null
            : $"The chance of a go, {Percent(go.Value, 0)} as planned"
                + (AsPlanned.Decisions!.Count > 2 ? " under the worst candidate, " : ", ")
                + (Failures(each => each.WorstGo, worstIsHigh: false) is { } collapses
                    ? $"collapses under {collapses}."
                    : "does not collapse: its lowest is "
                        + $"{Percent(result.Departures.Values.Min(each => each.WorstGo?.Value)!.Value, 0)}."));

    /// <summary>What borrowing costs where the control has moved, and what would lower that.</summary>
    public Remark? Price(Scenario planned) =>
        result.Departures.GetValueOrDefault(Departure.Control)?.WorstFalseGo is { Fails: true } worst
            ? new Remark(
                $"The price of the historical controls: a false go has a chance of {Percent(worst.Value)} in the "
                    + $"case “{worst.Condition}”.",
                "To borrow less, raise prior.control.heterogeneity"
                    + $"{(planned.Prior!.Control!.Robust > 0 ? " or" : ", or set")} prior.control.robust.")
            : null;

    private string? Failures(Func<DepartureResult, StressRate?> worst, bool worstIsHigh)
    {
        string[] failures =
        [
            .. from departure in result.Departures
               let rate = worst(departure.Value)
               where rate?.Fails == true
               orderby worstIsHigh ? -rate.Value : rate.Value
               select $"{name(departure.Key)} ({Percent(rate.Value, worstIsHigh ? 1 : 0)})",
        ];
        return failures.Length > 0 ? List(failures) : null;
    }
}
