using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>A finite number or, where <paramref name="infinite"/> allows it, <c>inf</c>.</summary>
internal sealed partial class NumberShape(bool infinite = false) : Shape
{
    private const int ItemsInHint = 8;

    public override Node Read(Node node, Reading reading)
    {
        double number = Parse(node, "a number");
        return double.IsFinite(number) || (infinite && number > 0)
            ? Scalar.Of(node.Line, number)
            : throw Mismatch(node, "a finite number", "Give an ordinary number.");
    }

    public override JsonObject Schema(JsonObject definitions) => infinite
        ? new JsonObject { ["anyOf"] = new JsonArray(Finite(), new JsonObject { ["enum"] = Words(["inf"]) }) }
        : Finite();

    /// <summary>
    /// The text of a number without what YAML and word processors add: underscores and typographic minus.
    /// </summary>
    public static string Digits(string text) =>
        text.Trim().Replace("_", "", StringComparison.Ordinal).Replace('\u2212', '-').Replace('\u2013', '-');

    public static double Parse(Node node, string wanted)
    {
        if (node is not Scalar scalar)
        {
            throw Mismatch(node, wanted, "Give one number here; to try several, list them under vary.");
        }

        string text = Digits(scalar.Text);
        if (text.TrimStart('+', '-') is ['0', >= '0' and <= '9', ..])
        {
            // In a list, 1,000 reads as 1 and 000, and 0,05 as 0 and 05.
            throw new InvalidScenarioException(
                "",
                $"The number {Suggestion.Quote(text)} starts with a needless 0.",
                "Write numbers with a decimal point, and without leading zeros or thousands separators.");
        }

        if (text.TrimStart('+', '.').ToLowerInvariant() is "inf" or "infinity" or "\u221E")
        {
            return double.PositiveInfinity;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw Mismatch(node, wanted, Remedy(text));
    }

    private static JsonObject Finite() => new() { ["type"] = "number" };

    private static string Remedy(string text) => text switch
    {
        [.., '%'] => "Give a fraction, such as 0.4 for 40%.",
        _ when ListWithoutBrackets().Match(text) is { Success: true } list =>
            $"If these are several values, put the list in brackets, as in [{FirstItems(list)}].",
        _ when text.Contains(',', StringComparison.Ordinal) =>
            "Write numbers with a decimal point, and without thousands separators. A list needs brackets: [1, 2].",
        _ => "Write a plain number such as 25, 0.4 or 1e-3, without a unit.",
    };

    private static string FirstItems(Match list) =>
        string.Join(", ", list.Groups["item"].Captures.Take(ItemsInHint).Select(item => item.Value))
        + (list.Groups["item"].Captures.Count > ItemsInHint ? ", ..." : "");

    /// <summary>Numbers with a space between them, or in R's c(...). Neither 1,5 nor 10 000 is a list.</summary>
    [GeneratedRegex("""
        \A(?!\d{1,3}(\ \d{3})+\z)(?=c?\(|.*\s)(c?\()?
        (?<item>-?[\d.]{1,20})([,;\s]+(?<item>-?[\d.]{1,20}))+\)?\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ListWithoutBrackets();
}
