using System.Text.Json.Nodes;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>Studies whose answers were computed independently of this project.</summary>
public sealed class ReferenceTests
{
    private static readonly ReferenceCase[] Designs = [.. ReferenceCase.OfPapers(), .. Read("practice")];
    private static readonly ReferenceCase[] Campaigns = Read("trials");

    public static TheoryData<string> DesignIds => [.. Designs.Select(each => each.Id)];

    public static TheoryData<string> CampaignIds => [.. Campaigns.Select(each => each.Id)];

    [Theory]
    [MemberData(nameof(DesignIds))]
    public void A_design_is_the_reference_one(string id) =>
        AssertPassed(Designs.Single(each => each.Id == id).Recompute());

    [Theory]
    [MemberData(nameof(CampaignIds))]
    public async Task A_campaign_gives_the_reference_summaries(string id)
    {
        using var folder = new TempFolder();
        ReferenceCase reference = Campaigns.Single(each => each.Id == id);
        string study = folder.Write("study.json", reference.StudyJson);

        AssertPassed(reference.Judge(await HostedCli.JsonAsync("run", study, "--store", folder.PathOf("store"))));
    }

    [Theory]
    [InlineData("""{"near": [1, null], "within": 0.1}""", "[1.05, 7]", true)]
    [InlineData("""{"near": [1, null], "within": 0.1}""", "[1.2, 7]", false)]
    [InlineData("""{"near": [1, null], "within": 0.1}""", "[1]", false)]
    [InlineData("""{"near": -200, "relative": 0.01}""", "-198.5", true)]
    [InlineData("""{"near": 0, "within": 1}""", "null", false)]
    [InlineData("""{"near": ["inf"], "within": 1}""", "[1e300]", false)]
    [InlineData("""{"atLeast": 0.9, "atMost": 1}""", "1.01", false)]
    [InlineData("""{"atLeast": 0.9}""", "null", false)]
    [InlineData("""{"is": [41, 7]}""", "[40, 8]", false)]
    public void An_expectation_holds_only_within_its_tolerance(string rule, string computed, bool passed)
    {
        var reference = new ReferenceCase("", "", "", [new Expectation("a.0", JsonNode.Parse(rule)!.AsObject())]);

        Finding[] findings = reference.Judge(JsonNode.Parse($$"""{"a": [{{computed}}]}""")!);

        Assert.Equal(passed, new VerificationRecord(findings, DateTime.UnixEpoch).Passed);
    }

    private static ReferenceCase[] Read(string group) =>
        ReferenceCase.Read(group, File.OpenRead(Repository.PathOf($"tests/reference/{group}.json")));

    private static void AssertPassed(Finding[] findings) => Assert.All(findings, finding => Assert.True(
        finding.Passed,
        $"{finding.Expected.Path} is {finding.Computed?.ToJsonString()}, not {finding.Expected.Rule.ToJsonString()}."));
}
