using System.Text.Json.Nodes;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>Trials with arms, stages, drift, visits and decisions, whose answers were computed independently.</summary>
public sealed class ArmReferenceTests
{
    private static readonly string[] Files = ["arms", "stages", "adjusted", "visits", "decisions"];

    private static readonly Dictionary<string, JsonNode> Cases = Files
        .SelectMany(name =>
            JsonNode.Parse(File.ReadAllText(Repository.PathOf($"tests/reference/{name}.json")))!.AsArray())
        .ToDictionary(node => (string)node!["id"]!, node => node!);

    public static TheoryData<string> Ids => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Ids))]
    [Trait("Category", "Slow")]
    public async Task A_command_gives_the_reference_result(string id)
    {
        using var folder = new TempFolder();
        JsonNode reference = Cases[id];
        string study = folder.Write("study.json", reference["study"]!.ToJsonString());
        string[] arguments = (string?)reference["command"] switch
        {
            ("fit" or "interim") and var command =>
            [
                command, study, folder.Write("data.csv", (string)reference["files"]!["data.csv"]!),
                .. reference["arguments"]?.AsArray().Skip(1).Select(word => (string)word!) ?? [],
            ],
            "run" => ["run", study, "--store", folder.PathOf("store")],
            _ => ["design", study],
        };
        Expectation[] expected =
            [.. reference["expect"]!.AsObject().Select(pair => new Expectation(pair.Key, pair.Value!.AsObject()))];

        Finding[] findings = new ReferenceCase("arms", id, "", expected).Judge(await HostedCli.JsonAsync(arguments));

        Assert.NotEmpty(findings);
        Assert.All(findings, finding => Assert.True(finding.Passed, $"{finding.Expected.Path} is {finding.Computed}."));
    }
}
