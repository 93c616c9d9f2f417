using System.Text.Json;
using System.Text.Json.Serialization;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;

namespace DoseGrain.Grains;

/// <summary>Plans and summaries as they are stored. Every number, NaN and infinity too, comes back the same.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(SimulationResult))]
internal sealed partial class ResultJson : JsonSerializerContext
{
    public static JsonText Write(Plan plan) => new(JsonSerializer.SerializeToUtf8Bytes(plan, Default.Plan));

    public static JsonText Write(SimulationResult result) =>
        new(JsonSerializer.SerializeToUtf8Bytes(result, Default.SimulationResult));

    public static Plan ReadPlan(JsonText json) => JsonSerializer.Deserialize(json.Utf8, Default.Plan)!;

    public static SimulationResult ReadSimulation(JsonText json) =>
        JsonSerializer.Deserialize(json.Utf8, Default.SimulationResult)!;
}
