using System.Diagnostics;
using System.Net.Http.Json;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Silo;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks.Cluster;

/// <summary>How long after a request to cancel the workers of two silos are all idle.</summary>
internal static class Cancellation
{
    private const string Measure = "Cancelling trials";
    private const int Rounds = 3;
    private const long Endless = 10_000_000_000;

    public static async Task RunAsync()
    {
        if (!Bench.HasRedis(Measure))
        {
            return;
        }

        using RedisServer redis = await RedisServer.StartAsync();
        using var first = SiloProcess.Start("--cluster", redis.Address, "--workers", "1");
        using var second = SiloProcess.Start("--cluster", redis.Address, "--workers", "1");
        await Task.WhenAll(first.ReadyAsync(), second.ReadyAsync());
        using var http = new HttpClient { BaseAddress = new Uri(first.Url) };
        await MeasureAsync(Measure, http, Bench.Study(Endless));
        await MeasureAsync("Cancelling null trials", http, Bench.Study(1000, $"test: {{trials: {Endless}}}"));
    }

    private static async Task MeasureAsync(string measure, HttpClient http, string study)
    {
        List<double> seconds = [];
        for (int round = 0; round < Rounds; round++)
        {
            using HttpResponseMessage answer = await http.PostAsync("/api/campaigns", new StringContent(study));
            Submission? submission = await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Submission>();
            await Wait.UntilAsync(async () => await BusyAsync(http) == 2, "both workers are busy");

            // Batches have their full length by then.
            await Task.Delay(TimeSpan.FromSeconds(5));
            var clock = Stopwatch.StartNew();
            (await http.PostAsync($"/api/campaigns/{submission!.Campaign}/cancel", null)).EnsureSuccessStatusCode();
            await Wait.UntilAsync(async () => await BusyAsync(http) == 0, "both workers are idle");
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        Bench.Row(measure, $"the workers are idle after {seconds.Min():F2} to {seconds.Max():F2} s", "under 1 s");
    }

    private static async Task<int> BusyAsync(HttpClient http) =>
        (await http.GetFromJsonAsync<SiloLoad[]>("/api/silos"))!.Sum(silo => silo.BusyWorkers);
}
