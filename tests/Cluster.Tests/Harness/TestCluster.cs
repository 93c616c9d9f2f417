using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace DoseGrain.Cluster.Tests;

/// <summary>A real Redis and real silo processes. It watches campaigns over HTTP, which never wakes one.</summary>
internal sealed class TestCluster(RedisServer redis) : IDisposable
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };

    private readonly HttpClient http = new() { Timeout = TimeSpan.FromSeconds(5) };
    private readonly List<SiloProcess> silos = [];

    public RedisServer Redis => redis;

    public TempFolder Folder { get; } = new();

    public IReadOnlyList<SiloProcess> Silos => silos;

    /// <summary>The silo that is asked. A test that harms it names another.</summary>
    public SiloProcess Observer { get => field ?? silos[0]; set; }

    public string Logs => string.Join('\n', silos.Select(silo => $"{silo.Name}:\n{silo.Process.Error}"));

    public static async Task<TestCluster> StartAsync(int silos, int workers = 1)
    {
        var cluster = new TestCluster(await RedisServer.StartAsync());
        try
        {
            await Task.WhenAll(Enumerable.Range(0, silos).Select(_ => cluster.AddSilo(workers).ReadyAsync()));
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    public SiloProcess AddSilo(int workers = 1)
    {
        silos.Add(SiloProcess.Start("--cluster", redis.Address, "--workers", $"{workers}"));
        return silos[^1];
    }

    /// <summary>Starts a command as a client of the cluster.</summary>
    public ChildProcess Client(params string[] arguments) => Cli.Start([.. arguments, "--cluster", redis.Address]);

    public Task<JsonNode> ClientJsonAsync(params string[] arguments) =>
        Cli.JsonAsync([.. arguments, "--cluster", redis.Address]);

    /// <summary>Submits a study, and returns once some of its trials are stored.</summary>
    public async Task<string> BeginAsync(string study)
    {
        using var body = new StringContent(study);
        using HttpResponseMessage answer = await http.PostAsync($"{Observer.Url}/api/campaigns", body);
        string campaign = (await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Submission>())!.Campaign;
        await UntilAsync(campaign, status => status.TrialsDone > 0);
        return campaign;
    }

    public async Task<SiloLoad[]> LoadsAsync() => (await TryGetAsync<SiloLoad[]>("/api/silos")) ?? [];

    /// <summary>Of two silos, the one that holds the campaign's grain and the one that only works.</summary>
    public async Task<(SiloProcess Holder, SiloProcess Worker)> RolesAsync(string campaign)
    {
        SiloLoad[] loads = await LoadsAsync();
        string holder = Assert.Single(loads, load => load.Campaigns.Contains(campaign)).Silo;
        return (silos.Single(silo => silo.Name == holder), silos.Single(silo => silo.Name != holder));
    }

    public Task<CampaignStatus?> StatusAsync(string campaign) =>
        TryGetAsync<CampaignStatus>($"/api/campaigns/{campaign}");

    public async Task UntilAsync(string campaign, Func<CampaignStatus, bool> condition)
    {
        try
        {
            await Wait.UntilAsync(
                async () => await StatusAsync(campaign) is { } status && condition(status), "the campaign gets on");
        }
        catch (TimeoutException late)
        {
            throw new TimeoutException($"{late.Message} It stands at {await StatusAsync(campaign)}.\n{Logs}");
        }
    }

    /// <summary>Waits for a disturbed campaign to complete, and holds its results against the embedded run's.</summary>
    /// <returns>The longest time in which it made no progress.</returns>
    public async Task<TimeSpan> FinishAsync(Workload workload)
    {
        (long done, TimeSpan longest) = (-1, TimeSpan.Zero);
        var stall = Stopwatch.StartNew();
        await UntilAsync(workload.Campaign, status =>
        {
            longest = stall.Elapsed > longest ? stall.Elapsed : longest;
            if (status.TrialsDone > done)
            {
                done = status.TrialsDone;
                stall.Restart();
            }

            return status.State == CampaignState.Completed;
        });
        Assert.Equal(workload.Trials, done);
        workload.AssertSame((await TryGetAsync<JsonNode>($"/api/campaigns/{workload.Campaign}/results"))!);
        return longest;
    }

    /// <summary>A failure that comes after the campaign's end would prove nothing.</summary>
    public async Task AssertUnfinishedAsync(string campaign) =>
        Assert.Equal(CampaignState.Running, (await StatusAsync(campaign))?.State);

    public void Dispose()
    {
        silos.ForEach(silo => silo.Dispose());
        redis.Dispose();
        http.Dispose();
        Folder.Dispose();
    }

    private async Task<T?> TryGetAsync<T>(string path)
        where T : class
    {
        try
        {
            return await http.GetFromJsonAsync<T>(Observer.Url + path, Json);
        }
        catch (Exception cause) when (cause is HttpRequestException or TaskCanceledException)
        {
            return null;
        }
    }
}
