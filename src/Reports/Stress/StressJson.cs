using DoseGrain.Studies;
using DoseGrain.Studies.Json;

namespace DoseGrain.Reports.Stress;

/// <summary>A stress test's result, with each scenario's keys as a JSON value in place of text.</summary>
internal sealed class StressJson(StressDocument stress)
{
    public string Campaign => stress.Campaign;

    public bool Complete => stress.Complete;

    [Inline]
    public StressResult Result => stress.Result;

    public IReadOnlyDictionary<string, StressDepartureJson> Departures =>
        new OrderedDictionary<string, StressDepartureJson>(
            Result.Departures.Select(each => KeyValuePair.Create(each.Key, new StressDepartureJson(each.Value))));

    public Timing Timing => stress.Timing;
}

internal sealed class StressDepartureJson(DepartureResult departure)
{
    [Inline]
    public DepartureResult Departure => departure;

    public StressRateJson? WorstSize => departure.WorstSize is { } size ? new(size) : null;

    public StressRateJson? WorstPower => departure.WorstPower is { } power ? new(power) : null;

    public IEnumerable<StressRateJson> Scenarios => departure.Scenarios.Select(rate => new StressRateJson(rate));

    public IEnumerable<StressRateJson>? Decisions => departure.Decisions?.Select(rate => new StressRateJson(rate));

    public StressRateJson? WorstFalseGo => departure.WorstFalseGo is { } falseGo ? new(falseGo) : null;

    public StressRateJson? WorstGo => departure.WorstGo is { } go ? new(go) : null;
}

internal sealed class StressRateJson(StressRate rate)
{
    [Inline]
    public StressRate Rate => rate;

    public RawJson Simulation => new(rate.Simulation);
}
