using MathNet.Numerics.Statistics;
using static DoseGrain.Statistics.Tests.VisitStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>Interims of trials with visits, and those that are timed by completers.</summary>
public sealed class VisitInterimTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_interim_timed_by_completers_sees_them_and_finds_others_under_way(bool hasVisits)
    {
        Scenario study = WithLook.Simulating(simulation => simulation with { Dropout = 0 }) with
        {
            Visits = hasVisits ? FourVisits : null,
            Response = hasVisits ? Fixed.Response : new BinaryResponse(),
            Accrual = Accrual.Steady(4, followUp: 12),
        };

        (double AtInterim, double First, int AtEnd, double Enrolled)[] trials =
        [
            .. from trial in study.Conducted(2000)
               let data = trial.Data
               let seen = trial.Timeline.OutcomesAtInterim
               select (seen, data[0].Enrolled.Total, data.Pooled.Patients, data.Pooled.Enrolled.Total),
        ];

        // Those under way are the arrivals of 12 weeks, a Poisson count with the mean 48.
        Assert.All(trials, trial => Assert.Equal([60, trial.Enrolled], [trial.AtInterim, trial.AtEnd]));
        Assert.All(trials, trial => Assert.Contains(trial.Enrolled, (double[])[trial.First, 160]));
        Assert.Equal(108, trials.Select(trial => trial.First).Mean(), 0.6);
        Assert.Equal(48, trials.Select(trial => trial.First).Variance(), 6.0);
    }

    [Fact]
    public void An_interim_after_the_last_patient_places_nobody_and_the_trial_keeps_its_test()
    {
        Scenario study = VisitSimulationTests.ByName["adaptive"] with { Accrual = Accrual.Steady(50) };

        TrialReplay replay = new Simulator(study).Replay(0)[0];
        TrialData file = TrialVisits.OfStages([replay.Data.Visits!]);
        InterimResult interim = Analysis.Interim(study, replay.Stages[0].Data);

        Assert.Contains(study.Validate(), warning => warning.StartsWith("Enrolment is expected to be over", default));
        Assert.Equal((0, 160), (interim.Design.Patients!.Sum(), interim.Overall.Patients!.Sum()));
        Assert.InRange(interim.Futility!.Predictive, 0, 1);
        Assert.Equal(replay.Fit.Test!.P, Analysis.Fit(study, file).Test!.P, 1e-9);
        Assert.Contains(
            Analysis.Fit(study, file).Warnings, warning => warning.StartsWith("Stage 1 has too few", default));
    }

    [Fact]
    public void Early_visits_add_the_information_that_the_planned_covariance_gives_them()
    {
        // In a large trial with 1,200 completers, the arrivals of 10, 8 and 4 weeks have had the earlier visits too.
        double[] parts = [0.36 * Math.Pow(0.64, 3), 0.36 * 0.64 * 0.64, 0.36 * 0.64, 0.36];
        double expected = (parts.Sum() / 1200 / parts.Zip([2000, 1840, 1520, 1200], (part, n) => part / n).Sum()) - 1;

        Scenario study = WithLook.Simulating(simulation => simulation with { Dropout = 0 }) with
        {
            Patients = 3200,
            Accrual = Accrual.Steady(80),
            Stages = [new() { Completers = 1200 }, new()],
        };

        double[] gains = [.. study.Conducted(100).Select(trial => trial.Timeline.InformationGain)];

        Assert.Equal(expected, gains.Mean(), 0.005);
    }

    [Fact]
    public void Predictive_power_is_the_share_of_trials_that_go_on_to_reject()
    {
        // Under truths that spread widely about those that trials show, the flat prior's prediction holds on average.
        Scenario study = WithLook.Simulating(simulation => simulation with { Dropout = 0 }) with
        {
            Candidates = [new(CurveOf("linear", 0, 0.5 / 150))],
            Test = new TestSettings { Futility = new FutilityRule(FutilityPower.Predictive, 1e-9) },
        };
        (double Predicted, bool Rejected)[] trials =
        [
            .. from step in Enumerable.Range(0, 40)
               let truth = CurveOf("linear", 0, (-0.8 + (0.06 * step)) / 150)
               let simulator = new Simulator(study.Simulating(one => one with { Truth = truth, Seed = step }))
               from number in Enumerable.Range(0, Effort.Scale(quick: 15, full: 300))
               let replay = simulator.Replay(number)[0]
               select ((replay.Stop ?? replay.Stages[1].Futility)!.Predictive, replay.Fit.Test!.Rejected),
        ];

        Assert.All(trials.Where(one => one.Predicted is > 0.05 and < 0.95).GroupBy(one => one.Predicted > 0.5), half =>
            Assert.Equal(
                half.Average(one => one.Predicted),
                half.Average(one => one.Rejected ? 1.0 : 0),
                1.4 / Math.Sqrt(half.Count())));
    }

    [Fact]
    public void A_stage_timed_by_completers_favours_no_arm_and_its_list_cannot_run_out()
    {
        Scenario study = VisitSimulationTests.ByName["two looks"];
        double[][] first = [.. study.Conducted(1000).Select(trial => trial.Data[0].Enrolled.Weights.ToArray())];
        TrialData cut = new Simulator(study).Replay(0)[0].Stages[0].Data;

        Assert.Equal(0, first.Average(arms => arms[0] - arms[^1]), 0.1);
        Assert.All(first, arms => Assert.InRange(arms.Max() - arms.Min(), 0, 1));
        Assert.Equal(160, Planner.Block(study).Patients);
        Assert.Equal(160 - cut.Visits!.Count, Analysis.Block(study, cut).Patients);
    }

    [Fact]
    public void Once_enrolment_is_complete_the_completers_tell_which_interim_is_due()
    {
        Scenario study = VisitSimulationTests.ByName["two looks"] with
        {
            Accrual = Accrual.Steady(40),
            Test = new TestSettings { Futility = new(FutilityPower.Predictive, 1e-9), Method = TestMethod.Combination },
            Simulation = new Simulation(),
        };

        TrialReplay replay = new Simulator(study).Replay(0)[0];

        Assert.Equal(
            [1, 2], replay.Stages.Take(2).Select(
                stage => Analysis.Interim(study, TrialVisits.OfStages([stage.Data.Visits!])).Stage));
    }

    [Fact]
    public void Looking_ahead_without_estimates_falls_back_on_the_plan()
    {
        Scenario study = Adaptive with
        {
            Arms = [],
            Doses = DoseRegion.OfLevels([0, 10, 40, 150]),
            Criterion = new EffectsCriterion(),
            Allocation = new LookAhead(1),
            Stages = [new(Doses: [0, 10, 40, 150]) { Completers = 7 }, new()],
            Test = null,
            Simulation = new Simulation { Strategies = ["adaptive"] },
        };

        TrialReplay replay = new Simulator(study).Replay(0)[0];

        Assert.Contains("fallbackUsed", replay.Outcomes);
        Assert.True(Analysis.Interim(study, replay.Stages[0].Data).FallbackUsed);
    }
}
