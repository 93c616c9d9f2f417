using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using DoseGrain.Studies.Stress;

namespace DoseGrain.Grains;

/// <summary>
/// A hash of the keys that decide a scenario's null distributions. Scenarios with the same hash share one calibration.
/// </summary>
internal static class ProtocolHash
{
    private const int Length = 32;

    // Every other key is hashed. A key that is missing from these lists costs null trials, and never a wrong number.
    private static readonly string[] IgnoredKeys =
        ["name", "simulation", "data", "standardError", "optimize", StressedProtocol.Key];

    private static readonly string[] IgnoredFitKeys = ["intervals", "level"];

    /// <param name="scenario">The scenario's canonical JSON.</param>
    /// <returns>Null unless the scenario asks for a calibrated test.</returns>
    public static string? Of(string scenario)
    {
        JsonObject protocol = JsonNode.Parse(scenario)!.AsObject();
        if ((string?)protocol["test"]?["method"] != "calibrated")
        {
            return null;
        }

        bool statesSampleSize = StatesSampleSize(protocol);
        if (statesSampleSize)
        {
            Remove(protocol["test"], ["power", "powerOf"]);
        }

        // The dropout is part of the protocol where the sample size follows from it, or where the plan allows for it.
        if (!statesSampleSize || PlanAllowsForDropout(protocol))
        {
            protocol["dropout"] = protocol["simulation"]?["dropout"]?.DeepClone();
        }

        // With arms, a compared design can have a calibrated test of its own, and its place in the list numbers it.
        if (protocol["arms"] is null)
        {
            protocol.Remove("compare");
        }

        // Null trials never stop for futility, so that the level holds if a stop is overruled.
        Remove(protocol["test"], ["futility"]);

        // Of a decision they keep only the rule that closes arms, and only that rule reads the prior.
        Remove(protocol["decision"], ["minimum", "target", "go", "stop", "dose", "early"]);
        Remove(protocol, protocol["decision"]?["drop"] is null ? ["decision", "prior"] : []);
        Remove(protocol, IgnoredKeys);
        Remove(protocol["fit"], IgnoredFitKeys);
        if (protocol["fit"] is JsonObject { Count: 0 })
        {
            protocol.Remove("fit");
        }

        RemoveNames(protocol["candidates"]);
        RemoveNames(protocol["robust"]?["candidates"]);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(protocol.ToJsonString())))[..Length];
    }

    private static bool StatesSampleSize(JsonObject scenario) => scenario["patients"] is not null
        || (scenario["stages"] is JsonArray { Count: > 0 } stages && stages.All(one => one?["patients"] is not null));

    private static bool PlanAllowsForDropout(JsonObject scenario) =>
        scenario["visits"] is not null || (string?)scenario["fit"]?["missing"] == "nonResponder";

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
