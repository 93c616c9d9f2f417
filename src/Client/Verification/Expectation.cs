using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DoseGrain.Client;

/// <summary>What a result must hold at a dotted path.</summary>
/// <param name="Rule">
/// <c>is</c>; or <c>near</c> with a tolerance, <c>within</c> or <c>relative</c>; or <c>atLeast</c> and <c>atMost</c>.
/// A null in a list accepts any value. <c>printed</c> is the paper's value, where that is wrong.
/// </param>
internal sealed record Expectation(string Path, JsonObject Rule)
{
    public Finding Judge(ReferenceCase owner, JsonNode result)
    {
        JsonNode? computed = Path.Split('.').Aggregate((JsonNode?)result, Child);
        return new Finding(owner, this, computed, Holds(computed));
    }

    private static JsonNode? Child(JsonNode? node, string key) => node switch
    {
        JsonArray list => list.ElementAtOrDefault(int.Parse(key, CultureInfo.InvariantCulture)),
        JsonObject members => members[key],
        _ => null,
    };

    /// <returns>NaN, which passes no comparison, for anything but a number.</returns>
    private static double Number(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.Number ? (double)node : double.NaN;

    private bool Holds(JsonNode? computed) => (Rule["is"], Rule["near"]) switch
    {
        ({ } exact, _) => JsonNode.DeepEquals(computed, exact),
        (_, { } wanted) => IsNear(computed, wanted),
        _ => Number(computed) >= ((double?)Rule["atLeast"] ?? double.NegativeInfinity)
            && Number(computed) <= ((double?)Rule["atMost"] ?? double.PositiveInfinity),
    };

    private bool IsNear(JsonNode? computed, JsonNode? wanted)
    {
        if (wanted is JsonArray all)
        {
            return computed is JsonArray list && list.Count == all.Count && list.Zip(all, IsNear).All(near => near);
        }

        double tolerance =
            ((double?)Rule["within"] ?? 0) + (((double?)Rule["relative"] ?? 0) * Math.Abs(Number(wanted)));
        return wanted is null
            || JsonNode.DeepEquals(computed, wanted)
            || Math.Abs(Number(computed) - Number(wanted)) <= tolerance;
    }
}

/// <summary>A computed value, and whether it is the expected one.</summary>
internal sealed record Finding(ReferenceCase Case, Expectation Expected, JsonNode? Computed, bool Passed);
