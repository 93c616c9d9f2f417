using System.Text.Json;
using System.Text.Json.Nodes;
using DoseGrain.Reports.Files;
using DoseGrain.Studies.Json;

namespace DoseGrain.Silo.Web.Editing;

/// <summary>Changes one value in a study's text, and leaves every other character as it is.</summary>
internal sealed class YamlEdit(string text)
{
    private readonly YamlSpan root = YamlSpan.Of(text);

    /// <summary>A study that begins with a brace is taken for JSON, and stays JSON.</summary>
    private bool IsJson => !root.IsBlock;

    /// <param name="key">Its parent must be a list or a mapping in the text. A new index appends to the list.</param>
    public string Set(StudyKey key, JsonNode value) => root.Find(key.Parent) switch
    {
        null => text,
        var parent when parent.Child(key.Last) is { } child => Replace(parent, child, value),
        { IsBlock: true } parent => AddLine(parent, key.Last, value),
        var parent => AddInBrackets(parent, key.Last, value),
    };

    /// <param name="key">Must not be its parent's only child.</param>
    public string Remove(StudyKey key)
    {
        if (root.Find(key.Parent) is not { Children.Count: > 1 } parent || parent.Child(key.Last) is not { } child)
        {
            return text;
        }

        int start = parent is { IsBlock: true, IsList: true } ? Dash(child) : child.Start;
        if (parent.IsBlock && text.AsSpan(LineStart(start)..start).IsWhiteSpace())
        {
            return Splice(LineStart(start), Math.Min(LineEnd(child.Value.End) + 1, text.Length), "");
        }

        return parent.Children.FirstOrDefault(other => other.Start > child.Start) is { } next
            ? Splice(child.Start, next.Start, "")
            : Splice(parent.Children[^2].Value.End, child.Value.End, "");
    }

    private string Replace(YamlSpan parent, YamlChild child, JsonNode value)
    {
        YamlSpan old = child.Value;
        if (parent.IsList || (!old.IsBlock && old.End > old.Start))
        {
            return Splice(old.Start, old.End, Written(value));
        }

        int afterColon = text.IndexOf(':', child.KeyEnd) + 1;
        return Splice(afterColon, Math.Max(old.End, afterColon), $" {Written(value)}");
    }

    private string AddLine(YamlSpan parent, string step, JsonNode value)
    {
        int first = parent.IsList ? Dash(parent.Children[0]) : parent.Children[0].Start;
        string indent = new(' ', first - LineStart(first));
        string line = (parent.IsList, value) switch
        {
            (true, _) => $"- {Written(value)}",
            (_, JsonObject { Count: > 0 } keys) when indent.Length == 0 =>
                $"{Written(step)}:{string.Concat(keys.Select(each => $"\n  {Entry(each.Key, each.Value!)}"))}",
            _ => Entry(step, value),
        };
        int end = LineEnd(parent.End);
        return Splice(end, end, $"\n{indent}{line}");
    }

    private string AddInBrackets(YamlSpan parent, string step, JsonNode value)
    {
        string added = parent.IsList ? Written(value) : Entry(step, value);
        return parent.Children is [.., var last]
            ? Splice(last.Value.End, last.Value.End, $", {added}")
            : Splice(parent.End - 1, parent.End - 1, added);
    }

    /// <summary>Comments in the stretch that is replaced move to lines of their own, just above it.</summary>
    private string Splice(int start, int end, string replacement)
    {
        int line = LineStart(start);
        string indent = new(' ', text.Length - line - text.AsSpan(line).TrimStart(' ').Length);
        string comments = string.Concat(YamlSpan.Comments(text, start, end).Select(each => $"{indent}{each}\n"));
        return text[..line] + comments + text[line..start] + replacement + text[end..];
    }

    private string Entry(string key, JsonNode value) => $"{Written(key)}: {Written(value)}";

    private string Written(JsonNode value) =>
        IsJson ? value.ToJsonString(ResultContract.Compact) : StudyYaml.Flow(JsonElement.Parse(value.ToJsonString()));

    private int Dash(YamlChild item) => text.LastIndexOf('-', item.Start - 1);

    private int LineStart(int index) => text.AsSpan(0, index).LastIndexOf('\n') + 1;

    private int LineEnd(int index) => text.IndexOf('\n', index) is >= 0 and int end ? end : text.Length;
}
