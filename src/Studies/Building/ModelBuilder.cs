using DoseGrain.Statistics;
using DoseGrain.Studies.Grammar;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Building;

internal static class ModelBuilder
{
    private const string Fixed = "fixed";

    public static Model Whole(Mapping node)
    {
        Model model = node[TypedShape.Type]!.AsText() switch
        {
            ModelGrammar.Formula => Model.Formula(node["mean"]!.AsText(), Numbers((Mapping)node["parameters"]!)),
            ModelGrammar.Multi =>
                Model.Multi(node.BuildNamed("responses", (name, curve) => KeyValuePair.Create(name, Whole(curve)))),
            string type => Model.Of(type, Numbers(node)),
        };
        return node[Fixed] is { } names ? model.Fix(names.AsWords()) : model;
    }

    /// <summary>A whole model if the node has a type, and otherwise the planning model with other values.</summary>
    public static Model WholeOrOverrides(Mapping node, Model planning)
    {
        if (node[TypedShape.Type] is not null)
        {
            return Whole(node);
        }

        ILookup<bool, Entry> leaves = Fields.Flatten(node).ToLookup(leaf => leaf.Key.Split('.')[^1] == Fixed);
        string[] known =
        [
            .. leaves[true].SelectMany(leaf => leaf.Value.AsWords().Select(name => leaf.Key[..^Fixed.Length] + name)),
        ];
        try
        {
            Model model = planning.With(Fields.ByName(leaves[false], Fields.AsNumber));
            return known.Length > 0 ? model.Fix(known) : model;
        }
        catch (InvalidScenarioException fault)
        {
            throw fault.Suggesting("", planning);
        }
    }

    private static Dictionary<string, double> Numbers(Mapping node) =>
        Fields.ByName(node.Entries.Where(entry => entry.Value is Scalar { Number: not null }), Fields.AsNumber);
}
