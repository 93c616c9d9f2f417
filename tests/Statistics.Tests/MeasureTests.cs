using MathNet.Numerics.Statistics;

namespace DoseGrain.Statistics.Tests;

/// <summary>Named measures, the precision that watches them, and the random numbers that pair strategies.</summary>
public sealed class MeasureTests
{
    [Theory]
    [InlineData("levels", new double[] { 10, 25, 50, 100, 150 })]
    [InlineData("candidates", new double[] { 10, 25, 50, 100, 150 })]
    [InlineData("edp", null)]
    public void The_effect_error_is_the_mean_distance_of_the_fitted_effects(string kind, double[]? levels)
    {
        Scenario study = Studies.ByKind[kind].Under(Emax(1, 0.6, 40)).Simulating(20, "adaptive");
        double[] doses = levels ?? [.. Enumerable.Range(1, 20).Select(step => 7.5 * step)];
        var simulator = new Simulator(study);
        FitResult[] fits = [.. Enumerable.Range(0, 20).Select(trial => simulator.Replay(trial).Single().Fit)];
        double[] errors =
            [.. fits.Select(fit => fit.Effects.Average(e => Math.Abs(e.Value - (0.6 * e.Dose / (e.Dose + 40)))))];

        IReadOnlyDictionary<string, Rate> measures = simulator.Run().Strategies["adaptive"].Measures;

        Assert.Equal(doses, fits[0].Effects.Select(effect => effect.Dose));
        Near.Relative(errors.Mean(), measures["effectError"].Value, 1e-10);
        Near.Relative(errors.StandardDeviation() / Math.Sqrt(20), measures["effectError"].Mcse, 1e-9);
        Assert.Equal(new Rate(300, 0, 20), measures["patients"]);
    }

    [Fact]
    public void The_effects_of_a_line_are_multiples_of_its_slope()
    {
        Scenario study = Anxiety with { Doses = DoseRegion.OfLevels([10, 30, 50]), Model = CurveOf("linear", 0, 1) };

        FitResult fit = Analysis.Fit(study, Groups([10, 30, 50], [1, 2.5, 3], 10, 2));

        // The slope is 0.05, and the residual sum of squares 27 × 4 + 10 × (1/36 + 1/9 + 1/36), on 28 degrees.
        double se = Math.Sqrt((108 + (10.0 / 6)) / 28 / 8000);
        Assert.Equal([30, 50], fit.Effects.Select(effect => effect.Dose));
        Assert.All(fit.Effects, effect =>
        {
            Near.Relative(0.05 * (effect.Dose - 10), effect.Value, 1e-12);
            Near.Relative(se * (effect.Dose - 10), effect.Se, 1e-10);
            Near.Relative(effect.Value + (2.048407142 * effect.Se), effect.Upper, 1e-8);
        });
    }

    [Theory]
    [InlineData("effectError", 0.0003)]
    [InlineData("emax.rmse", 0.002)]
    [InlineData("ed50.coverage", 0.005)]
    public void A_precision_watches_the_result_that_it_names(string name, double wanted)
    {
        Scenario study = Studies.ByKind["levels"] with
        {
            Simulation = new() { PrecisionOf = new Dictionary<string, double> { [name] = wanted } },
        };

        StrategyResult result = study.Result("planned", 1_000_000);

        double reached = name switch
        {
            "effectError" => result.Measures[name].Mcse,
            "emax.rmse" => result.Estimates["emax"].RmseMcse,
            _ => result.Estimates["ed50"].CoverageMcse,
        };
        Assert.InRange(reached, wanted * Math.Sqrt(1 - (768.0 / result.Trials)), wanted);
    }

    [Fact]
    public void A_precision_of_a_result_that_the_study_lacks_is_refused()
    {
        Scenario study = Studies.ByKind["levels"] with
        {
            Simulation = new() { PrecisionOf = new Dictionary<string, double> { ["modelPicked"] = 0.01 } },
        };

        InvalidScenarioException fault = Assert.Throws<InvalidScenarioException>(study.Validate);

        Assert.Equal("simulation.precision.modelPicked", fault.Key);
    }

    [Fact]
    public void A_dose_has_the_same_noise_whatever_other_doses_a_design_has()
    {
        Scenario study = Studies.ByKind["levels"] with
        {
            Compare = [new("few", [0, 50, 150]), new("all", SixDoses)],
        };

        double[][] noise =
        [
            .. new Simulator(study.Simulating(1, "few", "all")).Replay(0).Select(replay => replay.Stages[0].Data.Groups
                .Where(group => group.Dose is 0 or 50 or 150)
                .Select(group => (group.Means[0] - study.Model.Mean(group.Dose)) * Math.Sqrt(group.Observed))
                .ToArray()),
        ];

        Assert.All(noise[0].Zip(noise[1]), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
        Assert.Equal(3, noise[0].Distinct().Count());
    }

    [Fact]
    public void A_trial_keeps_its_stages_apart_and_pools_them_exactly()
    {
        TrialData data = new Simulator(Studies.ByKind["three stages"]).Replay(3)[0].Stages[^1].Data;
        static double Squares(TrialData part) => part.Scatter[0]
            + part.Groups.Where(group => group.Observed > 0).Sum(group => group.Observed * Math.Pow(group.Means[0], 2));

        Assert.Equal([60, 90, 150], data.Stages!.Select(stage => stage.Groups.Sum(group => group.Enrolled)));
        Near.Relative(data.Stages!.Sum(Squares), Squares(data), 1e-12);
    }

    [Theory]
    [InlineData(0.01, true, "neither")]
    [InlineData(0, true, "rival")]
    [InlineData(0.01, false, "rival")]
    public void The_truth_is_the_rival_only_if_the_rival_can_equal_it(double slope, bool constant, string side)
    {
        Model line = CurveOf("linear", 0, 0);
        Scenario study = Studies.ByKind["t"] with
        {
            Criterion = new TCriterion(new Rival(constant ? line.Fix("slope") : line)),
        };

        StrategyResult result = study.Under(CurveOf("linear", 1, slope)).Result("planned", 2);

        Assert.Equal(side, result.Discrimination!.Truth);
    }

    [Fact]
    public void A_fit_that_failed_has_no_AIC_to_win_with()
    {
        Scenario study = Studies.ByKind["t"] with
        {
            Criterion = new TCriterion(new Rival(CurveOf("linear", 0, 1))),
            Compare = [new("ends", [0, 150])],
        };

        StrategyResult result = study.Result("ends", 50);

        Assert.Equal((50, 0), (result.Outcomes["fitFailed"], result.Discrimination!.ModelPicked.Count));
    }
}
