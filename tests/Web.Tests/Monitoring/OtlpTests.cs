using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;

namespace DoseGrain.Web.Tests;

public sealed class OtlpTests
{
    [OtlpFact]
    [Trait("Category", "Slow")]
    public async Task A_run_has_sent_its_metrics_traces_and_logs_by_the_time_it_exits()
    {
        using var receiver = new OtlpReceiver();
        using var folder = new TempFolder();
        await receiver.ReadyAsync();
        ProcessStartInfo run = Cli.StartInfo(
            "run", folder.Write("study.yaml", Samples.Swept("Exported")), "--store", folder.PathOf("store"), "--json");
        run.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = receiver.Http;
        run.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "HTTP/Protobuf";
        run.Environment["OTEL_TRACES_SAMPLER"] = "ALWAYS_ON";
        run.Environment["OTEL_BSP_MAX_QUEUE_SIZE"] = "100";
        run.Environment["OTEL_SERVICE_NAME"] = "laptop";

        string campaign = (string)(await ChildProcess.RunAsync(run)).Json()["campaign"]!;

        JsonNode resource = Assert.Single(await receiver.ResourcesAsync())!;
        Assert.Equal(("laptop", true), ((string?)resource["name"], (bool)resource["hasMetrics"]!));
        ILookup<string?, JsonNode> spans = (await receiver.SpansAsync()).ToLookup(span => (string?)span["name"]);
        Assert.Equal(campaign, Attribute(Assert.Single(spans["campaign"]), "dosegrain.campaign"));
        Assert.Equal(["0", "1", "2"], spans["scenario"].Select(span => Attribute(span, "dosegrain.scenario")).Order());
        Assert.Contains(
            await receiver.LogsAsync(),
            log => Attribute(log, "Campaign") == campaign && Attribute(log, "Trials") == "600");
    }

    [OtlpFact(RedisServer.Program)]
    [Trait("Category", "Slow")]
    public async Task One_trace_leads_from_the_campaign_to_its_blocks_on_two_silos()
    {
        using var receiver = new OtlpReceiver();
        using RedisServer redis = await RedisServer.StartAsync();
        Dictionary<string, string> settings = new()
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = receiver.Grpc,
            ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
        };
        using var first = Server.In(redis, settings);
        using var second = Server.In(redis, settings);
        await Task.WhenAll(receiver.ReadyAsync(), first.InitializeAsync(), second.InitializeAsync());

        string campaign = await first.SubmitAsync(Samples.Endless("Traced"));
        await Wait.UntilAsync(async () => Silos(await receiver.SpansAsync()) == 2, "both silos have run blocks");
        await second.CancelAsync(campaign);
        JsonNode[] spans = [];
        await Wait.UntilAsync(
            async () => (spans = await receiver.SpansAsync()).Count(s => Name(s) is "campaign" or "scenario") == 2,
            "the campaign's and the scenario's spans have ended");

        Dictionary<string, JsonNode> byId = spans.ToDictionary(span => (string)span["spanId"]!);
        string Path(JsonNode span) => (string?)span["parentSpanId"] is { Length: > 0 } parent
            ? $"{Path(byId[parent])}/{Name(span)}"
            : Name(span);
        Assert.Single(spans.DistinctBy(span => (string?)span["traceId"]));
        Assert.Equal(
            ["campaign", "campaign/scenario", "campaign/scenario/block", "campaign/scenario/solve"],
            spans.Select(Path).Distinct().Order());
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "127.0.0.1:PORT")]
    [InlineData("OTEL_EXPORTER_OTLP_PROTOCOL", "http/json")]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "a-secret")]
    [InlineData("OTEL_METRIC_EXPORT_INTERVAL", "0")]
    [InlineData("OTEL_EXPORTER_OTLP_TIMEOUT", "0")]
    [InlineData("OTEL_BLRP_SCHEDULE_DELAY", "-5")]
    [InlineData("OTEL_BSP_MAX_EXPORT_BATCH_SIZE", "9999")]
    [Trait("Category", "Slow")]
    public async Task A_malformed_variable_is_named_and_its_value_is_not(string name, string value)
    {
        using var folder = new TempFolder();
        string port = $"{Ports.Free()}";
        ProcessStartInfo run = Cli.StartInfo("run", folder.Write("study.yaml", Samples.Design), "--store", folder.Root);
        run.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://127.0.0.1:{port}";
        run.Environment[name] = value.Replace("PORT", port);

        ProcessResult result = await ChildProcess.RunAsync(run);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"{name} must be", result.Error);
        Assert.DoesNotContain(run.Environment[name]!, result.Error);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task With_the_SDK_disabled_no_other_variable_matters()
    {
        using var folder = new TempFolder();
        ProcessStartInfo serve = Cli.StartInfo("serve", "--store", folder.Root);
        serve.Environment["OTEL_SDK_DISABLED"] = "True";
        serve.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = "no address";
        serve.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = "0";

        using var silo = new SiloProcess(serve);

        await silo.ReadyAsync();
        using var http = new HttpClient();
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync($"{silo.Url}/metrics")).StatusCode);
    }

    private static string Name(JsonNode span) => (string)span["name"]!;

    private static int Silos(JsonNode[] spans) =>
        spans.Where(span => Name(span) == "block").DistinctBy(span => Attribute(span, "silo")).Count();

    private static string? Attribute(JsonNode record, string key) => record["attributes"]?.AsArray()
        .FirstOrDefault(attribute => (string?)attribute!["key"] == key)?["value"]!["stringValue"]!.ToString();
}
