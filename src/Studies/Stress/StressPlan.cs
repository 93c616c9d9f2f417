using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace DoseGrain.Studies.Stress;

/// <summary>
/// What a stress test simulates. It is stored with the campaign, so that a release with other conditions still labels
/// the stored results rightly.
/// </summary>
/// <param name="Patients">The trial's size, which no departure changes.</param>
/// <param name="Trials">The simulated trials of each scenario.</param>
/// <param name="NotTried">A sentence for each usual departure that could not be simulated for this study.</param>
internal sealed record StressPlan(
    int Patients,
    long Trials,
    IReadOnlyList<StressScenario> Scenarios,
    IReadOnlyList<string> NotTried)
{
    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);

    public static StressPlan Read(JsonElement json) => json.Deserialize<StressPlan>(JsonSerializerOptions.Web)!;
}

/// <summary>One condition under one true curve.</summary>
/// <param name="Departure">One of the keys of <see cref="Studies.Departure"/>.</param>
/// <param name="Condition">The departure in words, such as "SD 1.5, not 1".</param>
/// <param name="Truth">The name of the true curve.</param>
/// <param name="IsFlat">Whether the drug has no effect, so that every rejection is a type I error.</param>
/// <param name="Simulation">The keys under <c>simulation</c> that state the condition and the truth.</param>
/// <param name="Pace">The true rate of enrolment, as a multiple of the planned rate.</param>
internal sealed record StressScenario(
    string Departure,
    string Condition,
    string Truth,
    bool IsFlat,
    JsonObject Simulation,
    double Pace)
{
    /// <summary>
    /// Whether this flat scenario is only for the chance of a false go. It keeps the rules that can end a trial, which
    /// its twin for the type I error leaves out.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool KeepsStops { get; init; }
}
