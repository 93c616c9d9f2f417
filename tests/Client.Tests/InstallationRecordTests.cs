using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>The record that <c>verify --out</c> writes.</summary>
public sealed class InstallationRecordTests
{
    [Fact]
    public async Task The_record_has_the_versions_and_each_value_with_its_source()
    {
        using var folder = new TempFolder();
        folder.Write("report.html", "Mine");

        ProcessResult result = (await HostedCli.RunAsync("verify", "--json", "--out", folder.Root)).Succeeded();

        JsonNode record = JsonNode.Parse(File.ReadAllText(folder.PathOf("results.json")))!;
        JsonNode[] checks = [.. record["checks"]!.AsArray().OfType<JsonNode>()];
        string page = File.ReadAllText(folder.PathOf("report.html"));
        Assert.True(JsonNode.DeepEquals(result.Json(), record));
        Assert.Equal((true, Engine.Version), ((bool)record["passed"]!, (string?)record["engineVersion"]));
        Assert.Contains(
            $"<Version>{((string)record["version"]!).Split('+')[0]}</Version>",
            File.ReadAllText(Repository.PathOf("Directory.Build.props")));
        Assert.Superset(
            new HashSet<string> { "dette", "pinheiro", "arms", "stages", "visits", "decisions" },
            checks.Select(check => (string)check["paper"]!).ToHashSet());
        Assert.All(checks, check => Assert.NotEmpty((string)check["source"]!));
        Assert.Matches(@"mmrm \d+\.\d+", (string)checks.First(check => (string?)check["paper"] == "visits")["source"]!);
        Assert.Equal(checks.Length, page.Split("<td>yes</td>").Length - 1);
        Assert.Contains($"PASSED: all {checks.Length} values", page);
        Assert.Equal("Mine", File.ReadAllText(folder.PathOf("report.kept.html")));
    }

    [Fact]
    public void A_value_that_disagrees_heads_the_page()
    {
        JsonObject rule = JsonNode.Parse("""{"near": 1.5, "within": 0.25}""")!.AsObject();
        Finding[] findings = new ReferenceCase("group", "case", "", [new Expectation("a", rule)])
            .Judge(JsonNode.Parse("""{"a": 2}""")!);

        string opening = RecordPage.Render(new VerificationRecord(findings, DateTime.UnixEpoch))
            .Split("<h2>The installation")[0];

        Assert.Contains("FAILED: 1 of 1 values", opening);
        Assert.Contains("<td>case</td><td>a</td><td>1.5</td><td>2</td><td>0.25</td><td>NO</td>", opening);
    }
}
