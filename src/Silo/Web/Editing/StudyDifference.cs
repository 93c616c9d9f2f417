using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using DoseGrain.Reports.Files;
using DoseGrain.Studies;

namespace DoseGrain.Silo.Web.Editing;

/// <summary>A key whose value differs between two studies. A value is null where a study does not state it.</summary>
internal sealed record StudyDifference(string Key, string? Before, string? After)
{
    /// <summary>Comments, layout, the order of keys and the spelling of numbers make no difference.</summary>
    /// <exception cref="StudyException">A text is no YAML or JSON.</exception>
    public static StudyDifference[] Between(string before, string after) =>
        [.. Between(StudyKey.Root, Keys(before), Keys(after))];

    private static JsonNode? Keys(string study) =>
        JsonNode.Parse(WrittenStudy.ToJson(Encoding.UTF8.GetBytes(study), "study"));

    private static IEnumerable<StudyDifference> Between(StudyKey key, JsonNode? before, JsonNode? after) =>
        (before, after) switch
        {
            _ when JsonNode.DeepEquals(before, after) => [],
            (JsonObject a, JsonObject b) => a.Concat(b).Select(entry => entry.Key).Distinct()
                .SelectMany(name => Between(key.Under(name), a[name], b[name])),
            (JsonArray a, JsonArray b) when a.Concat(b).All(item => item is JsonObject) => Items(key, a, b),
            _ => [new StudyDifference(key.ToString(), Written(before), Written(after))],
        };

    /// <summary>
    /// Where an arm or a candidate has been added or removed, the others have moved, and are paired by name or dose.
    /// </summary>
    private static IEnumerable<StudyDifference> Items(StudyKey key, JsonArray before, JsonArray after)
    {
        if (before.Count == after.Count)
        {
            return before.Index().SelectMany(each => Between(key.Under(each.Index), each.Item, after[each.Index]));
        }

        if (!HasIdentities(before) || !HasIdentities(after))
        {
            return [new StudyDifference(key.ToString(), Written(before), Written(after))];
        }

        static JsonNode? Twin(JsonNode? item, JsonArray list) =>
            list.FirstOrDefault(other => Identity(other) == Identity(item));
        return before.Index().Where(each => Twin(each.Item, after) is null)
            .SelectMany(each => Between(key.Under(each.Index), each.Item, null))
            .Concat(after.SelectMany((item, index) => Between(key.Under(index), Twin(item, before), item)));
    }

    private static string? Identity(JsonNode? item) => (item?["name"] ?? item?["dose"])?.ToString();

    private static bool HasIdentities(JsonArray list) =>
        list.Select(Identity).OfType<string>().Distinct().Count() == list.Count;

    private static string? Written(JsonNode? value) =>
        value is null ? null : StudyYaml.Flow(JsonElement.Parse(value.ToJsonString()));
}
