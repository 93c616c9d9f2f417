using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using DoseGrain.Reports;
using Microsoft.Extensions.DependencyInjection;

namespace DoseGrain.Cluster.Tests;

public sealed class InstrumentTests
{
    [Fact]
    public async Task Metrics_count_what_the_results_report_and_never_come_once_a_trial()
    {
        using var store = new TempFolder();
        await using LocalSilo silo = await LocalSilo.StartAsync(store);
        ConcurrentQueue<(string Name, double Value, object? Outcome)> seen = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == silo.Services.GetRequiredService<IMeterFactory>()
                && instrument.Meter.Name == Instruments.Name)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>(
            (kind, value, tags, _) => seen.Enqueue((kind.Name, value, tags[^1].Value)));
        listener.SetMeasurementEventCallback<double>((kind, value, _, _) => seen.Enqueue((kind.Name, value, null)));
        listener.Start();

        CampaignDocument results = await silo.RunAsync(Samples.OfBlocks(3));

        var adaptive = results.Scenarios[0].Simulation!.Strategies["adaptive"];
        var byName = seen.ToLookup(measurement => measurement.Name);
        Assert.Equal(adaptive.Trials, byName["dosegrain.trials"].Sum(measurement => measurement.Value));
        Assert.Equal(3, byName["dosegrain.trials"].Count());
        Assert.Equal(3, byName["dosegrain.block.duration"].Count());
        Assert.Single(byName["dosegrain.solver.duration"]);
        Assert.All(adaptive.Outcomes, outcome => Assert.Equal(
            outcome.Value,
            byName["dosegrain.outcomes"].Where(count => outcome.Key.Equals(count.Outcome)).Sum(count => count.Value)));
    }

    [Fact]
    public async Task Spans_lead_from_campaign_to_scenario_to_block()
    {
        ConcurrentQueue<Activity> started = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Instruments.Name,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStarted = started.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        using var store = new TempFolder();
        await using LocalSilo silo = await LocalSilo.StartAsync(store);

        string id = (await silo.RunAsync(Samples.Text(17, Samples.ThreeTruths))).Campaign;

        var spans = started.Where(span => id.Equals(span.GetTagItem("dosegrain.campaign")))
            .ToLookup(span => span.OperationName);
        Activity campaign = Assert.Single(spans["campaign"]);
        Assert.Equal([campaign.Id, campaign.Id, campaign.Id], spans["scenario"].Select(span => span.ParentId));
        string?[] scenarios = [.. spans["scenario"].Select(span => span.Id).Order()];
        Assert.Equal(scenarios, spans["solve"].Select(span => span.ParentId).Order());
        Assert.Equal(scenarios, spans["block"].Select(span => span.ParentId).Order());
    }
}
