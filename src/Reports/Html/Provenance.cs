using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using DoseGrain.Studies;
using static System.FormattableString;

namespace DoseGrain.Reports.Html;

/// <summary>The last section of a report: all that it takes to get the same numbers again.</summary>
internal static partial class Provenance
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static Markup Render(Document document)
    {
        var search = document as SearchDocument;
        string? campaign = (document as CampaignDocument)?.Campaign ?? (document as StressDocument)?.Campaign
            ?? search?.Campaign;
        Markup facts = Prose.Facts(
            ("Engine version", document.ComputedBy),
            ("Campaign", campaign),
            ("Seed", campaign is null ? null : Seed(document.Study)),
            ("Data file", document.DataFile?.Name),
            ("Its SHA-256", document.DataFile?.Sha256),
            ("SHA-256 of the covariance", document.DataFile?.CovarianceSha256));
        return $"""
            <h2>Reproducing this report</h2>
            {facts}
            <p>Save the study below{(search is null ? ", which has every default filled in," : "")} as
            <code>study.json</code> and run:</p>
            <pre id="command">{Command(document)} --out results</pre>
            <pre id="study">{OneKeyToALine(search?.Search.Json ?? document.Study.ResolvedJson)}</pre>
            """;
    }

    public static string? Seed(Study study) => study.Seed is { } seed
        ? Invariant($"{seed}")
        : study.ScenarioAt(0).Scenario.Simulation is null ? null : "varies with the scenario";

    private static string Command(Document document) => document switch
    {
        FitDocument fit => $"dosegrain fit study.json {Arguments(fit.Data)}",
        InterimDocument interim => $"dosegrain interim study.json {Arguments(interim.Data)}{Stage(interim)}",
        CampaignDocument => "dosegrain run study.json",
        SearchDocument => "dosegrain optimize study.json",
        StressDocument => "dosegrain stress study.json",
        _ => "dosegrain design study.json",
    };

    /// <summary>The option --stage, which only a study with several stages accepts.</summary>
    private static string Stage(InterimDocument document) =>
        document.Study.Design.Stages.Count > 1 ? Invariant($" --stage {document.Interim.Stage}") : "";

    private static string Arguments(DataFile data)
    {
        string file = data.Name.StartsWith('-') ? $"./{data.Name}" : data.Name;
        return string.Join(' ', data.Options.ToArguments().Prepend(file).Select(Quote));
    }

    /// <summary>The command is made to be pasted into a shell, where a name must stay one inert word.</summary>
    private static string Quote(string word) =>
        PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>Indenting every list item would spread a study over pages.</summary>
    public static string OneKeyToALine(string json)
    {
        using var study = JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = 1000 });
        IEnumerable<string> lines = study.RootElement.EnumerateObject().Select(key => $"  {Member(key)}");
        return $"{{\n{string.Join(",\n", lines)}\n}}";
    }

    private static string Member(JsonProperty key) =>
        $"{JsonSerializer.Serialize(key.Name, Readable)}: {Spaced(key.Value)}";

    private static string Spaced(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"{{{string.Join(", ", value.EnumerateObject().Select(Member))}}}",
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Spaced))}]",
        _ => JsonSerializer.Serialize(value, Readable),
    };

    [GeneratedRegex(@"\A[\w./-]+\z")]
    private static partial Regex PlainWord();
}
