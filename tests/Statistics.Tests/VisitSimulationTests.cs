using MathNet.Numerics.Statistics;
using static DoseGrain.Statistics.Tests.VisitStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>Plans and simulations of trials with visits.</summary>
public sealed class VisitSimulationTests
{
    internal static readonly Dictionary<string, Scenario> ByName = new()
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
        ["structured"] = WithLook with
        {
            Fit = new FitSettings { Covariance = [CovarianceStructure.HeterogeneousAr1], Stages = StageModel.Adjusted },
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
