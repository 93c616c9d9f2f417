using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>Interims and simulations with a test, whose answers were computed independently of this project.</summary>
public sealed class ReferenceTestingTests
{
    private static readonly string Source = Repository.PathOf("tests/reference/mcpmod.json");
    private static readonly JsonArray Cases = JsonNode.Parse(File.ReadAllText(Source))!.AsArray();

    /// <summary>Each takes about 200,000 adaptive trials or more, and runs only in the thorough suite.</summary>
    private static readonly string[] Slow =
        ["anxiety-size", "anxiety-power", "med-rule-size-calibrated", "med-rule-size-combination"];

    public static TheoryData<string> Ids =>
    [
        .. Cases.Select(each => (string)each!["id"]!).Where(id => !Slow.Contains(id) || Effort.IsThorough(id)),
    ];

    [Theory]
    [MemberData(nameof(Ids))]
    [Trait("Category", "Slow")]
    public void A_result_is_the_reference_one(string id)
    {
        ReferenceCase reference = ReferenceCase.Read("mcpmod", File.OpenRead(Source)).Single(each => each.Id == id);

        Document result = (string?)Cases.Single(each => (string)each!["id"]! == id)!["files"]?["data.csv"] is { } data
            ? Outputs.Interim(reference.StudyJson, data)
            : Outputs.Simulate(reference.StudyJson);

        Assert.All(
            reference.Judge(Outputs.Json(result)),
            finding => Assert.True(finding.Passed, $"{finding.Expected.Path} is {finding.Computed}."));
    }
}
