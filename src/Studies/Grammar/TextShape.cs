using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;
using static System.FormattableString;

namespace DoseGrain.Studies.Grammar;

/// <summary>Any text up to a length, or one of some fixed words.</summary>
internal sealed class TextShape(IReadOnlyList<string>? choices = null, int longest = StudyLimits.NameLength) : Shape
{
    public override Node Read(Node node, Reading reading)
    {
        if (node is Mapping { Entries.Count: 0 } && choices is null)
        {
            return new Scalar(node.Line, "");
        }

        if (node is not Scalar scalar)
        {
            string remedy = choices is null ? "Put the text in quotes." : Suggestion.Remedy("", choices);
            throw Mismatch(node, choices is null ? "text" : "a word", remedy);
        }

        string text = scalar.Text.Trim();
        if (choices is not null && !choices.Contains(text))
        {
            string problem = $"{Suggestion.Quote(text)} is not known here.";
            throw new InvalidScenarioException("", problem, Suggestion.Remedy(text, choices));
        }

        return text.Length <= longest
            ? new Scalar(node.Line, text)
            : throw new InvalidScenarioException(
                "",
                Invariant($"The text has {text.Length} characters."),
                Invariant($"Use at most {longest}."));
    }

    public override JsonObject Schema(JsonObject definitions) => choices is null
        ? new JsonObject { ["type"] = "string", ["maxLength"] = longest }
        : new JsonObject { ["enum"] = Words(choices) };
}
