using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace DoseGrain.Cluster.Tests;

public sealed class ClientTests
{
    [ToolFact(RedisServer.Program, "sh")]
    public async Task A_campaign_goes_on_without_its_client_and_any_other_can_handle_it()
    {
        using TestCluster cluster = await TestCluster.StartAsync(silos: 1);
        string file = cluster.Folder.Write("study.yaml", Samples.OfBlocks(4000));
        string id = (string)(await cluster.ClientJsonAsync("run", file, "--detach"))["campaign"]!;
        using ChildProcess attached = cluster.Client("run", file);
        await Wait.UntilAsync(() => attached.Error.Contains(id), "the client attaches");

        await attached.SignalAsync("TERM");

        (await attached.WaitAsync()).AssertRefusal(1, "goes on in the cluster");
        long done = (long)(await cluster.ClientJsonAsync("status", id))["trialsDone"]!;
        await cluster.UntilAsync(id, status => status.TrialsDone > done);
        Assert.Equal("cancelled", (string?)(await cluster.ClientJsonAsync("cancel", id))["state"]);
        JsonNode results = await cluster.ClientJsonAsync("results", id);
        Assert.InRange((long)results["scenarios"]![0]!["strategies"]!["adaptive"]!["trials"]!, done + 1, long.MaxValue);
        await cluster.ClientJsonAsync("delete", id);
        Assert.Empty((await cluster.ClientJsonAsync("status")).AsArray());
    }

    [ToolFact(RedisServer.Program)]
    public async Task A_silo_of_another_engine_on_the_same_Redis_gets_no_work()
    {
        using TestCluster cluster = await TestCluster.StartAsync(silos: 1);
        int blocks = 0;
        var other = new ScriptedEngine { Version = "0.1", BeforeBlock = (_, _) => Interlocked.Increment(ref blocks) };
        var redis = RedisAddress.Parse(cluster.Redis.Address);
        var settings = new ServeSettings
        {
            Urls = [$"http://127.0.0.1:{Ports.Free()}"],
            Cluster = new(redis) { SiloPort = Ports.Free(), GatewayPort = Ports.Free() },
            LogLevel = LogLevel.Error,
        };
        using var stop = new CancellationTokenSource();
        Task serving = new Server(settings, services => services.AddSingleton<IEngine>(other)).RunAsync(stop.Token);
        using var http = new HttpClient { BaseAddress = new Uri(settings.Urls[0]) };
        await Wait.UntilAsync(() => AnswersAsync(http), "the other engine's silo is up");

        string id = await cluster.BeginAsync(Samples.OfBlocks(4000));

        // Its reminders are the same table's, so it gets the chance to wake the campaign.
        await cluster.UntilAsync(id, status => status.Seconds > 3 * GrainOptions.ReminderPeriod.TotalSeconds);
        Assert.Equal(cluster.Silos[0].Name, Assert.Single(await cluster.LoadsAsync()).Silo);
        Assert.Equal(0, blocks);
        await stop.CancelAsync();
        await serving;
    }

    [ToolFact(RedisServer.Program)]
    public async Task A_Redis_without_silos_or_append_only_file_is_explained()
    {
        using RedisServer redis = await RedisServer.StartAsync("--appendonly", "no");

        ProcessResult result = await Cli.RunAsync("status", "--cluster", redis.Address);

        result.AssertRefusal(1, "lists no running silo");
        Assert.Contains("append-only file off", result.Error, StringComparison.Ordinal);
    }

    [ToolFact(RedisServer.Program)]
    public async Task A_full_Redis_is_explained_and_its_campaign_goes_on_when_there_is_room()
    {
        using TestCluster cluster = await TestCluster.StartAsync(silos: 1);
        string id = await cluster.BeginAsync(Samples.OfBlocks(4000));
        using var redis = await ConnectionMultiplexer.ConnectAsync($"{cluster.Redis.Address},allowAdmin=true");

        await redis.GetServers()[0].ConfigSetAsync("maxmemory", 1);

        using ChildProcess run = cluster.Client("run", cluster.Folder.Write("study.yaml", Samples.Text(10)));
        (await run.WaitAsync()).AssertRefusal(1, "is out of memory. Nothing stored is lost.");
        long done = (await cluster.StatusAsync(id))!.TrialsDone;
        await redis.GetServers()[0].ConfigSetAsync("maxmemory", 0);
        await cluster.UntilAsync(id, status => status.TrialsDone > done);
    }

    [ToolFact(RedisServer.Program)]
    public async Task A_wrong_password_is_explained_and_not_shown()
    {
        using RedisServer redis = await RedisServer.StartAsync("--requirepass", "right");

        ProcessResult result = await Cli.RunAsync("status", "--cluster", $"redis://:hush@{redis.Address}");

        result.AssertRefusal(1, "wants another password");
        Assert.DoesNotContain("hush", result.Error, StringComparison.Ordinal);
    }

    [ToolFact(RedisServer.Program)]
    public async Task A_silo_does_not_share_the_port_of_another()
    {
        using TestCluster cluster = await TestCluster.StartAsync(silos: 1);
        string port = cluster.Silos[0].Name.Split(':')[1];

        using var second = SiloProcess.Start("--cluster", cluster.Redis.Address, "--silo-port", port);

        (await second.Process.WaitAsync()).AssertRefusal(1, "already in use. Choose another with --silo-port.");
    }

    private static async Task<bool> AnswersAsync(HttpClient http)
    {
        try
        {
            return await http.GetStringAsync("/health") == "Healthy";
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
