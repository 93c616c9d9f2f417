using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace DoseGrain.Web.Tests;

/// <summary>A real <c>dosegrain serve</c> with one worker, and a client of its API.</summary>
public class Server : IAsyncLifetime, IDisposable
{
    private readonly TempFolder store = new();
    private readonly SiloProcess silo;

    public Server()
        : this([], null)
    {
    }

    /// <param name="cluster">The cluster to join; null for a silo that is alone.</param>
    protected Server(Dictionary<string, string> environment, RedisServer? cluster)
    {
        string[] place = cluster is null ? ["--store", store.Root] : ["--cluster", cluster.Address];
        ProcessStartInfo start = Cli.StartInfo(["serve", "--workers", "1", .. place]);
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        silo = new SiloProcess(start);

        // By default, a request that asks before it sends its body waits only a second for the answer.
        var handler = new SocketsHttpHandler { Expect100ContinueTimeout = TimeSpan.FromMinutes(2) };
        Http = new HttpClient(handler) { BaseAddress = Url };
    }

    public Uri Url => new(silo.Url);

    public HttpClient Http { get; }

    public SiloProcess Silo => silo;

    public string Store => store.Root;

    public string Log => silo.Process.Output + silo.Process.Error;

    public static Server In(RedisServer cluster, Dictionary<string, string> environment) => new(environment, cluster);

    public Task InitializeAsync() => silo.ReadyAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Http.Dispose();
        silo.Dispose();
        store.Dispose();
        GC.SuppressFinalize(this);
    }

    public async Task<JsonNode> GetAsync(string route) => (await Http.GetFromJsonAsync<JsonNode>(route))!;

    public Task<HttpResponseMessage> PostAsync(string route, string body = "") =>
        Http.PostAsync(route, new StringContent(body));

    /// <returns>The campaign's ID.</returns>
    public async Task<string> SubmitAsync(string study)
    {
        using HttpResponseMessage response = await PostAsync("/api/campaigns", study);
        JsonNode answer = await response.JsonAsync();
        Assert.True(response.IsSuccessStatusCode, answer.ToString());
        return (string)answer["campaign"]!;
    }

    /// <summary>Submits a study and waits until its campaign has completed.</summary>
    public async Task<string> RunAsync(string study)
    {
        string campaign = await SubmitAsync(study);
        await Wait.UntilAsync(async () => await StateAsync(campaign) != "running", "the campaign ends");
        Assert.Equal("completed", await StateAsync(campaign));
        return campaign;
    }

    public async Task<string> StateAsync(string campaign) =>
        (string)(await GetAsync($"/api/campaigns/{campaign}"))["state"]!;

    public async Task CancelAsync(string campaign) =>
        (await PostAsync($"/api/campaigns/{campaign}/cancel")).EnsureSuccessStatusCode().Dispose();
}

/// <summary>The tests that take turns on one server, and in one browser.</summary>
[CollectionDefinition(nameof(SharedServer))]
public sealed class SharedServer : ICollectionFixture<Server>, ICollectionFixture<Chromium>;
