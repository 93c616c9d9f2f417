using System.Reflection;
using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>A study with the results that an independent computation gave for it.</summary>
/// <param name="Group">The paper or file that it belongs to.</param>
/// <param name="StudyJson">The study file.</param>
internal sealed record ReferenceCase(string Group, string Id, string StudyJson, IReadOnlyList<Expectation> Expected)
{
    private const string Prefix = "papers/";

    /// <summary>The designs of the papers' tables, and their powers and sample sizes.</summary>
    public static IEnumerable<ReferenceCase> OfPapers()
    {
        Assembly assembly = typeof(ReferenceCase).Assembly;
        return assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .SelectMany(name => Read(name[Prefix.Length..], assembly.GetManifestResourceStream(name)!));
    }

    /// <summary>Reads a JSON list of cases, and closes the stream.</summary>
    public static ReferenceCase[] Read(string group, Stream json)
    {
        using (json)
        {
            return [.. JsonNode.Parse(json)!.AsArray().Select(node => From(group, node!))];
        }
    }

    /// <summary>Solves the design, and judges the very JSON that <c>design --json</c> prints.</summary>
    public Finding[] Design()
    {
        using var json = new MemoryStream();
        JsonReport.Write(json, DesignDocument.Solve(Study.ParseDesign(StudyJson, Id)));
        return Judge(JsonNode.Parse(json.ToArray())!);
    }

    public Finding[] Judge(JsonNode result) => [.. Expected.Select(expected => expected.Judge(this, result))];

    private static ReferenceCase From(string group, JsonNode node) => new(
        group,
        (string)node["id"]!,
        node["study"]!.ToJsonString(),
        [.. node["expect"]!.AsObject().Select(pair => new Expectation(pair.Key, pair.Value!.AsObject()))]);
}
