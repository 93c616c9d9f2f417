using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>A study with the results that an independent computation gave for it.</summary>
/// <param name="Group">The paper or file that it belongs to.</param>
/// <param name="StudyJson">The study file.</param>
internal sealed record ReferenceCase(string Group, string Id, string StudyJson, IReadOnlyList<Expectation> Expected)
{
    /// <summary>Where the reference values come from: a publication, or a program with its version.</summary>
    public string Source { get; init; } = "";

    /// <summary>The text of the data file, for a case that is a fit.</summary>
    public string? Data { get; init; }

    /// <summary>The designs of the papers' tables, and their powers and sample sizes.</summary>
    public static IEnumerable<ReferenceCase> OfPapers() =>
        Embedded("papers/").Select(each => each with { Source = PaperSources.Of(each.Group) });

    /// <summary>Analyses of data, with the numbers that R gave in <c>tests/reference/methods.R</c>.</summary>
    public static IEnumerable<ReferenceCase> OfAnalyses() => Embedded("methods/");

    /// <summary>Reads a JSON list of cases, and closes the stream.</summary>
    public static ReferenceCase[] Read(string group, Stream json)
    {
        using (json)
        {
            return [.. JsonNode.Parse(json)!.AsArray().Select(node => From(group, node!))];
        }
    }

    /// <summary>Solves the design or fits the data, and judges the very JSON that the command prints.</summary>
    public Finding[] Recompute()
    {
        var study = Study.ParseDesign(StudyJson, Id);
        Document document = Data is null
            ? DesignDocument.Solve(study)
            : FitDocument.Of(
                study, DataFile.Parse(Encoding.UTF8.GetBytes(Data), Id, study), [], null, CancellationToken.None);
        using var json = new MemoryStream();
        JsonReport.Write(json, document);
        return Judge(JsonNode.Parse(json.ToArray())!);
    }

    public Finding[] Judge(JsonNode result) => [.. Expected.Select(expected => expected.Judge(this, result))];

    private static IEnumerable<ReferenceCase> Embedded(string prefix)
    {
        Assembly assembly = typeof(ReferenceCase).Assembly;
        return assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .SelectMany(name => Read(name[prefix.Length..], assembly.GetManifestResourceStream(name)!));
    }

    private static ReferenceCase From(string group, JsonNode node) => new(
        group,
        (string)node["id"]!,
        node["study"]!.ToJsonString(),
        [.. node["expect"]!.AsObject().Select(pair => new Expectation(pair.Key, pair.Value!.AsObject()))])
    {
        Source = (string?)node["source"] ?? "",
        Data = (string?)node["csv"],
    };
}
