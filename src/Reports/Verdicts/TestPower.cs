using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Verdicts;

/// <summary>The power of the study's test, under a truth with an effect that it looks for.</summary>
internal sealed class TestPower : RateMetric
{
    public const string Key = "rejected";

    private readonly string name;

    private TestPower(string name) => this.name = name;

    public static TestPower Instance { get; } = new("power");

    /// <summary>The rejection rate among truths that are drawn from the prior, of which some have no benefit.</summary>
    public static TestPower Assurance { get; } = new("assurance");

    public override string Aim => name;

    public override string Measure => name;

    public override string Quantity => name;

    public override string ChartTitle => "Rejection rate";

    public static bool Exists(StrategyResult result) => result.Test is { FlatTruth: false, HarmfulTruth: false };

    /// <summary>What a test's rejection rate is called under its truth.</summary>
    public static string NameOf(SimulatedTest test) =>
        test.FlatTruth ? "Type I error" : test.HarmfulTruth ? "False claims of benefit" : "Power";

    public override string Claim(string score) => $"has {(this == Assurance ? "an" : "a")} {name} of {score}";

    public override Measured Score(StrategyResult result) => Measured.Of(result.Measures[Key]);

    public override long Count(StrategyResult result) => result.Measures[Key].Count;
}
