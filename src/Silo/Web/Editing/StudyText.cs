using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using DoseGrain.Studies;
using DoseGrain.Studies.Syntax;
using YamlDotNet.Core;

namespace DoseGrain.Silo.Web.Editing;

/// <summary>
/// A study as its author wrote it, to read and change by key. Only the syntax is checked, so it may be a draft. Every
/// change is read back, and refused unless it is the only one: an anchor, for one, would change its aliases too.
/// </summary>
internal sealed class StudyText
{
    private readonly Mapping tree;

    /// <exception cref="StudyException">The text is no YAML or JSON with keys.</exception>
    public StudyText(string text)
    {
        Text = text.Replace("\r\n", "\n", StringComparison.Ordinal);
        tree = StudySyntax.Parse(Text, "study");
        Keys = JsonNode.Parse(tree.ToJson())!.AsObject();
    }

    public string Text { get; }

    /// <summary>The study's keys and values. Every single value is text, as it was written.</summary>
    public JsonObject Keys { get; }

    public JsonNode? this[StudyKey key] => Find(Keys, key);

    /// <returns>Null unless the key holds a single value.</returns>
    public string? Word(StudyKey key) => (this[key] as JsonValue)?.GetValue<string>();

    public double? Number(StudyKey key) =>
        double.TryParse(Word(key), NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
            ? x
            : null;

    /// <summary>The key's list of single values. A single value counts as a list of one.</summary>
    public string[] Words(StudyKey key) =>
        Word(key) is { } only ? [only] : [.. Items(key).Select(Word).OfType<string>()];

    /// <summary>The keys of a list's items.</summary>
    public StudyKey[] Items(StudyKey key) =>
        [.. Enumerable.Range(0, (this[key] as JsonArray)?.Count ?? 0).Select(key.Under)];

    /// <summary>The keys of a mapping's entries.</summary>
    public StudyKey[] Entries(StudyKey key) =>
        [.. (this[key] as JsonObject ?? []).Select(entry => key.Under(entry.Key))];

    public int LineOf(StudyKey key) => KeyPath.Find(tree, key.ToString()).Line;

    /// <summary>Sets a key, and adds any of its parents that are absent. Null removes the key.</summary>
    /// <exception cref="InputException">The text cannot take this change alone.</exception>
    public StudyText Set(StudyKey key, JsonNode? value)
    {
        if (value is null)
        {
            return Remove(key);
        }

        // An empty mapping may be written as nothing at all, so it is replaced as a whole.
        if (this[key.Parent] is not (JsonArray or JsonObject { Count: > 0 }))
        {
            return Set(key.Parent, new JsonObject { [key.Last] = value });
        }

        return Changed(key, edit => edit.Set(key, value), parent =>
        {
            if (parent is not JsonArray list)
            {
                parent[key.Last] = AsWritten(value);
            }
            else if (Index(key.Last) is { } index && index < list.Count)
            {
                list[index] = AsWritten(value);
            }
            else
            {
                list.Add(AsWritten(value));
            }
        });
    }

    /// <inheritdoc cref="Set" path="/exception"/>
    public StudyText Append(StudyKey list, JsonNode item) =>
        this[list] is JsonArray items ? Set(list.Under(items.Count), item) : Set(list, new JsonArray(item));

    /// <inheritdoc cref="Set" path="/exception"/>
    public StudyText Remove(StudyKey key) => this[key.Parent] switch
    {
        _ when this[key] is null => this,
        JsonArray { Count: 1 } => Set(key.Parent, new JsonArray()),
        JsonObject { Count: 1 } when key.Steps.Count > 1 => Set(key.Parent, new JsonObject()),
        _ => Changed(key, edit => edit.Remove(key), parent =>
        {
            (parent as JsonArray)?.RemoveAt(Index(key.Last)!.Value);
            (parent as JsonObject)?.Remove(key.Last);
        }),
    };

    /// <inheritdoc cref="Set" path="/exception"/>
    public StudyText RemoveAll(params IEnumerable<StudyKey> keys) =>
        keys.Aggregate(this, (study, key) => study.Remove(key));

    /// <summary>Removes a section that has nothing left in it.</summary>
    public StudyText RemoveIfEmpty(StudyKey key) =>
        this[key] is JsonObject { Count: 0 } or JsonArray { Count: 0 } ? Remove(key) : this;

    private static int? Index(string step) =>
        int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;

    private static JsonNode? Find(JsonNode root, StudyKey key) =>
        key.Steps.Aggregate((JsonNode?)root, (node, step) => node switch
        {
            JsonObject keys => keys[step],
            JsonArray list when Index(step) is { } index && index < list.Count => list[index],
            _ => null,
        });

    /// <summary>A copy in which every single value is text, as in <see cref="Keys"/>.</summary>
    private static JsonNode AsWritten(JsonNode value) => value switch
    {
        JsonObject keys =>
            new JsonObject(keys.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)AsWritten(each.Value!)))),
        JsonArray list => new JsonArray([.. list.Select(item => AsWritten(item!))]),
        _ => value.GetValueKind() == JsonValueKind.String ? value.GetValue<string>() : value.ToJsonString(),
    };

    /// <param name="changeParent">Makes the same change in a copy of the key's parent.</param>
    private StudyText Changed(StudyKey key, Func<YamlEdit, string> changeText, Action<JsonNode> changeParent)
    {
        JsonNode expected = Keys.DeepClone();
        changeParent(Find(expected, key.Parent)!);
        StudyText? changed;
        try
        {
            changed = new StudyText(changeText(new YamlEdit(Text)));
        }
        catch (Exception failure) when (failure is YamlException or StudyException)
        {
            changed = null;
        }

        return changed is not null && JsonNode.DeepEquals(changed.Keys, expected)
            ? changed
            : throw new InputException(
                $"The form cannot change {key} alone, as happens with YAML's anchors and aliases. Change it in the "
                + "study file.");
    }
}
