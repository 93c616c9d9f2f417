namespace DoseGrain.Statistics.Tests;

public sealed class FallbackCauseTests
{
    private static readonly double[] Rising = [0, 0.02, 0.04, 0.05, 0.06, 0.07];

    [Theory]
    [InlineData("few doses", "needs outcomes at 3 doses, and has 2")]
    [InlineData("separated", "separated")]
    [InlineData("short", "does not reach the effect delta")]
    [InlineData("short candidates", "does not reach the effect delta")]
    [InlineData("harm", "opposite to the benefit")]
    [InlineData("flat", "flat")]
    public void An_interim_names_the_cause_of_its_fallback(string kind, string cause)
    {
        Scenario med = Anxiety with { Criterion = new MedCriterion(0.2), Patients = 300, Stages = TwoStages };
        Robustness candidates = Candidates(RobustMethod.Bayesian, med.Model, CurveOf("linear", 0, 0.003));
        Scenario binary = med with { Model = CurveOf("linear", -1, 0.01), Response = new BinaryResponse() };
        (Scenario study, double[] means) = kind switch
        {
            "few doses" => (med, [0, 0.3]),
            "separated" => (binary, [0, 0, 0, 1, 1, 1]),
            "short" => (med, Rising),
            "short candidates" => (med with { Robust = candidates }, Rising),
            "harm" => (med with { Benefit = Benefit.Higher }, [.. Rising.Select(mean => -10 * mean)]),
            _ => (med with { Criterion = new EdpCriterion([0.5]) }, (double[])[1, 1, 1, 1, 1, 1]),
        };

        InterimResult interim = Analysis.Interim(study, Groups(SixDoses[..means.Length], means, size: 20, sd: 0.1));

        Assert.True(interim.FallbackUsed);
        string warning = interim.Warnings.Single(text => text.StartsWith("The fallback", StringComparison.Ordinal));
        Assert.Contains(cause, warning, StringComparison.Ordinal);
    }
}
