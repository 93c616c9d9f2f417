using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using k8s.Models;

namespace DoseGrain.Cluster.Tests;

public sealed class DeployTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Trait(Category.Key, Category.Long)]
    [ToolFact(RedisServer.Program, "sh")]
    public async Task Silos_with_the_containers_settings_form_a_cluster_that_turns_strangers_away()
    {
        string secrets = await MakeSecretsAsync("secrets"), foreign = await MakeSecretsAsync("foreign");
        string password = File.ReadAllText($"{secrets}/redis-password").Trim();
        string token = File.ReadAllText($"{secrets}/token").Trim();
        using RedisServer redis = await RedisServer.StartAsync("--requirepass", password);
        using SiloProcess compose = StartAs("compose", redis, secrets), pod = StartAs("kubernetes", redis, secrets);
        await Task.WhenAll(compose.ReadyAsync(), pod.ReadyAsync());
        string study = folder.Write("study.yaml", Samples.OfBlocks(3));
        string[] run =
            ["run", study, "--json", "--cluster", redis.Address, "--redis-password-file", $"{secrets}/redis-password"];

        ProcessResult[] clients = await Task.WhenAll(
            Cli.RunAsync([.. run, .. Tls(secrets, $"{secrets}/ca.crt")]),
            Cli.RunAsync(run),
            Cli.RunAsync([.. run, .. Tls(foreign, TrustBoth(secrets, foreign))]));

        Assert.Single(clients[0].Json()["scenarios"]!.AsArray());
        clients[1].AssertRefusal(1, "they want a certificate");
        clients[2].AssertRefusal(1, "accepts this client");
        using var http = new HttpClient { BaseAddress = new Uri(pod.Url) };
        string probe = DeployFiles.SiloPod.Containers[0].LivenessProbe.HttpGet.Path;
        await Wait.UntilAsync(async () => await http.GetStringAsync(probe) == "Healthy", "the probe passes");
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync("/api/silos")).StatusCode);
        http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        Assert.Equal(2, JsonNode.Parse(await http.GetStringAsync("/api/silos"))!.AsArray().Count);
        await pod.Process.SignalAsync("TERM");
        var grace = TimeSpan.FromSeconds(DeployFiles.SiloPod.TerminationGracePeriodSeconds!.Value);
        string said = (await pod.Process.WaitAsync(grace)).Succeeded() + compose.Process.Error + clients[0];
        Assert.DoesNotMatch($"{password}|{token}", said);
    }

    [Fact]
    public void The_manifests_follow_the_Kubernetes_API_and_agree_with_the_image()
    {
        V1Container silo = Assert.Single(DeployFiles.SiloPod.Containers);
        Dictionary<string, string> settings = DeployFiles.Environment("kubernetes");

        int web = new Uri(settings["DOSEGRAIN_URLS"]).Port;
        int[] ports = [web, ClusterSettings.DefaultSiloPort, ClusterSettings.DefaultGatewayPort];
        Assert.Equal(ports, silo.Ports.Select(port => port.ContainerPort));
        Assert.Contains($"\nEXPOSE {string.Join(' ', ports)}\n", DeployFiles.Dockerfile, StringComparison.Ordinal);
        Assert.Matches(@"\nUSER [1-9]\d*\n", DeployFiles.Dockerfile);
        Assert.Equal(settings["DOSEGRAIN_WORKERS"], silo.Resources.Requests["cpu"].ToString());
        Assert.Contains(
            settings["DOSEGRAIN_CLUSTER"],
            DeployFiles.Manifests.OfType<V1Service>().Select(found => $"{found.Name()}:{found.Spec.Ports[0].Port}"));
    }

    [Theory]
    [InlineData("compose.yaml")]
    [InlineData("kubernetes/redis.yaml")]
    [InlineData("local-cluster")]
    public void Redis_is_given_a_limit_of_memory_and_never_evicts(string file) => Assert.Matches(
        @"--maxmemory \S+ --maxmemory-policy noeviction", File.ReadAllText(Repository.PathOf($"deploy/{file}")));

    [ToolFact("docker-compose")]
    [Trait(Category.Key, Category.Slow)]
    public async Task The_Compose_file_follows_its_schema()
    {
        string file = Repository.PathOf("deploy/compose.yaml");
        var start = new ProcessStartInfo("docker-compose", ["-f", file, "config", "--services"]);

        string services = (await ChildProcess.RunAsync(start)).Succeeded().Output;

        Assert.Equal(["dashboard", "redis", "silo"], services.Trim().Split('\n').Order());
    }

    [Trait(Category.Key, Category.Long)]
    [ToolFact(RedisServer.Program, "sh", "ps")]
    public async Task The_script_starts_and_stops_a_local_cluster()
    {
        int port = Ports.Free(inARow: 7);
        try
        {
            (await ScriptAsync("start", "2")).Succeeded();

            string study = folder.Write("study.yaml", Samples.Text(10));
            JsonNode results = await Cli.JsonAsync("run", study, "--cluster", $"127.0.0.1:{port}");
            Assert.Single(results["scenarios"]!.AsArray());
            (await ScriptAsync("start")).AssertRefusal(1, "Stop it first");
        }
        finally
        {
            (await ScriptAsync("stop")).Succeeded();
        }

        Assert.Contains("Stopped.", File.ReadAllText(folder.PathOf("silo-2.log")), StringComparison.Ordinal);
        Assert.Contains("bye bye", File.ReadAllText(folder.PathOf("redis.log")), StringComparison.Ordinal);

        Task<ProcessResult> ScriptAsync(params string[] arguments) => ChildProcess.RunAsync(
            new ProcessStartInfo("sh", [Repository.PathOf("deploy/local-cluster"), .. arguments])
            {
                Environment =
                {
                    ["CLUSTER_DIR"] = folder.Root,
                    ["CLUSTER_PORT"] = $"{port}",
                    ["DOSEGRAIN"] = Cli.Assembly,
                },
            });
    }

    /// <summary>Only the places differ from the container's: its folders, its ports and Redis' address.</summary>
    private static SiloProcess StartAs(string orchestrator, RedisServer redis, string secrets)
    {
        ProcessStartInfo start = Cli.StartInfo("serve");
        foreach ((string name, string value) in DeployFiles.Environment(orchestrator))
        {
            start.Environment[name] = value.Replace("/run/secrets", secrets);
        }

        start.Environment["DOSEGRAIN_CLUSTER"] = redis.Address;
        return new SiloProcess(start);
    }

    private static string[] Tls(string secrets, string authorities) =>
        ["--tls-cert", $"{secrets}/tls.crt", "--tls-key", $"{secrets}/tls.key", "--tls-ca", authorities];

    /// <summary>So that it is the silos that refuse the client, and not the client that refuses them.</summary>
    private string TrustBoth(string one, string other) =>
        folder.Write("both.crt", File.ReadAllText($"{one}/ca.crt") + File.ReadAllText($"{other}/ca.crt"));

    private async Task<string> MakeSecretsAsync(string name)
    {
        var start = new ProcessStartInfo("sh", [Repository.PathOf("deploy/make-secrets"), folder.PathOf(name)]);
        start.Environment["DOSEGRAIN"] = Cli.Assembly;
        (await ChildProcess.RunAsync(start)).Succeeded();
        return folder.PathOf(name);
    }
}
