using System.Text.Json;
using System.Text.Json.Serialization;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Grains;

/// <summary>
/// Plans and summaries as they are stored: every public property, with every number, NaN and infinity too, coming back
/// the same. A property that an older store lacks keeps its initial value. Generated contracts would reset it.
/// </summary>
internal static class ResultJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static JsonText Write(Plan plan) => new(JsonSerializer.SerializeToUtf8Bytes(plan, Options));

    public static JsonText Write(SimulationResult result) => new(JsonSerializer.SerializeToUtf8Bytes(result, Options));

    public static JsonText Write(SearchResult result) => new(JsonSerializer.SerializeToUtf8Bytes(result, Options));

    public static SearchResult ReadSearch(JsonText json) =>
        JsonSerializer.Deserialize<SearchResult>(json.Utf8, Options)!;

    public static Plan ReadPlan(JsonText json) => JsonSerializer.Deserialize<Plan>(json.Utf8, Options)!;

    public static SimulationResult ReadSimulation(JsonText json) =>
        JsonSerializer.Deserialize<SimulationResult>(json.Utf8, Options)!;
}
