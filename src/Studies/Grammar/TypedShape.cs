using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>One value of <c>type</c>, with the keys that go with it.</summary>
internal sealed record Variant(string Type, string Summary, IReadOnlyList<Key> Keys);

/// <summary>A mapping whose <c>type</c> decides which other keys it has.</summary>
internal sealed class TypedShape : Shape
{
    public const string Type = "type";

    private readonly string[] types;
    private readonly Section[] sections;
    private readonly TextShape typeShape;
    private readonly string? defaultType;

    public TypedShape(IReadOnlyList<Variant> variants, string? defaultType = null)
    {
        this.defaultType = defaultType;
        types = [.. variants.Select(variant => variant.Type)];
        typeShape = new TextShape(types);
        sections = [.. variants.Select(variant => new Section([TypeKey(variant), .. variant.Keys]))];
    }

    public override Node Read(Node node, Reading reading)
    {
        if (node is not Mapping mapping)
        {
            string type = node is Scalar word && types.Contains(word.Text) ? word.Text : types[0];
            throw Mismatch(node, "keys with values", $"Write it like {{type: {type}, ...}}.");
        }

        if (mapping[Type] is { } given)
        {
            return SectionOf(((Scalar)typeShape.ReadUnder(Type, given, reading)).Text).Read(node, reading);
        }

        if (defaultType is not null && (reading.Defaults || SectionOf(defaultType).FirstUnknown(mapping) is null))
        {
            return SectionOf(defaultType).Read(node, reading);
        }

        // A sweep may supply the type, and each scenario is then checked with it.
        return reading.Required ? throw MissingType(mapping) : node;
    }

    public override JsonObject Schema(JsonObject definitions) =>
        new() { ["anyOf"] = new JsonArray([.. sections.Select(section => section.Schema(definitions))]) };

    private InvalidScenarioException MissingType(Mapping mapping) =>
        mapping.Entries.FirstOrDefault(entry => Suggestion.Question(entry.Key, [Type]).Length > 0) is { } typo
            ? new InvalidScenarioException(typo.Key, "This key is not known here.", "Did you mean 'type'?")
            : new InvalidScenarioException(Type, "This key is missing.", Suggestion.Remedy("", types));

    private Section SectionOf(string type) => sections[Array.IndexOf(types, type)];

    private Key TypeKey(Variant variant) => new(Type, new TextShape([variant.Type]), variant.Summary)
    {
        Required = variant.Type != defaultType,
        Default = variant.Type == defaultType ? defaultType : null,
    };
}
