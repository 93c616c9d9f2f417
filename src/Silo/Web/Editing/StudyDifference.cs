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

    /// <summary>In lists of different lengths an item has been added or removed, and the others have moved.</summary>
    private static IEnumerable<StudyDifference> Items(StudyKey key, JsonArray before, JsonArray after)
    {
        static IEnumerable<(int Index, JsonNode? Item)> OnlyIn(JsonArray list, JsonArray other) =>
            list.Index().Where(each => !other.Any(item => JsonNode.DeepEquals(item, each.Item)));
        if (before.Count == after.Count)
        {
            return before.Index().SelectMany(each => Between(key.Under(each.Index), each.Item, after[each.Index]));
        }

        StudyDifference[] items =
        [
            .. OnlyIn(before, after).SelectMany(each => Between(key.Under(each.Index), each.Item, null)),
            .. OnlyIn(after, before).SelectMany(each => Between(key.Under(each.Index), null, each.Item)),
        ];

        // Where an item is only repeated, as stages may be, no single item shows the difference.
        return items.Length > 0 ? items : [new StudyDifference(key.ToString(), Written(before), Written(after))];
    }

    private static string? Written(JsonNode? value) =>
        value is null ? null : StudyYaml.Flow(JsonElement.Parse(value.ToJsonString()));
}
