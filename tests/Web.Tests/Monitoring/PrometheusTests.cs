using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DoseGrain.Web.Tests;

/// <summary>The files of deploy/monitoring, against a real Prometheus and a real silo.</summary>
[Collection(nameof(SharedServer))]
public sealed partial class PrometheusTests(Server server)
{
    [ToolTheory("promtool")]
    [InlineData("check", "config", "prometheus.yml")]
    [InlineData("test", "rules", "alerts.test.yml")]
    public async Task Promtool_accepts(string verb, string kind, string file)
    {
        var start = new ProcessStartInfo(Tools.Require("promtool"), [verb, kind, PathOf(file)]);

        Assert.Contains("SUCCESS", (await ChildProcess.RunAsync(start)).Succeeded().Output);
    }

    [ToolFact("prometheus")]
    [Trait("Category", "Slow")]
    public async Task Every_query_of_the_dashboard_and_the_rules_finds_its_series()
    {
        await server.RunAsync(Samples.Simulated("Scraped"));
        using var folder = new TempFolder();
        using var prometheus = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{Ports.Free()}") };
        using ChildProcess process = StartPrometheus(folder, prometheus.BaseAddress);
        await prometheus.AwaitAnswerAsync("/-/ready", process);
        string time = await GoodScrapeAsync(prometheus);

        JsonNode loaded = (await prometheus.GetFromJsonAsync<JsonNode>("/api/v1/rules"))!["data"]!["groups"]![0]!;
        string[] rules = [.. loaded["rules"]!.AsArray().Select(rule => (string)rule!["query"]!)];
        string[] panels = [.. DashboardQueries()];
        Assert.Equal((4, 15), (rules.Length, panels.Length));
        foreach (string query in panels.Concat(rules.SelectMany(rule => Selector().Matches(rule)).Select(m => m.Value)))
        {
            Assert.True((await QueryAsync(prometheus, query, time)).Count > 0, $"Nothing matches {query}");
        }

        foreach (string rule in rules)
        {
            Assert.Empty(await QueryAsync(prometheus, rule, time));
        }
    }

    [Fact]
    public void Grafana_is_provisioned_with_the_data_source_that_its_panels_name()
    {
        string provisioned = File.ReadAllText(PathOf("grafana/provisioning/datasources/prometheus.yml"));

        Assert.All(Panels(), panel => Assert.Contains($"uid: {panel!["datasource"]!["uid"]}\n", provisioned));
    }

    [Fact]
    public void A_stat_panel_asks_for_the_present_value_and_so_shows_none_of_a_dead_cluster()
    {
        JsonNode?[] targets =
        [
            .. Panels().Where(panel => (string?)panel!["type"] == "stat")
                .SelectMany(panel => panel!["targets"]!.AsArray()),
        ];

        Assert.Equal(4, targets.Length);
        Assert.All(targets, target => Assert.Equal((true, false), ((bool)target!["instant"]!, (bool)target["range"]!)));
    }

    private static string PathOf(string file) => Repository.PathOf($"deploy/monitoring/{file}");

    private static JsonArray Panels() =>
        JsonNode.Parse(File.ReadAllText(PathOf("grafana/dashboards/dosegrain.json")))!["panels"]!.AsArray();

    /// <summary>The queries, with the variables filled in as Grafana fills them.</summary>
    private static IEnumerable<string> DashboardQueries() => Panels()
        .SelectMany(panel => panel!["targets"]!.AsArray())
        .Select(target => ((string)target!["expr"]!)
            .Replace("$job", "dosegrain")
            .Replace("$__rate_interval", "1m"));

    /// <summary>The time of a scrape that succeeded and was not the first. On a busy machine, some time out.</summary>
    private static async Task<string> GoodScrapeAsync(HttpClient prometheus)
    {
        const string Query = "timestamp(up) and up == 1 and on (job) rate(dosegrain_trials_total[1m])";
        JsonArray found = [];
        await Wait.UntilAsync(
            async () => (found = await QueryAsync(prometheus, Query)).Count > 0, "the silo has been scraped twice");
        return (string)found[0]!["value"]![1]!;
    }

    /// <summary>Fails where the query is not valid.</summary>
    /// <param name="time">By default the present.</param>
    private static async Task<JsonArray> QueryAsync(HttpClient prometheus, string query, string time = "")
    {
        string route = $"/api/v1/query?query={Uri.EscapeDataString(query)}&time={time}";
        return (await prometheus.GetFromJsonAsync<JsonNode>(route))!["data"]!["result"]!.AsArray();
    }

    [GeneratedRegex(@"\b(up|dosegrain_\w+)\b(\{[^}]*\})?")]
    private static partial Regex Selector();

    /// <summary>The shipped settings, with this test's port and a shorter wait between scrapes.</summary>
    private ChildProcess StartPrometheus(TempFolder folder, Uri url)
    {
        File.Copy(PathOf("alerts.yml"), folder.PathOf("alerts.yml"));
        string settings = File.ReadAllText(PathOf("prometheus.yml"))
            .Replace("127.0.0.1:5080", server.Url.Authority)
            .Replace("scrape_interval: 5s", "scrape_interval: 1s");
        return new ChildProcess(new ProcessStartInfo(
            Tools.Require("prometheus"),
            [
                $"--config.file={folder.Write("prometheus.yml", settings)}",
                $"--storage.tsdb.path={folder.PathOf("data")}",
                $"--web.listen-address={url.Authority}",
            ]));
    }
}
