using DoseGrain.Silo.Web.Pages;
using DoseGrain.Studies;

namespace DoseGrain.Cluster.Tests;

public sealed class LongRunTests
{
    private const string LookingAhead = """
        doses: {levels: [0, 10, 25, 50, 100, 150]}
        model: {type: emax, ed50: 25, maxEffect: 0.5}
        criterion: {type: effects}
        patients: 120
        stages: [{share: 0.3, doses: [0, 10, 25, 50, 100, 150]}, {repeat: 3}]
        allocation: {type: look-ahead, effectCv: 1}
        test: {trials: 5000000}
        simulation: {trials: 100}
        """;

    [Fact]
    public async Task A_long_campaign_is_announced_with_the_setting_that_costs_most()
    {
        var time = CampaignTime.Of(Study.Parse(LookingAhead, "study.yaml"));

        string warning = Assert.Single(await WarningsAsync(time, workers: 2));

        Assert.Contains("on 2 workers. The setting that costs most is allocation.", warning);
        Assert.Empty(await WarningsAsync(time, workers: 1000));
    }

    /// <summary>A trial with these three candidates takes over ten times as long as one with a single curve.</summary>
    [Theory]
    [InlineData("{model: {type: emax, ed50: 2, maxEffect: 2}}", false)]
    [InlineData(
        "{model: {type: quadratic, peak: 10, maxEffect: 2}}, {model: {type: linear, maxEffect: 2}}, "
        + "{model: {type: beta, delta1: 1, delta2: 1, scale: 20, maxEffect: 2}}",
        true)]
    public async Task The_time_of_looking_ahead_grows_with_the_candidates(string candidates, bool announced)
    {
        string study = $$"""
            doses: {levels: [0, 2, 4, 8, 16]}
            response: {sd: 2}
            candidates: [{{candidates}}]
            criterion: {type: effects}
            patients: 40
            stages: [{share: 0.3, doses: [0, 2, 4, 8, 16]}, {repeat: 3}]
            allocation: {type: look-ahead, effectCv: 2}
            test: {alpha: 0.025}
            simulation: {trials: 40}
            """;

        string[] warnings = await WarningsAsync(CampaignTime.Of(Study.Parse(study, "study.yaml")), workers: 1);

        Assert.Equal(announced ? 1 : 0, warnings.Length);
    }

    [Fact]
    public async Task A_stress_test_and_a_search_are_announced_too()
    {
        var study = Study.Parse(
            LookingAhead + "\noptimize: {maximize: rejected, choose: {stages.0.share: [0.3, 0.5]}}", "study.yaml");

        Assert.Contains("scenarios.", Assert.Single(await WarningsAsync(CampaignTime.Of(new StressTest(study)), 1)));
        Assert.Contains("up to", Assert.Single(await WarningsAsync(CampaignTime.Of(new Search(study)), 1)));
    }

    [Fact]
    public async Task Scenarios_that_differ_only_in_their_truth_count_their_null_trials_once()
    {
        string study = LookingAhead.Replace("5000000", "100000", StringComparison.Ordinal);
        Task<string[]> VaryingAsync(string path) => WarningsAsync(
            CampaignTime.Of(Study.Parse($"{study}\nvary: {{{path}: {{from: 1, to: 2, count: 30}}}}", "s.yaml")), 1);

        Assert.Empty(await VaryingAsync("simulation.truth.maxEffect"));
        Assert.Contains("over its 30 scenarios", Assert.Single(await VaryingAsync("allocation.effectCv")));
    }

    [Fact]
    public void Progress_foresees_the_null_trials_of_the_protocols_that_a_sweep_has_not_reached()
    {
        var record = new CampaignRecord
        {
            Name = "sweep",
            EngineVersion = "1",
            State = CampaignState.Running,
            Submitted = DateTimeOffset.UnixEpoch,
            Scenarios = 20,
            Trials = 20 * 100,
            Counts = ScenarioCounts.Empty,
            Calibrations = CalibrationCounts.Empty with { Protocols = 10 },
        };
        var progress = new CampaignProgress(record, since: 0);
        _ = progress.TakeNext();

        progress.Report("first/0", new CalibrationProgress(1000, 5000));
        progress.Report("first/1", new CalibrationProgress(0, 5000));

        CampaignRecord now = progress.Snapshot();
        Assert.Equal((1000, 2000 + (10 * 2 * 5000)), (now.WorkDone, now.Work));
    }

    private static Task<string[]> WarningsAsync(CampaignTime time, int workers) =>
        LongRun.WarningsAsync(time, () => Task.FromResult(workers));
}
