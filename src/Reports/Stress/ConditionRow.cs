using DoseGrain.Studies;

namespace DoseGrain.Reports.Stress;

/// <summary>One condition of a stress test: its type I error, and its least power over the true curves.</summary>
/// <param name="Size">Null for a shape, and before its trials.</param>
internal sealed record ConditionRow(string Departure, string Condition, StressRate? Size, StressRate? Power)
{
    public static ConditionRow[] Of(StressResult result) => Of(result, departure => departure.Scenarios);

    /// <summary>The same rows for a decision: the chance of a false go, and the least chance of a go.</summary>
    public static ConditionRow[] OfDecisions(StressResult result) => Of(result, departure => departure.Decisions ?? []);

    private static ConditionRow[] Of(StressResult result, Func<DepartureResult, IReadOnlyList<StressRate>> ratesOf) =>
    [
        .. from departure in result.Departures
           from rates in ratesOf(departure.Value).GroupBy(rate => rate.Condition)
           select new ConditionRow(
               departure.Key,
               rates.Key,
               rates.FirstOrDefault(rate => rate.FlatTruth),
               rates.Where(rate => !rate.FlatTruth).MinBy(rate => rate.Value)),
    ];
}
