using MathNet.Numerics.Statistics;
using static DoseGrain.Statistics.Tests.VisitStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>Plans and simulations of trials with visits, and interims that are timed by completers.</summary>
public sealed class VisitSimulationTests
{
    private static readonly Dictionary<string, Scenario> ByName = new()
    {
        ["fixed"] = Fixed.Simulating(simulation => simulation with { DropoutOdds = 2 }),
        ["futility"] = WithLook,
        ["adaptive"] = Adaptive with { Test = new TestSettings { Method = TestMethod.Combination } },
        ["two looks"] = WithLook with
        {
            Accrual = Accrual.Steady(3),
            Stages = [new() { Completers = 40 }, new() { Completers = 70, Ratios = [2, 1, 1, 2] }, new()],
            Simulation =
                WithLook.Simulation! with { Drift = new Drift([0, 0.3, 0.1], 0.2), Errors = new StudentErrors(5) },
        },
        ["by patients"] = WithLook with { Stages = [new(Patients: 120), new()] },
    };

    public static TheoryData<string> Names => [.. ByName.Keys];

    [Fact]
    public void Patients_have_the_stated_means_deviations_and_correlations()
    {
        Scenario study = Fixed with
        {
            Visits = FourVisits with { Sd = [1, 1.2, 1.4, 1.6, 2] },
            Simulation = new Simulation { Truth = CurveOf("linear", 5, 0.02), SdByArm = [2, 2, 2, 3] },
        };

        double[][] top = [.. Patients(study, 500).Where(one => one.Dose == 150).Select(Measurements)];

        double[] Column(int k) => [.. top.Select(row => row[k])];
        Near.Each([5, 6.8, 7.55, 7.94, 8], [.. Enumerable.Range(0, 5).Select(k => Column(k).Mean())], 0.07);
        Near.Each(
            [1.5, 1.8, 2.1, 2.4, 3], [.. Enumerable.Range(0, 5).Select(k => Column(k).StandardDeviation())], 0.05);
        Near.Each(
            [0.8, 0.64, 0.512, 0.4096],
            [.. Enumerable.Range(1, 4).Select(k => Correlation.Pearson(Column(0), Column(k)))],
            0.02);
    }

    [Theory]
    [InlineData(1, Benefit.Higher)]
    [InlineData(3, Benefit.Higher)]
    [InlineData(3, Benefit.Lower)]
    [InlineData(0.5, Benefit.Higher)]
    public void Patients_leave_with_the_stated_odds(double odds, Benefit benefit)
    {
        int sign = benefit == Benefit.Higher ? 1 : -1;
        Scenario study = Fixed with
        {
            Candidates = [new(Emax(10, 2 * sign, 25))],
            Benefit = benefit,
            Response = new NormalResponse([2]),
            Simulation = new Simulation { Dropout = 0.3, DropoutOdds = odds },
        };
        double usual = Math.Pow(0.7, -0.25) - 1;

        (double Worse, bool Left)[] chances =
        [
            .. from row in Patients(study, 300).Select(Measurements)
               from k in Enumerable.Range(0, 4)
               where !double.IsNaN(row[k])
               select (sign * (10 - row[k]) / 2, double.IsNaN(row[k + 1])),
        ];

        Assert.All(chances.GroupBy(one => Math.Round(Math.Clamp(one.Worse, -2, 2))), alike =>
        {
            double expected = alike.Sum(one => 1 - (1 / (1 + (usual * Math.Pow(odds, one.Worse)))));
            Assert.Equal(expected, alike.Count(one => one.Left), 4 * Math.Sqrt(expected));
        });
    }

    [Theory]
    [InlineData(VisitAnalysis.Mmrm)]
    [InlineData(VisitAnalysis.Completers)]
    public void The_plan_has_the_power_that_simulated_trials_have(VisitAnalysis analysis)
    {
        int trials = Effort.Scale(quick: 8000, full: 40_000);
        Scenario study = Fixed with
        {
            Patients = 320,
            Response = new NormalResponse([1.2]),
            Fit = Fixed.Fit with { Analysis = analysis },
            Simulation = new Simulation { DropoutByDose = [0.5, 0.4, 0.3, 0.3], TestOnly = true },
        };

        double planned = Planner.Plan(study).Trial!.Test!.Power!["emax"];

        // The plan is a large-sample one: it leaves out the arms' chance imbalance in the baseline and in dropout.
        Assert.Equal(planned - 0.004, Rejections(study, trials), 0.004 + (3 * TypeIError.Mcse(planned, trials)));
    }

    [Fact]
    public void The_sample_size_is_the_least_to_enrol_and_is_not_raised_twice_for_dropout()
    {
        double PowerOf(double patients) => Planner.Plan(Fixed with { Patients = (int)patients }).Test!.MeanPower!.Value;

        PowerSampleSize size =
            Planner.Plan(Fixed with { Patients = null, Test = new TestSettings { Power = 0.8 } }).Test!.SampleSize!;

        Assert.Equal(size.Patients, size.Enrolled);
        Assert.InRange(0.8, PowerOf(size.Patients - 4), PowerOf(size.Patients));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_replayed_trial_gives_the_real_analyses_its_numbers(string name)
    {
        Scenario study = ByName[name];
        var simulator = new Simulator(study);
        for (int number = 0; number < 3; number++)
        {
            TrialReplay replay = simulator.Replay(number)[0];
            FitResult fit = Analysis.Fit(study, replay.Data);
            Near.Each(Statistics(replay.Fit), Statistics(fit), 1e-9);
            Assert.Equal(replay.Fit.Test!.P, fit.Test!.P, 1e-9);
            for (int stage = 1; stage < replay.Stages.Count; stage++)
            {
                InterimResult interim = Analysis.Interim(study, replay.Stages[stage - 1].Data);
                Assert.Equal(
                    replay.Stages[stage].Futility?.Predictive ?? interim.Futility!.Predictive,
                    interim.Futility!.Predictive,
                    1e-9);
                Assert.True(
                    stage < study.Stages.Count - 1
                        || replay.Stages[stage].Design.Patients!.SequenceEqual(interim.Design.Patients!));
            }
        }

        static double[] Statistics(FitResult fit) => [.. fit.Test!.Statistics.Values.Select(one => one.Value)];
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_trial_does_not_depend_on_its_batch_and_allocates_nothing(string name)
    {
        var experiment = new Experiment(ByName[name], [], CancellationToken.None);
        var runner = new TrialRunner(experiment);
        static double[] Numbers(SimulatedTrial trial) =>
            [.. trial.Measures, .. trial.Fit.Estimates.Select(estimate => estimate.Value)];

        double[][] together = [.. runner.Run(0, 40, strategy: 0).ToArray().Select(Numbers)];

        Assert.All([39, 17, 3], t => Assert.Equal(together[t], Numbers(new TrialRunner(experiment).Run(t, 1, 0)[0])));
        HeapUse.AssertDiesOut(12, stretch => runner.Run(40 * stretch, 20, strategy: 0));
    }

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
        Scenario study = ByName["adaptive"] with { Accrual = Accrual.Steady(50) };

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
    public void The_controls_level_is_estimated_for_the_population_that_was_enrolled()
    {
        Scenario study = Fixed with
        {
            Candidates = [new(CurveOf("linear", 0, 0.5 / 150))],
            Visits = FourVisits with { Correlation = new VisitCorrelation { Equal = 0.9 } },
            Simulation = new Simulation { Trials = 3000, Dropout = 0.25, DropoutOdds = 3 },
        };

        EstimateSummary level = new Simulator(study).Run().Strategies["trial"].Estimates["e0"];

        Assert.Equal(0.95, level.Coverage, 3 * TypeIError.Mcse(0.95, 3000));
        Assert.Equal(0, level.Bias, 3 * level.Rmse / Math.Sqrt(3000));
    }

    [Fact]
    public void A_stage_timed_by_completers_favours_no_arm_and_its_list_cannot_run_out()
    {
        Scenario study = ByName["two looks"];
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
        Scenario study = ByName["two looks"] with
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
    public void A_targets_standard_error_allows_for_each_arms_own_dropout()
    {
        Scenario study = Fixed with
        {
            Arms = [new(0), new(1)],
            Candidates = [new(CurveOf("linear", 0, 1))],
            Criterion = new MedCriterion(0.5),
            Visits = new Visits([1]) { Baseline = true, Correlation = new VisitCorrelation { Equal = 0.6 } },
            Simulation = new Simulation { DropoutByDose = [0.5, 0] },
        };

        // The MED is 0.5 / slope, and the slope is the difference of two arms with 40 and 80 completers.
        Assert.Equal(0.5 * Math.Sqrt((0.64 / 40) + (0.64 / 80)), Planner.Plan(study).StandardErrors!["med"], 1e-9);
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

    [Fact]
    public void A_shift_of_a_stage_changes_neither_the_dropout_nor_the_adjusted_test()
    {
        Scenario steady = ByName["adaptive"].Simulating(simulation => simulation with { DropoutOdds = 3 });
        Scenario drifting = steady.Simulating(simulation => simulation with { Drift = new Drift([0.4, -2]) });

        double[] Statistics(Scenario study) =>
            [.. new long[] { 0, 1, 2, 3 }.Select(new Simulator(study).Replay).Select(t => t[0].Fit.Test!.Statistic)];

        Near.Each(Statistics(steady), Statistics(drifting), 1e-7);
    }

    [Theory]
    [InlineData("adaptive", 0.8, 1, 3000)]
    [ThoroughData("fixed", 0.8, 1, 100_000)]
    [ThoroughData("adaptive", 0.8, 1, 30_000)]
    [ThoroughData("adaptive", 0.3, 1.5, 30_000)]
    public void The_test_holds_its_level_when_patients_leave_for_lack_of_effect(
        string name,
        double ar,
        double sd,
        int trials)
    {
        const double alpha = 0.025;
        Scenario planned = (name == "fixed" ? Fixed : Adaptive) with { Test = new TestSettings { Trials = trials } };
        Scenario truth = planned with
        {
            Visits = FourVisits with { Correlation = new VisitCorrelation { Ar = ar } },
            Simulation = Fixed.Simulation! with
            {
                TruthName = Simulation.Flat,
                DropoutOdds = 3,
                Response = new NormalResponse([sd]),
                TestOnly = true,
            },
        };

        double rate = Rejections(truth, trials, new Simulator(planned).Calibration);

        Assert.Equal(alpha, rate, 3 * Math.Sqrt(name == "fixed" ? 1 : 2) * TypeIError.Mcse(alpha, trials));
    }

    private static double Rejections(Scenario study, int trials, Calibration? nulls = null) =>
        (double)new TrialRunner(new Experiment(study, study.Validate(), CancellationToken.None, nulls))
            .CountRejections(trials, strategy: 0, CancellationToken.None) / trials;

    private static IEnumerable<PatientVisits> Patients(Scenario study, int trials) =>
        study.Conducted(trials).SelectMany(trial => trial.Data.Pooled.Visits!.ToPatients());

    private static double[] Measurements(PatientVisits patient) => [patient.Baseline!.Value, .. patient.Outcomes];
}
