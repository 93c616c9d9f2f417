using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace DoseGrain.Grains.Interfaces;

/// <summary>A JSON value that is carried and stored as it is, so that only its last reader pays to parse it.</summary>
[GenerateSerializer, Immutable, Alias("json-text"), JsonConverter(typeof(JsonTextConverter))]
public sealed record JsonText([property: Id(0)] byte[] Utf8);

/// <summary>Embeds a <see cref="JsonText"/> in a larger document as a value, not as a string.</summary>
public sealed class JsonTextConverter : JsonConverter<JsonText>
{
    public override JsonText Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var value = JsonDocument.ParseValue(ref reader);
        return new JsonText(JsonMarshal.GetRawUtf8Value(value.RootElement).ToArray());
    }

    public override void Write(Utf8JsonWriter writer, JsonText value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.Utf8, skipInputValidation: true);
}
