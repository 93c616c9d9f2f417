using DoseGrain.Reports.Tables;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Stress;

/// <summary>The tables of a stress test.</summary>
internal static class StressTables
{
    public static TableList<StressResult> All { get; } = new(Departures(), Decisions(), Conditions(), Scenarios());

    private static Cell Shown(StressRate? rate) => rate is null ? "" : Cell.Percent(rate.Value, rate.Mcse);

    private static string Finding(ConditionRow row) => (row.Size?.Fails, row.Power?.Fails) switch
    {
        (true, true) => "both fail",
        (true, _) => "level fails",
        (_, true) => "power collapses",
        _ => "",
    };

    private static ITable<StressResult> Departures() => Table<StressResult>
        .Of("departures", stress => stress.Result.Departures)
        .Field("departure", row => row.Key)
        .Field("holds", row => row.Value.Holds)
        .Field("worstSize", row => row.Value.WorstSize?.Value)
        .Field("worstSizeMcse", row => row.Value.WorstSize?.Mcse)
        .Field("powerCollapses", row => row.Value.PowerCollapses)
        .Field("worstPower", row => row.Value.WorstPower?.Value)
        .Field("worstPowerMcse", row => row.Value.WorstPower?.Mcse)
        .Field("mend", row => row.Value.Mend)
        .Field("worstFalseGo", row => row.Value.WorstFalseGo?.Value)
        .Field("worstFalseGoMcse", row => row.Value.WorstFalseGo?.Mcse)
        .Field("worstGo", row => row.Value.WorstGo?.Value)
        .Field("worstGoMcse", row => row.Value.WorstGo?.Mcse);

    private static ITable<StressResult> Decisions() => Table<StressResult>
        .Of(null, stress => ConditionRow.OfDecisions(stress.Result))
        .Titled("The decision under each condition")
        .Noted(_ => StressedDecision.Reading)
        .Label("Condition", row => row.Condition)
        .Number("False go", row => Shown(row.Size))
        .Number("Least chance of a go", row => Shown(row.Power))
        .Text("Finding", row => List(Sentences.Phrases.Given(
            row.Size?.Fails == true ? "false go rises" : null, row.Power?.Fails == true ? "go collapses" : null)));

    private static ITable<StressResult> Conditions() => Table<StressResult>
        .Of(null, stress => ConditionRow.Of(stress.Result).Select(row => (Row: row, stress.Result)))
        .Titled("The trial under each condition")
        .Noted(each => StressSentences.Reading(each.Result))
        .Label("Condition", each => each.Row.Condition)
        .Number("Type I error", each => Shown(each.Row.Size))
        .Number("Least power", each => Shown(each.Row.Power))
        .Text("Finding", each => Finding(each.Row));

    private static ITable<StressResult> Scenarios() => Table<StressResult>
        .Of("stress", stress =>
            from departure in stress.Result.Departures
            from each in departure.Value.Scenarios.Select(rate => (Rate: rate, IsGo: false))
                .Concat((departure.Value.Decisions ?? []).Select(rate => (Rate: rate, IsGo: true)))
            select (Departure: departure.Key, each.Rate, each.IsGo))
        .Titled(row => $"The {(row.IsGo ? "chance of a go" : "power")} under each candidate")
        .Only((row, detail) => detail == Detail.Full && !row.Rate.FlatTruth && row.Departure != Departure.Shapes)
        .Field("departure", row => row.Departure)
        .Label("condition", "Condition", row => row.Rate.Condition)
        .Field("truth", row => row.Rate.Truth)
        .Field("measure", row => (row.IsGo, row.Rate.FlatTruth) switch
        {
            (true, true) => "falseGo",
            (true, false) => "go",
            (false, true) => "typeIError",
            (false, false) => "power",
        })
        .Field("value", row => row.Rate.Value)
        .Field("mcse", row => row.Rate.Mcse)
        .Field("trials", row => row.Rate.Trials)
        .Field("fails", row => row.Rate.Fails)
        .Field("duration", row => row.Rate.Duration?.Value)
        .Field("simulation", row => row.Rate.Simulation)
        .Across(row => Shorten(row.Rate.Truth), row => Shown(row.Rate));
}
