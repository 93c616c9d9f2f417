using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace DoseGrain.Grains;

/// <summary>Names what decides a scenario's null laws, so that scenarios which agree on it can share them.</summary>
internal static class ProtocolHash
{
    private const int Length = 32;

    // Every other key counts. One that is missing from these lists costs null trials, and never a wrong number.
    private static readonly string[] IdleKeys = ["name", "simulation", "compare", "data", "standardError", "optimize"];

    /// <summary>Null trials never stop for futility, so that the level holds if a stop is overruled.</summary>
    private static readonly string[] IdleTestKeys = ["power", "powerOf", "futility"];

    private static readonly string[] IdleFitKeys = ["intervals", "level"];

    /// <param name="scenario">Its canonical JSON.</param>
    /// <returns>Null unless the scenario asks for a calibrated test.</returns>
    public static string? Of(string scenario)
    {
        JsonObject protocol = JsonNode.Parse(scenario)!.AsObject();
        if ((string?)protocol["test"]?["method"] != "calibrated")
        {
            return null;
        }

        Remove(protocol, IdleKeys);
        Remove(protocol["test"], IdleTestKeys);
        Remove(protocol["fit"], IdleFitKeys);
        if (protocol["fit"] is JsonObject { Count: 0 })
        {
            protocol.Remove("fit");
        }

        RemoveNames(protocol["candidates"]);
        RemoveNames(protocol["robust"]?["candidates"]);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(protocol.ToJsonString())))[..Length];
    }

    private static void RemoveNames(JsonNode? candidates)
    {
        foreach (JsonNode? candidate in candidates?.AsArray() ?? [])
        {
            Remove(candidate, ["name"]);
        }
    }

    private static void Remove(JsonNode? section, string[] keys) =>
        Array.ForEach(keys, key => section?.AsObject().Remove(key));
}
