using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

public sealed class StressCommandTests : IDisposable
{
    private const string Pooled = """
        arms: [{dose: 0}, {dose: 50}, {dose: 100}]
        candidates: [{name: "<b>line</b>", model: {type: linear, e0: 0, slope: 0.005}}]
        stages: [{patients: 120, ratios: [1, 3, 4]}, {patients: 120, ratios: [6, 1, 1]}]
        fit: {stages: pooled}
        test: {}
        simulation: {trials: 1000}
        """;

    private static readonly Dictionary<string, JsonNode> Cases =
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/reference/stress.json")))!.AsArray()
            .ToDictionary(node => (string)node!["id"]!, node => node!);

    private readonly TempFolder folder = new();

    public static TheoryData<string> Ids => [.. Cases.Keys];

    private string[] Store => ["--store", folder.PathOf("store")];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Ids))]
    [Trait("Category", "Slow")]
    public async Task A_stress_test_gives_the_reference_result(string id)
    {
        string study = folder.Write("study.json", Cases[id]["study"]!.ToJsonString());
        Expectation[] expected =
            [.. Cases[id]["expect"]!.AsObject().Select(pair => new Expectation(pair.Key, pair.Value!.AsObject()))];

        Finding[] findings =
            new ReferenceCase("drift", id, "", expected).Judge(await HostedCli.JsonAsync(["stress", study, .. Store]));

        Assert.NotEmpty(findings);
        Assert.All(findings, finding => Assert.True(finding.Passed, $"{finding.Expected.Path} is {finding.Computed}."));
    }

    [Fact]
    public async Task It_opens_with_the_failure_and_its_mend_and_can_be_read_again_later()
    {
        string[] stress = ["stress", folder.Write("study.yaml", Pooled), .. Store];

        string printed = (await HostedCli.RunAsync([.. stress, "--out", folder.PathOf("out")])).Succeeded().Output;

        JsonNode result = JsonNode.Parse(File.ReadAllText(folder.PathOf("out/results.json")))!;
        JsonNode drift = result["departures"]!["drift"]!;
        double worst = drift["scenarios"]!.AsArray().Where(one => (bool)one!["flatTruth"]!)
            .Max(one => (double)one!["value"]!);
        string headline = $"The type I error exceeds its level of 2.5% under drift ({Wording.Percent(worst)})";
        Assert.Equal(worst, (double)drift["worstSize"]!["value"]!);
        Assert.StartsWith(headline, (string)result["opening"]!["headline"]!, StringComparison.Ordinal);
        Assert.Contains("Set fit.stages: adjusted", (string)result["opening"]!["findings"]![0]!);
        Assert.Contains(headline, printed, StringComparison.Ordinal);
        string report = File.ReadAllText(folder.PathOf("out/report.html"));
        Assert.Contains(headline, report.Split("<svg")[0], StringComparison.Ordinal);
        Assert.Equal(2, report.Split("<svg").Length);
        Assert.DoesNotContain("<b>line", report, StringComparison.Ordinal);
        Assert.Contains(File.ReadLines(folder.PathOf("out/departures.csv")), line => line.Contains(",drift,FALSE,"));
        JsonNode later = await HostedCli.JsonAsync(["results", (string)result["campaign"]!, .. Store]);
        Assert.Equal(result.ToString(), later.ToString());
        Assert.Contains("study: stress test", (await HostedCli.RunAsync(["status", .. Store])).Output);
    }

    [Fact]
    public void A_test_that_is_too_liberal_as_planned_is_said_to_be_so_first()
    {
        const string text = """
            doses: {levels: [0, 10, 25, 50, 100, 150]}
            candidates:
              - {model: {type: emax, ed50: 25, maxEffect: 0.4}}
              - {model: {type: linear, maxEffect: 0.4}}
              - {model: {type: exponential, delta: 85, maxEffect: 0.4}}
            response: {sd: 0.7}
            criterion: {type: med, delta: 0.2}
            stages: [{patients: 30, doses: [0, 10, 25, 50, 100, 150]}, {patients: 18, repeat: 5}]
            test: {method: pooled}
            simulation: {trials: 40000}
            """;
        var stress = new StressTest(Study.Parse(text, "study.yaml"));
        var results = new SimulationResult?[stress.ScenarioCount];
        results[0] = new Simulator(ScenarioJson.Read(stress.ScenarioJsonAt(0))).Run();

        JsonNode result =
            Outputs.Json(new StressDocument("0", Engine.Version, stress, stress.Judge(results), new Timing(1, 1)));

        Assert.Equal("test.method: calibrated", (string?)result["departures"]!["none"]!["mend"]);
        Assert.Contains("even as planned", (string)result["opening"]!["headline"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_study_without_a_test_is_refused()
    {
        ProcessResult refusal =
            await HostedCli.RunAsync(["stress", folder.Write("study.yaml", Pooled.Replace("test: {}", "")), .. Store]);

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains("Add test: {alpha: 0.025}.", refusal.Error, StringComparison.Ordinal);
    }
}
