using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DoseGrain.Statistics.Tests;

public sealed class LookAheadTests
{
    private const double Sd = 2.1213;

    private static readonly double[] Levels = [0, 2, 4, 6, 8];

    private static readonly Model[] Curves =
        [CurveOf("linear", 0, 1.65 / 8), Emax(0, 1.8129, 0.79), CurveOf("sigmoid-emax", 0, 1.7016, 4, 5)];

    /// <summary>The set-up of Matsuura et al. (2022).</summary>
    private static readonly Scenario Pain = new()
    {
        Doses = DoseRegion.OfLevels(Levels),
        Candidates =
        [
            new(Curves[0]),
            new(Curves[1]) { Bounds = new Dictionary<string, Interval> { ["ed50"] = new(0.008, 4) } },
            new(Curves[2])
            {
                Bounds = new Dictionary<string, Interval> { ["ed50"] = new(0.008, 8), ["hill"] = new(2, 6) },
            },
        ],
        Response = new NormalResponse([Sd]),
        Criterion = new EffectsCriterion(),
        Test = new TestSettings { Method = TestMethod.Pooled },
        Fit = new FitSettings { Among = SelectionPool.Significant },
        Patients = 150,
        Stages = [new(Patients: 50, Doses: Levels), new() { Repeat = 10 }],
        Allocation = new LookAhead(0),
        Simulation = new Simulation { Strategies = [StrategyNames.Adaptive] },
    };

    private static readonly Scenario Short = Pain with
    {
        Stages = [new(Patients: 50, Doses: Levels), new() { Repeat = 2 }],
        Allocation = new LookAhead(0.3),
    };

    private static readonly Dictionary<string, Scenario> ByKind = new()
    {
        ["plain"] = Short,
        ["bounded"] = Short with { Doses = DoseRegion.OfLevels(Levels, [0.2, 0, 0, 0, 0.1], [1, 0.4, 0.4, 0.4, 1]) },
        ["no outcome yet"] = Short with { Accrual = Accrual.Steady(10, followUp: 7) },
        ["a fixed end"] = Short with { Stages = [new(0.2, Doses: [0]), new(0.4), new(Doses: [0, 8])] },
        ["a parabola"] = Short with { Candidates = [new(CurveOf("quadratic", 0, 0.6, -0.055))] },
        ["nine levels"] = Short with { Doses = DoseRegion.Stepped(0, 8, 1) },
    };

    public static TheoryData<string> Kinds => [.. ByKind.Keys];

    [Fact]
    public void The_posterior_is_that_of_numerical_integration()
    {
        double[] means = [3.2, 4.4, 3.6, 4.9, 4.5];
        double Density(Model curve, double intercept, double scale) => Normal.PDF(1, 0.3, scale) * Levels
            .Zip(means, (dose, mean) => Normal.PDF(intercept + (scale * curve.Mean(dose)), Sd / Math.Sqrt(10), mean))
            .Aggregate((product, factor) => product * factor);
        double Moment(Model curve, int power) => Integrate.OnRectangle(
            (intercept, scale) => Math.Pow(scale, power) * Density(curve, intercept, scale), -1, 8, -1.5, 3.5, 96);
        double[] masses = [.. Curves.Select(curve => Moment(curve, 0))];

        LookAheadResult seen = Analysis.Interim(Short, Groups(Levels, means, 10, Sd)).LookAhead!;

        Assert.All(seen.Candidates.Index(), each =>
        {
            (int k, CandidatePosterior found) = each;
            double mean = Moment(Curves[k], 1) / masses[k];
            Assert.Equal(masses[k] / masses.Sum(), found.Probability, 1e-7);
            Assert.Equal(mean, found.Scale, 1e-7);
            Assert.Equal(Math.Sqrt((Moment(Curves[k], 2) / masses[k]) - (mean * mean)), found.ScaleSd, 1e-7);
        });
    }

    /// <summary>An error that all estimates share, or a reference's, is taken up by the intercept.</summary>
    [Theory]
    [InlineData(0, false)]
    [InlineData(0.7, false)]
    [InlineData(0, true)]
    public void Estimates_from_another_analysis_give_the_stage_of_the_means_behind_them(double shared, bool differences)
    {
        double[] means = [0, 1.2, 0.4, 1.7, 1.3];
        const double variance = Sd * Sd / 10;
        double Entry(int i, int j) =>
            differences && i * j == 0 ? 0 : (i == j ? variance : 0) + (differences ? variance : shared);
        double[][] covariance = [.. Levels.Select((_, i) => Levels.Select((_, j) => Entry(i, j)).ToArray())];
        var set = new EstimateSet(Levels, means, covariance) { Patients = [10, 10, 10, 10, 10] };

        // The estimates' covariance counts as known, so the planned standard deviation has no say.
        Scenario misjudged = Short with { Response = new NormalResponse([5]) };
        InterimResult found = Analysis.Interim(misjudged, TrialEstimates.Of(misjudged.Response, set));

        InterimResult plain = Analysis.Interim(Short, Groups(Levels, means, 10, Sd));
        Assert.Equal(plain.LookAhead!.ExpectedError, found.LookAhead!.ExpectedError, 1e-7);
        Assert.All(
            plain.LookAhead.Candidates.Zip(found.LookAhead.Candidates),
            pair => Assert.Equal(pair.First.Probability, pair.Second.Probability, 1e-7));
        Assert.Equal(plain.Design.Doses, found.Design.Doses);
        Assert.Equal(plain.Design.Patients, found.Design.Patients);
        Assert.Contains(found.Warnings, text => text.Contains("as plain means", StringComparison.Ordinal));
    }

    /// <summary>The slope then has the standard error σ / √(Σ n (d − d̄)²), and the mean dose is 5.</summary>
    [Fact]
    public void With_a_vague_prior_a_line_gets_its_optimal_design_and_its_known_error()
    {
        Scenario line = Pain with
        {
            Candidates = [new(Curves[0])],
            Patients = 400,
            Stages = [new(Patients: 20, Doses: [0, 8]), new()],
            Allocation = new LookAhead(10),
        };

        InterimResult interim = Analysis.Interim(line, Groups([0, 8], [1, 2], 10, Sd));

        Assert.Equal([0, 8], interim.Design.Doses);
        Assert.Equal([190, 190], interim.Design.Patients);
        Near.Relative(5 * Math.Sqrt(2 / Math.PI) * Sd / 80, interim.LookAhead!.ExpectedError, 0.15);
        Assert.False(interim.Certificate.Certified);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_error_that_it_expects_at_the_last_interim_is_the_one_that_trials_end_with()
    {
        Scenario study = Short with { Allocation = new LookAhead(0), Fit = new(), Test = null };
        (double Expected, double Found)[] errors =
        [
            .. from truth in Curves
               let simulator = new Simulator(study.Under(truth))
               from number in Enumerable.Range(0, Effort.Scale(100, 1000))
               let trial = simulator.Replay(number)[0]
               let seen = Analysis.Interim(study, trial.Stages[^2].Data).LookAhead!
               select (seen.ExpectedError, trial.Measures["effectError"]),
        ];

        (double excess, double sd) = errors.Select(each => each.Found - each.Expected).MeanStandardDeviation();
        Assert.Equal(0, excess, 0.015 + (3 * sd / Math.Sqrt(errors.Length)));
        Assert.InRange(Correlation.Pearson(errors.Select(e => e.Expected), errors.Select(e => e.Found)), 0.3, 1);
    }

    [Fact]
    public void It_beats_the_published_network_where_the_truth_is_a_candidate()
    {
        int trials = Effort.Scale(700, 10_000);

        double error =
            Curves.Average(truth => Pain.Under(truth).Result("adaptive", trials).Measures["effectError"].Value);

        Assert.InRange(error, 0.23, 0.261);
    }

    [Fact]
    public void It_draws_the_estimate_towards_an_effect_that_is_held_to_be_certain_and_says_so()
    {
        Scenario halved = (Pain with { Candidates = [new(Curves[0])] }).Under(CurveOf("linear", 0, 1.65 / 16));
        EstimateSummary Slope(double cv) =>
            (halved with { Allocation = new LookAhead(cv) }).Result("adaptive", 600).Estimates["slope"];

        (EstimateSummary certain, EstimateSummary vague) = (Slope(0), Slope(10));

        Assert.InRange(certain.Bias / certain.BiasMcse, 5, double.PositiveInfinity);
        Assert.InRange(vague.Bias / vague.BiasMcse, -3.5, 3.5);
        Assert.Contains(LookAheadCheck.BiasWarning, halved.Validate());
    }

    /// <summary>The rule distorts the tail less than the bulk, so a level of 20% shows it in few trials.</summary>
    [Theory]
    [InlineData(0.2, 3000)]
    [ThoroughData(0.025, 50_000)]
    [Trait("Category", "Slow")]
    public void The_calibrated_test_has_a_null_distribution_for_each_standard_deviation_and_holds_its_level(
        double alpha, int trials)
    {
        Scenario study = Pain with
        {
            Candidates = [new(Curves[0]), new(Curves[1])],
            Patients = 70,
            Stages = [new(Patients: 10, Doses: Levels), new() { Repeat = 5 }],
            Test = new TestSettings(),
        };

        TypeIError.AssertCalibrationRestoresLevel(study.Flat(1), alpha, trials);
        Assert.InRange(new Simulator(study).NodesToCalibrate().Count, 2, 10);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void An_interim_repeats_a_simulated_trials_choice_wherever_the_outcomes_are_shifted_to(string kind)
    {
        Scenario study = ByKind[kind];
        var simulator = new Simulator(study);
        Assert.All(Enumerable.Range(0, 3), number =>
        {
            IReadOnlyList<StageReplay> stages = simulator.Replay(number)[0].Stages;
            TrialData data = stages[0].Data;
            var shifted = new TrialData(
                [.. data.Groups.Select(group => group with { Means = [group.Means[0] + 1000] })], data.Scatter);

            Design chosen = Analysis.Interim(study, shifted).Design;

            Assert.Equal(stages[1].Design.Doses, chosen.Doses);
            Assert.Equal(stages[1].Design.Patients, chosen.Patients);
            Assert.Equal(150, stages[^1].Data.Groups.Sum(group => group.Enrolled));
        });
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    [Trait("Category", "Slow")]
    public void A_trial_depends_on_no_other_and_allocates_nothing(string kind)
    {
        var experiment = new Experiment(ByKind[kind], [], CancellationToken.None);
        var runner = new TrialRunner(experiment);
        double[] together = [.. runner.Run(0, 8, strategy: 0).ToArray().Select(trial => trial.Efficiency)];

        // Once the buffers have grown to hold these trials, not one of them may allocate when they are run again.
        HeapUse.AssertDiesOut(3, repeat =>
        {
            for (int first = 0; first < 256; first += 8)
            {
                _ = runner.Run(first, 8, strategy: 0);
            }
        });
        Assert.All(together.Index(), each => Assert.Equal(each.Item, runner.Run(each.Index, 1, 0)[0].Efficiency));
    }

    [Fact]
    public void Every_stage_keeps_to_the_share_bounds()
    {
        Scenario study = ByKind["bounded"];
        var simulator = new Simulator(study);

        Assert.All(Enumerable.Range(0, 20).SelectMany(number => simulator.Replay(number)[0].Stages.Skip(1)), stage =>
            Assert.All(Levels.Index(), level => Assert.InRange(
                stage.Design.Doses.Zip(stage.Design.Patients!).FirstOrDefault(arm => arm.First == level.Item).Second,
                50 * study.Doses.MinShare![level.Index],
                50 * study.Doses.MaxShare![level.Index])));
    }

    [Fact]
    public void A_cohort_is_randomised_as_it_was_chosen()
    {
        var simulator = new Simulator(Pain);

        Assert.All(Enumerable.Range(0, 10).Select(number => simulator.Replay(number)[0].Stages), stages =>
        {
            RandomisationBlock block = Analysis.Block(Pain, stages[0].Data, size: 10);
            Assert.Equal(stages[1].Design.Patients, block.PerBlock);
            Assert.Equal(1, block.Efficiency, 1e-12);
        });
    }

    [Fact]
    public void The_last_stage_adds_the_doses_that_the_curve_needs()
    {
        Scenario study = Pain with { Candidates = [new(Curves[2])], Stages = [new(0.5, Doses: [0]), new()] };

        Assert.InRange(Analysis.Interim(study, Groups([0], [0.2], 75, Sd)).Overall.Doses.Count, 4, 5);
    }
}
