using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>What a user has typed in a field, as a value of the study. An empty field gives null.</summary>
internal static partial class Typed
{
    public static JsonNode? Text(string typed) => typed.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>Anything but a plain number, such as 0,5, stays text. The study's check names its fault.</summary>
    public static JsonNode? Number(string typed) =>
        long.TryParse(typed, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole) ? whole
        : double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
            ? JsonValue.Create(x)
            : Text(typed);

    /// <summary>A comma between two digits may be a decimal mark, so it does not end a number.</summary>
    public static JsonNode? Numbers(string typed) =>
        Separator().Split(typed).Select(Number).OfType<JsonNode>().ToArray() is { Length: > 0 } numbers
            ? new JsonArray(numbers)
            : null;

    /// <summary>A choice from a list, which is written as a number only if that keeps its spelling.</summary>
    public static JsonNode Choice(string chosen) =>
        Number(chosen) is { } number && number.ToJsonString() == chosen ? number : chosen;

    [GeneratedRegex(@"[\s;]+|,(?![\d.])")]
    private static partial Regex Separator();
}
