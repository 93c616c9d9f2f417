using System.Globalization;
using System.Text.Json;

namespace DoseGrain.Reports.Json;

/// <summary>The conventions of every document: null for a number that does not exist, "inf" for a dose.</summary>
internal static class JsonOutput
{
    public static void Number(this Utf8JsonWriter json, string name, double value) => json.Raw(name, Spell(value));

    public static void Dose(this Utf8JsonWriter json, string name, double dose) => json.Raw(name, SpellDose(dose));

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> values) =>
        json.Raw(name, Line(values.Select(Spell)));

    public static void Doses(this Utf8JsonWriter json, IEnumerable<double> doses) =>
        json.Raw("doses", Line(doses.Select(SpellDose)));

    public static void Matrix(this Utf8JsonWriter json, string name, IEnumerable<IEnumerable<double>> rows) =>
        json.Raw(name, Line(rows.Select(row => Line(row.Select(Spell)))));

    public static void Words(this Utf8JsonWriter json, string name, IEnumerable<string> words)
    {
        json.WriteStartArray(name);
        foreach (string word in words)
        {
            json.WriteStringValue(word);
        }

        json.WriteEndArray();
    }

    public static void Raw(this Utf8JsonWriter json, string name, string value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value, skipInputValidation: true);
    }

    public static void Members<T>(this Utf8JsonWriter json, Field<T>[] fields, T value)
    {
        foreach (Field<T> field in fields)
        {
            json.Number(field.Name, field.Read(value));
        }
    }

    /// <summary>An object under a name. What does not apply to the study is null here, and is left out.</summary>
    public static void Object<T>(this Utf8JsonWriter json, string name, T? value, Action<T> members)
    {
        if (value is not null)
        {
            json.WriteStartObject(name);
            members(value);
            json.WriteEndObject();
        }
    }

    /// <summary>An object with one member for each pair.</summary>
    public static void Map<T>(
        this Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, T>>? pairs, Action<string, T> member)
    {
        json.Object(name, pairs, all =>
        {
            foreach ((string key, T value) in all)
            {
                member(key, value);
            }
        });
    }

    /// <summary>An object of objects.</summary>
    public static void Named<T>(
        this Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, T>>? pairs, Action<T> members) =>
        json.Map(name, pairs, (key, value) => json.Object(key, value, members));

    /// <summary>An array of objects. Each goes to the stream when it is done, so a long one needs no memory.</summary>
    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> members)
    {
        if (items is null)
        {
            return;
        }

        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private static string Line(IEnumerable<string> values) => $"[{string.Join(", ", values)}]";

    private static string Spell(double value) =>
        double.IsFinite(value) ? (value + 0.0).ToString("R", CultureInfo.InvariantCulture) : "null";

    private static string SpellDose(double dose) => double.IsPositiveInfinity(dose) ? "\"inf\"" : Spell(dose);
}
