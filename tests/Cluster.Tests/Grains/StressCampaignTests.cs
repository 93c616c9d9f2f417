using System.Collections.Concurrent;
using System.Text.Json;
using DoseGrain.Reports;
using DoseGrain.Studies;

namespace DoseGrain.Cluster.Tests;

public sealed class StressCampaignTests : IDisposable
{
    private static readonly string Text = Samples.ForMed(Samples.Calibrated(2000, "accrual: {rate: 9, followUp: 2}"));
    private static readonly StressTest Stress = new(Samples.Parse(Text));
    private static readonly Lazy<string> WithoutGrains = new(() => JsonSerializer.Serialize(Stress.Run()));

    private readonly TempFolder store = new();

    public void Dispose() => store.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [Trait(Category.Key, Category.Slow)]
    public async Task Any_number_of_workers_gives_the_librarys_numbers_from_one_calibration(int workers)
    {
        ConcurrentQueue<(int Node, long Block)> nullBlocks = [];
        var engine = new ScriptedEngine { BeforeNullBlock = (node, block, _) => nullBlocks.Enqueue((node, block)) };
        await using LocalSilo silo = await LocalSilo.StartAsync(store, workers, engine);

        StressDocument results = await CompleteAsync(silo);

        Assert.Equal(WithoutGrains.Value, JsonSerializer.Serialize(results.Result));
        Assert.NotEmpty(nullBlocks);
        Assert.Equal(nullBlocks.Count, nullBlocks.Distinct().Count());
        Assert.NotEqual(results.Campaign, await silo.SubmitAsync(Text));
    }

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_cancelled_stress_test_gives_its_results_so_far_and_another_silo_finishes_it()
    {
        int blocks = 0;
        var engine = new ScriptedEngine
        {
            BeforeBlock = (_, cancellation) =>
                cancellation.WaitHandle.WaitOne(Interlocked.Increment(ref blocks) > 12 ? Timeout.Infinite : 0),
        };
        await using (LocalSilo first = await LocalSilo.StartAsync(store, workers: 1, engine))
        {
            string campaign = (await first.Campaigns.SubmitAsync(Stress)).Campaign;
            await first.TrialsStoredAsync(campaign);
            await first.Campaigns.CancelAsync(campaign);

            var partial = (StressDocument)await first.Campaigns.DocumentAsync(campaign);

            Assert.False(partial.Complete);
            Assert.NotNull(partial.Result.Departures[Departure.None].Holds);
            Assert.Null(partial.Result.Departures[Departure.Dropout].Holds);
            using var page = new StringWriter();
            Reports.Html.HtmlReport.Write(page, partial);
            Assert.Contains("these are its results so far", page.ToString(), StringComparison.Ordinal);
        }

        await using LocalSilo second = await LocalSilo.StartAsync(store);
        Assert.Equal(WithoutGrains.Value, JsonSerializer.Serialize((await CompleteAsync(second)).Result));
    }

    private static async Task<StressDocument> CompleteAsync(LocalSilo silo)
    {
        CampaignStatus end = await silo.EndAsync((await silo.Campaigns.SubmitAsync(Stress)).Campaign);
        Assert.True(end is { State: CampaignState.Completed, Stress: true }, end.Failure?.Message);
        return await silo.Campaigns.StressAsync(end.Campaign);
    }
}
