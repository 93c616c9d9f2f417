using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using DoseGrain.Statistics;
using DoseGrain.Studies.Data;
using DoseGrain.Studies.Text;
using static System.FormattableString;

namespace DoseGrain.Studies;

/// <summary>
/// The file in which an interim records its study, its data cut and its decision, for the final analysis to check. It
/// is as unblinded as the data.
/// </summary>
public sealed class InterimFile
{
    /// <summary>How the name of a record ends.</summary>
    internal const string Ending = ".record.json";

    private const string Kind = "DoseGrain interim record";
    private const int Format = 1;
    private const string HashKey = "sha256";

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
    };

    /// <summary>Keys that have no part in an interim's decision, and may change before the final analysis.</summary>
    private static readonly string[] FreeKeys =
    [
        "name", "data", "compare", "standardError", "accrual", "simulation", "vary", "optimize", "test.trials",
        "fit.intervals", "fit.level", "fit.among",
    ];

    private readonly Content content;

    private InterimFile(string source, Content content) => (Source, this.content) = (source, content);

    /// <summary>The path or name under which the file was read, or the name under which it is to be written.</summary>
    public string Source { get; }

    public InterimRecord Record => content.Interim;

    /// <summary>The record of an interim that was just held.</summary>
    public static InterimFile Of(Study study, DataFile data, InterimResult interim) => new(
        Invariant($"interim-{interim.Stage}{Ending}"),
        new Content(
            Kind,
            Format,
            Engine.Version,
            data.Name,
            data.Sha256,
            JsonNode.Parse(study.ResolvedJson)!.AsObject(),
            Analysis.Record(study.Design, data.Data, interim),
            data.Patients));

    /// <exception cref="InputException">The file cannot be read, is no record, or is damaged.</exception>
    public static InterimFile Load(string path) => Parse(InputFile.Read(path, StudyLimits.DataBytes), path);

    /// <inheritdoc cref="Load"/>
    public static InterimFile Parse(byte[] bytes, string source)
    {
        string text = DecodedText.From(bytes).Text;
        if (!text.Contains(Kind, StringComparison.Ordinal))
        {
            throw new InputException(
                $"{source}: This is no record of an interim. Give the file that interim --out wrote, such as "
                + "interim-1.record.json.");
        }

        try
        {
            JsonObject fields = JsonNode.Parse(text)!.AsObject();
            if ((int?)fields["format"] > Format)
            {
                throw new InputException($"{source}: A later DoseGrain wrote this record. Use that version.");
            }

            string? hash = (string?)fields[HashKey];
            fields.Remove(HashKey);
            return hash == HashOf(fields) && fields.Deserialize<Content>(Options) is { Interim: not null } content
                ? new InterimFile(source, content)
                : throw new JsonException("The checksum differs.");
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException
            or FormatException)
        {
            throw new InputException(
                $"{source}: The record is damaged, or was changed after the interim wrote it. Give the original, or "
                    + "write it again by running interim --out on the same study and data cut.",
                fault);
        }
    }

    /// <summary>Checks that records belong to a study and to its final data.</summary>
    /// <returns>Warnings about patients whose values have changed since a data cut.</returns>
    /// <exception cref="InputException">One is of another study or trial, or two are of one interim.</exception>
    public static IReadOnlyList<string> Check(IReadOnlyList<InterimFile> files, Study study, DataFile data)
    {
        foreach (IGrouping<int, InterimFile> same in files.GroupBy(file => file.Record.Stage))
        {
            if (same.ToArray() is [var first, var second, ..])
            {
                throw new InputException(
                    Invariant($"Both {first.Source} and {second.Source} record the interim before stage {same.Key}. ")
                    + "Give only the one on which the trial acted.");
            }
        }

        foreach (InterimFile file in files)
        {
            file.RequireStudy(study);
        }

        return [.. files.Select(file => file.CheckPatients(data)).OfType<string>()];
    }

    /// <summary>Writes JSON, with a line for each field. The same interim always gives the same bytes.</summary>
    public void Write(TextWriter writer)
    {
        JsonObject fields = JsonSerializer.SerializeToNode(content, Options)!.AsObject();
        fields[HashKey] = HashOf(fields);
        IEnumerable<string> lines = fields.Select(field => $"  \"{field.Key}\": {field.Value!.ToJsonString()}");
        writer.Write($"{{\n{string.Join(",\n", lines)}\n}}\n");
    }

    /// <summary>Line ends and indentation have no part in it. It shows damage, and is no signature.</summary>
    private static string HashOf(JsonObject fields) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(fields.ToJsonString())));

    /// <summary>The dotted keys in which two studies differ.</summary>
    private static IEnumerable<string> Differences(JsonNode? first, JsonNode? second, string path) =>
        FreeKeys.Contains(path) || JsonNode.DeepEquals(first, second) ? []
        : path is "" or "fit" || (first, second) is (JsonObject, JsonObject)
            ? new[] { first, second }.OfType<JsonObject>().SelectMany(keys => keys.Select(pair => pair.Key)).Distinct()
                .SelectMany(key => Differences(first?[key], second?[key], $"{path}.{key}".TrimStart('.')))
        : [path];

    private void RequireStudy(Study study)
    {
        // The recorded study is resolved again, so that defaults which were added since make no difference.
        string recorded = Study.ParseDesign(content.Study.ToJsonString(), Source).ResolvedJson;
        string[] keys = [.. Differences(JsonNode.Parse(recorded), JsonNode.Parse(study.ResolvedJson), "")];
        if (keys.Length > 0)
        {
            throw new InputException(
                $"{Source}: The interim was held under another study: the two differ in {Notes.List(keys)}. Give the "
                + "study that the interim had. If the protocol was amended since, leave the record out.");
        }
    }

    /// <returns>A warning, or null where every patient of the cut is in the data.</returns>
    private string? CheckPatients(DataFile data)
    {
        string name = Path.GetFileName(Source);
        if (content.Patients is null || data.Patients is null)
        {
            return $"The data of {name} or of the final analysis are not by patient, so only their numbers of "
                + "patients were compared.";
        }

        (List<PatientValues> unmatched, int identified) = PatientValues.Match(content.Patients, data.Patients);
        string[] ids = [.. unmatched.Select(patient => patient.Id).OfType<string>().Order(StringComparer.Ordinal)];
        string finding = Invariant($"Of {identified} patients in the interim's data cut, {unmatched.Count} ")
            + $"{(unmatched.Count == 1 ? "is" : "are")} not in {data.Name} with the same dose and outcomes"
            + (ids.Length > 0 ? $": {Notes.List(ids)}." : ".");
        return unmatched.Count == 0 ? null
            : 2 * unmatched.Count <= identified
                ? $"{name}: {finding} The data may have been corrected since. The rule was checked on the old cut."
            : throw new InputException(
                $"{Source}: The record seems to be of another trial. {finding} Check the files, the column of "
                + "outcomes and any filters. If only the IDs have changed, run the interim again with the new IDs.");
    }

    private sealed record Content(
        string Kind,
        int Format,
        string EngineVersion,
        string DataFile,
        string DataSha256,
        JsonObject Study,
        InterimRecord Interim,
        IReadOnlyList<PatientValues>? Patients);
}
