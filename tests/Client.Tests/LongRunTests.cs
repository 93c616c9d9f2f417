using DoseGrain.Studies;

namespace DoseGrain.Client.Tests;

public sealed class LongRunTests
{
    private const string LookingAhead = """
        doses: {levels: [0, 10, 25, 50, 100, 150]}
        model: {type: emax, ed50: 25, maxEffect: 0.5}
        criterion: {type: effects}
        patients: 120
        stages: [{share: 0.3, doses: [0, 10, 25, 50, 100, 150]}, {repeat: 3}]
        allocation: {type: look-ahead, effectCv: 1}
        test: {trials: 1000000}
        simulation: {trials: 100}
        """;

    [Fact]
    public void A_long_campaign_is_announced_with_the_setting_that_costs_most()
    {
        var study = Study.Parse(LookingAhead, "study.yaml");

        string warning = Assert.Single(LongRun.Warnings(study, workers: 2));

        Assert.Contains("on 2 workers. The setting that costs most is allocation.", warning);
        Assert.Empty(LongRun.Warnings(study, workers: 1000));
    }

    [Fact]
    public void Scenarios_that_differ_only_in_their_truth_count_their_null_trials_once()
    {
        string study = LookingAhead.Replace("1000000", "20000", StringComparison.Ordinal);
        IEnumerable<string> Varying(string path) =>
            LongRun.Warnings(Study.Parse($"{study}\nvary: {{{path}: {{from: 1, to: 2, count: 30}}}}", "s.yaml"), 1);

        Assert.Empty(Varying("simulation.truth.maxEffect"));
        Assert.Contains("over its 30 scenarios", Assert.Single(Varying("allocation.effectCv")));
    }
}
