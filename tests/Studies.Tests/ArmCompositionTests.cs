using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

/// <summary>Arms, outcomes and stages compose, and real data get the very rule that was simulated.</summary>
public sealed class ArmCompositionTests
{
    private const string Med = "criterion: {type: med, delta: 0.15}";

    /// <summary>Every pair of parts occurs in some row.</summary>
    public static IEnumerable<object[]> Combinations =>
        from outcome in ArmStudies.Outcomes.Keys.Index()
        from stages in ArmStudies.Stages.Keys.Index()
        let arms = ArmStudies.Arms.Keys.ElementAt((outcome.Index + stages.Index) % ArmStudies.Arms.Count)
        select new object[] { arms, outcome.Item, stages.Item };

    [Theory]
    [MemberData(nameof(Combinations))]
    [Trait("Category", "Slow")]
    public void A_simulated_trial_sent_as_a_file_gets_the_same_allocations_and_test(
        string arms, string outcome, string stages)
    {
        Study study = ArmStudies.Of(arms, outcome, stages, Med);
        Scenario design = study.Design;
        TrialReplay trial = study.SimulatorAt(0).Replay(3).Single(one => one.Strategy == StrategyNames.Trial);

        Assert.True(Planner.Plan(design).Optimal!.Certificate.Certified);
        for (int s = 1; s < trial.Stages.Count; s++)
        {
            InterimResult interim = Analysis.Interim(design, ArmStudies.ThroughAFile(design, trial.Stages[s - 1].Data));
            Assert.Equal(trial.Stages[s].Design.Patients, interim.Design.Patients);
            Assert.True(interim.Certificate.Certified || !design.Adapts);
        }

        FitResult fit = Analysis.Fit(design, ArmStudies.ThroughAFile(design, trial.Data));
        Assert.Equal(trial.Fit.Test!.Statistic, fit.Test!.Statistic, 1e-6);
        Assert.Equal(trial.Fit.Test.P, fit.Test.P, 1e-4);
        Assert.Equal(design.TrialArms.Select(arm => arm.Name), fit.Arms!.Select(arm => arm.Name));
        Assert.Equal(420, fit.Arms!.Sum(arm => arm.Patients));
        Assert.All(fit.Targets, target => Assert.Equal(trial.Fit.Targets[target.Key].Value, target.Value.Value, 0.01));
    }

    [Theory]
    [InlineData("doses", "normal", "three")]
    [InlineData("doses", "by arm", "adaptive")]
    [InlineData("comparator", "normal", "new ratios")]
    [InlineData("regimens", "normal", "three")]
    [Trait("Category", "Slow")]
    public void A_constant_added_to_any_stage_changes_no_allocation_and_no_p_value(
        string arms, string outcome, string stages)
    {
        Study study = ArmStudies.Of(arms, outcome, stages, Med);
        Scenario design = study.Design;
        Simulator simulator = study.SimulatorAt(0);
        var random = new Random(26);
        for (int number = 0; number < 4; number++)
        {
            TrialReplay trial = simulator.Replay(number).Single(one => one.Strategy == StrategyNames.Trial);
            double[] shifts = [.. trial.Stages.Select(_ => (10 * random.NextDouble()) - 5)];

            for (int s = 1; s < trial.Stages.Count; s++)
            {
                TrialData soFar = ArmStudies.ThroughAFile(design, trial.Stages[s - 1].Data, shifts);
                Assert.Equal(trial.Stages[s].Design.Patients, Analysis.Interim(design, soFar).Design.Patients);
            }

            TestResult test = Analysis.Fit(design, ArmStudies.ThroughAFile(design, trial.Data, shifts)).Test!;
            Assert.Equal(trial.Fit.Test!.Statistic, test.Statistic, 1e-8);
            Assert.Equal(trial.Fit.Test.P, test.P, 1e-6);
        }
    }

    [Theory]
    [InlineData("comparator", "normal")]
    [InlineData("regimens", "binary")]
    public void An_adaptive_stage_keeps_the_shares_of_the_control_and_the_comparator(string arms, string outcome)
    {
        Simulator simulator = ArmStudies.Of(arms, outcome, "adaptive", Med).SimulatorAt(0);

        Design[] stages =
            [.. Enumerable.Range(0, 8).Select(number => simulator.Replay(number, tested: false)[0].Stages[1].Design)];

        int Patients(Design stage, string arm) => stage.Patients![stage.Arms!.ToList().IndexOf(arm)];
        Assert.All(stages, stage => Assert.Equal((60, 30), (Patients(stage, "Placebo"), Patients(stage, "Active"))));
        Assert.True(stages.DistinctBy(stage => string.Join(' ', stage.Patients!)).Count() > 1);
    }

    [Fact]
    public void A_plan_and_a_simulation_measure_efficiency_against_the_same_best_design()
    {
        Study study = ArmStudies.Of("comparator", "normal", "adaptive", Med, "simulation: {trials: 8}");

        double simulated = study.SimulatorAt(0).Run().Strategies[StrategyNames.NoLook].Efficiency.Mean;

        Assert.Equal(Planner.Plan(study.Design).Optimal!.TrialEfficiency, simulated, 1e-5);
    }

    [Theory]
    [InlineData("doses", "normal", "errors: {type: t, df: 4}")]
    [InlineData("comparator", "by arm", "sdByArm: [1, 1, 1.2, 1.4, 1.6, 2]")]
    [InlineData("regimens", "binary", "")]
    [InlineData("comparator", "counts", "")]
    [Trait("Category", "Slow")]
    public void Drift_dropout_and_a_calendar_compose_and_leave_the_level_about_right(
        string arms, string outcome, string errors)
    {
        const int trials = 1500;
        Study study = ArmStudies.Of(
            arms,
            outcome,
            "adaptive",
            "accrual: {rate: 10, followUp: 4}",
            $"simulation: {{trials: {trials}, truth: flat, dropout: 0.1, strategies: [trial], response: {{{errors}}},",
            "  drift: {byStage: [0, -0.5], overEnrolment: -0.2}}");

        StrategyResult trial = study.SimulatorAt(0).Run().Strategies[StrategyNames.Trial];

        // The 2,000 null trials leave an error in the level too.
        double error = Math.Sqrt(0.025 * 0.975 * ((1.0 / trials) + (1.0 / 2000)));
        Assert.Equal(0.025, trial.Measures["rejected"].Value, 3 * error);
        Assert.Equal(420, trial.Allocation.Patients.Sum(), 1e-9);
    }
}
