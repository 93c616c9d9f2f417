using DoseGrain.Studies.Grammar;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Sweeps;

/// <summary>Varied values on one line each, short enough for a table or a legend.</summary>
internal static class SettingLabels
{
    /// <summary>Of whole models and criteria, the labels keep the type and what differs within a type.</summary>
    public static string[] Of(IReadOnlyList<Node> values)
    {
        Dictionary<string, HashSet<string>> shared = values
            .OfType<Mapping>()
            .GroupBy(TypeOf)
            .ToDictionary(group => group.Key, group => Shared([.. group]));
        return [.. values.Select(value => value is Mapping keys ? Label(keys, shared[TypeOf(keys)]) : Full(value))];
    }

    public static string Full(Node value) => value switch
    {
        Scalar scalar => scalar.Text,
        Sequence list => $"[{string.Join(", ", list.Items.Select(Full))}]",
        Mapping mapping => $"{{{string.Join(", ", mapping.Entries.Select(Full))}}}",
        _ => "none",
    };

    private static string Full(Entry entry) => $"{entry.Key}: {Full(entry.Value)}";

    private static string TypeOf(Mapping value) => (value[TypedShape.Type] as Scalar)?.Text ?? "";

    private static HashSet<string> Shared(Mapping[] values)
    {
        HashSet<string> shared = TypeOf(values[0]).Length > 0 ? [.. values[0].Entries.Select(Full)] : [];
        foreach (Mapping value in values)
        {
            shared.IntersectWith(value.Entries.Select(Full));
        }

        return shared;
    }

    private static string Label(Mapping value, HashSet<string> shared)
    {
        string own = string.Join(", ", value.Entries.Select(Full).Where(entry => !shared.Contains(entry)));
        return (TypeOf(value), own) switch
        {
            ("", "") => "{}",
            ("", _) => own,
            (string type, "") => type,
            (string type, _) => $"{type} ({own})",
        };
    }
}
