using System.Text;
using System.Text.Json;

namespace DoseGrain.Studies.Syntax;

/// <summary>Reads JSON, with comments and trailing commas, into nodes.</summary>
internal ref struct JsonSyntax(byte[] bytes, TreeGuard guard)
{
    private Utf8JsonReader reader = new(
        bytes,
        new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });

    private int counted;
    private int line = 1;

    /// <exception cref="JsonException">The text is no JSON.</exception>
    public static Node Parse(string text, TreeGuard guard)
    {
        var syntax = new JsonSyntax(Encoding.UTF8.GetBytes(text), guard);
        syntax.Advance();
        Node root = syntax.Value();
        syntax.Advance();
        return root;
    }

    private JsonTokenType Advance()
    {
        reader.Read();
        int start = Math.Max((int)reader.TokenStartIndex, counted);
        line += bytes.AsSpan(counted..start).Count((byte)'\n');
        counted = start;
        return reader.TokenType;
    }

    private Node Value()
    {
        guard.CheckDepth(reader.CurrentDepth, line);
        return reader.TokenType switch
        {
            JsonTokenType.StartObject => Object(line),
            JsonTokenType.StartArray => Array(line),
            JsonTokenType.Null => new NullNode(line),
            JsonTokenType.String => new Scalar(line, Text()),
            _ => new Scalar(line, Encoding.UTF8.GetString(reader.ValueSpan)),
        };
    }

    private Mapping Object(int start)
    {
        var entries = new List<Entry>();
        while (Advance() != JsonTokenType.EndObject)
        {
            (string key, int keyLine) = (Text(), line);
            Advance();
            entries.Add(new Entry(key, keyLine, Value()));
        }

        return guard.Mapping(start, entries);
    }

    private Sequence Array(int start)
    {
        var items = new List<Node>();
        while (Advance() != JsonTokenType.EndArray)
        {
            items.Add(Value());
        }

        return new Sequence(start, items);
    }

    private string Text()
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw guard.Fault(line, "A \\u escape stands for no character.", "Write the character itself.");
        }
    }
}
