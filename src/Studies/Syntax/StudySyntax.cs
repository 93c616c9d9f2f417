using System.Text.Json;

namespace DoseGrain.Studies.Syntax;

internal static class StudySyntax
{
    /// <summary>Reads a study's text as JSON if it is that, and otherwise as YAML.</summary>
    public static Mapping Parse(string text, string source)
    {
        var guard = new TreeGuard(source);
        return Tree(text.ReplaceCarriageReturns(), source, guard) switch
        {
            Mapping { Entries.Count: > 0 } study => study,
            Mapping => throw guard.Fault(0, "The study is empty.", "Start from an example: dosegrain init."),
            Node other => throw guard.Fault(
                other.Line,
                "This is not a study.",
                "A study has keys such as doses, model and criterion, each followed by a colon and a space."),
        };
    }

    private static string ReplaceCarriageReturns(this string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    private static Node Tree(string text, string source, TreeGuard guard)
    {
        // Text copied from a web page or a word processor has no-break spaces where YAML and JSON need plain ones.
        text = text.Replace('\u00A0', ' ');
        try
        {
            bool braced = text.AsSpan().TrimStart() is ['{' or '/', ..];
            return braced ? JsonSyntax.Parse(text, guard) : YamlSyntax.Parse(text, guard);
        }
        catch (JsonException fault)
        {
            return NearlyJson(text, source, guard, fault);
        }
    }

    /// <summary>
    /// YAML in flow style starts with a brace too, and takes the NaN and Infinity that Python writes.
    /// </summary>
    private static Node NearlyJson(string text, string source, TreeGuard guard, JsonException fault)
    {
        try
        {
            return YamlSyntax.Parse(text, guard);
        }
        catch (StudyException) when (source.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw guard.Fault(
                (int)(fault.LineNumber ?? 0) + 1,
                $"This is not valid JSON. {fault.Message.Split(" LineNumber:")[0]}",
                "Check the brackets, commas and double quotes on this line and the one before.");
        }
    }
}
