using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace DoseGrain.Studies.Syntax;

internal static class NodeJson
{
    /// <summary>The node as JSON without spaces.</summary>
    public static string ToJson(this Node node)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            Write(writer, node);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static void Write(Utf8JsonWriter writer, Node node)
    {
        switch (node)
        {
            case Scalar { Number: { } number } scalar when double.IsFinite(number):
                writer.WriteRawValue(scalar.Text, skipInputValidation: true);
                break;
            case Scalar { Flag: { } flag }:
                writer.WriteBooleanValue(flag);
                break;
            case Scalar scalar:
                writer.WriteStringValue(scalar.Text);
                break;
            case Sequence sequence:
                writer.WriteStartArray();
                foreach (Node item in sequence.Items)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            case Mapping mapping:
                writer.WriteStartObject();
                foreach (Entry entry in mapping.Entries)
                {
                    writer.WritePropertyName(entry.Key);
                    Write(writer, entry.Value);
                }

                writer.WriteEndObject();
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }
}
