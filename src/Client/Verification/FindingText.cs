using System.Text.Json.Nodes;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>A finding's values in words, for the terminal and the page alike.</summary>
internal static class FindingText
{
    /// <summary>Enough to show a difference as small as the finest tolerance.</summary>
    private const int Digits = 8;

    public static string Computed(Finding finding) => Spell(finding.Computed);

    public static string Reference(Finding finding) => finding.Expected.Rule switch
    {
        var rule when (rule["is"] ?? rule["near"]) is { } value => Spell(value),
        var rule when rule["atMost"] is null => $"at least {Spell(rule["atLeast"])}",
        var rule when rule["atLeast"] is null => $"at most {Spell(rule["atMost"])}",
        var rule => $"{Spell(rule["atLeast"])} to {Spell(rule["atMost"])}",
    };

    public static string Tolerance(Finding finding) => finding.Expected.Rule switch
    {
        var rule when rule["near"] is null => rule["is"] is null ? "the range" : "none",
        var rule => (rule["within"], rule["relative"]) switch
        {
            (null, null) => "none",
            ({ } within, null) => Spell(within),
            (null, { } share) => $"{Spell(share)} of it",
            var (within, share) => $"{Spell(within)} + {Spell(share)} of it",
        },
    };

    /// <summary>The value in the publication, where that is wrong; otherwise empty.</summary>
    public static string Printed(Finding finding) => finding.Expected.Rule["printed"] is { } value ? Spell(value) : "";

    public static string Agrees(Finding finding) => finding.Passed ? "yes" : "NO";

    private static string Spell(JsonNode? node) => node switch
    {
        JsonArray list => string.Join(", ", list.Select(Spell)),
        JsonValue value => value.TryGetValue(out double number) ? Number(number, Digits) : value.ToString(),
        _ => Missing,
    };
}
