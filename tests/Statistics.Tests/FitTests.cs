namespace DoseGrain.Statistics.Tests;

public sealed class FitTests
{
    private static readonly int DataSets = Effort.Scale(quick: 1, full: 10);

    [Theory]
    [InlineData("emax", null, 200)]
    [InlineData("log-linear", null, 50)]
    [InlineData("exponential", null, 50)]
    [InlineData("formula", null, 20)]
    [InlineData("sigmoid-emax", null, 30)]
    [InlineData("logistic", null, 15)]
    [InlineData("beta", null, 15)]
    [InlineData("emax", Link.Logit, 200)]
    [InlineData("emax", Link.Probit, 100)]
    [InlineData("sigmoid-emax", Link.Logit, 8)]
    [Trait("Category", "Slow")]
    public void On_small_data_sets_the_fit_is_never_worse_than_a_dense_search(string type, Link? link, int count) =>
        Assert.All(Enumerable.Range(0, count * DataSets), seed =>
        {
            var random = new RandomScenarios(seed, extreme: false);
            Response response = link is null
                ? new NormalResponse([random.Between(0.3, 2)])
                : new BinaryResponse(link.Value);
            CurveFit fit = Fitted(random, random.Curve(type), response, seed);
            FitSpace space = fit.Estimator.Space;

            double dense = DenseSearch.Least(space, fit.Sample, link, space.Searched.Length == 1 ? 150 : 53);

            Assert.InRange(fit.Deviance, -1e-9, dense + 1e-6);
            if (fit.Status != FitStatus.Failed && link is null)
            {
                Assert.Equal(
                    DenseSearch.Profile(space, fit.Values.ToArray(), fit.Sample, link),
                    fit.Deviance,
                    1e-5);
            }
        });

    /// <summary>In the three last cases the best minimum exists only under the final covariance.</summary>
    [Fact]
    public void With_two_responses_the_fit_is_never_worse_than_a_dense_search() =>
        Assert.All(Enumerable.Range(0, 200 * DataSets).Union([1887, 7184, 45511]), seed =>
        {
            var random = new RandomScenarios(seed, extreme: false);
            Model model = Pair(random.Curve("emax"), random.Curve(seed % 10 == 0 ? "emax" : "linear"));
            CurveFit fit =
                Fitted(random, model, new NormalResponse([1, 0.5]) { Correlation = random.Between(-0.8, 0.8) }, seed);

            double[] covariance = fit.Sample.Nuisance;
            double dense =
                DenseSearch.Least(fit.Estimator.Space, fit.Sample, null, seed % 10 == 0 ? 37 : 150, covariance);

            Assert.InRange(fit.Deviance, 0, dense + 1e-6);
        });

    [Fact]
    public void A_probit_curve_is_never_fitted_worse_than_by_an_independent_global_search() =>
        Assert.All(Enumerable.Range(0, 40 * DataSets), seed =>
        {
            var random = new RandomScenarios(seed, extreme: false);
            CurveFit fit = Fitted(random, random.Curve("probit"), new NormalResponse([0.3]), seed);
            FitSpace space = fit.Estimator.Space;
            double[] doses = fit.Sample.Points.Doses.ToArray();
            double Squares(double[] theta) => doses
                .Select((dose, i) => fit.Sample.Entry(i, 0) - ScalarCurves.Mean(space.Model, theta, dose))
                .Select((residual, i) => fit.Sample.Points.Weights[i] * residual * residual)
                .Sum();

            double least = RandomSearch.Least(
                theta => space.Holds(theta) ? Squares(theta) : double.NaN,
                draw => [.. space.Searched.Select(k => 12 * (draw.NextDouble() - 0.5) / Math.Pow(random.Top, k))]);

            Assert.Equal(Squares([.. fit.Values]), fit.Deviance, 1e-8);
            Assert.InRange(fit.Deviance, 0, least + 1e-6);
        });

    [Fact]
    public void A_probit_fit_leaves_the_ridge_of_step_like_curves()
    {
        // A step through the fourth mean fits nearly as well as the best curve, which also meets the third.
        Scenario study = Anxiety with { Doses = DoseRegion.Between(0, 1), Model = CurveOf("probit", -3, 10) };
        double[] doses = [0, 0.05, 0.15, 0.3, 0.6, 1];
        double[] means = [-0.08, -0.01, 0.05, 0.66, 0.94, 1.16];

        FitResult fit = Analysis.Fit(study, Groups(doses, means, size: 8, sd: 0.3));

        double Probit(double share) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, share);
        Near.Relative((Probit(0.66) - Probit(0.05)) / 0.15, fit.Estimates["b1"].Value, 0.02);
    }

    [Fact]
    public void A_straight_line_has_the_estimates_and_errors_of_least_squares()
    {
        // Doses 0, 1, 2 with four patients each: Sxx = 8, the slope is 1.5, and the means miss the line by ⅙, ⅓, ⅙.
        Scenario line = Anxiety with { Model = CurveOf("linear", 0, 1) };

        FitResult fit = Analysis.Fit(line, Groups([0, 1, 2], [1, 2, 4], size: 4, sd: 1));

        double rss = 9 + (4.0 / 6);
        Estimate slope = fit.Estimates["slope"];
        Assert.Equal(1.5, slope.Value, 1e-12);
        Assert.Equal(rss, fit.Rss, 1e-12);
        Assert.Equal(Math.Sqrt(rss / 10 / 8), slope.Se, 1e-12);
        Assert.Equal(2.228138852, (slope.Upper - slope.Value) / slope.Se, 1e-7);
        Assert.Equal((12 * (Math.Log(Math.Tau * rss / 12) + 1)) + 6, fit.Aic, 1e-10);
    }

    [Fact]
    public void The_lack_of_fit_test_is_the_F_test()
    {
        Scenario study = Anxiety with { Criterion = new TCriterion(new Rival(CurveOf("linear", 0, 1))) };

        FitResult fit = Analysis.Fit(study, Groups([0, 1, 2], [1, 2, 4], size: 4, sd: 1));

        Assert.Equal(
            1 - MathNet.Numerics.Distributions.FisherSnedecor.CDF(1, 9, 4.0 / 6),
            fit.Rival!.LackOfFitPValue,
            1e-10);
    }

    [Theory]
    [InlineData(new[] { 0, 0, 1.0, 1 }, FitStatus.Failed)]
    [InlineData(new[] { 0, 0.4, 1.0, 1 }, FitStatus.Failed)]
    [InlineData(new[] { 0, 0, 0.0, 0 }, FitStatus.Failed)]
    [InlineData(new[] { 0, 0.1, 0.9, 1 }, FitStatus.Converged)]
    public void Separated_outcomes_fail_the_fit_and_steep_ones_do_not(double[] shares, FitStatus status) =>
        Assert.All((Link[])[Link.Logit, Link.Probit], link =>
        {
            Scenario study = Anxiety with { Model = CurveOf("linear", -1, 0.01), Response = new BinaryResponse(link) };

            FitResult fit = Analysis.Fit(study, Groups([0, 10, 20, 150], shares, size: 10, sd: 0));

            Assert.Equal(status, fit.Status);
            Assert.Equal(
                status == FitStatus.Failed,
                fit.Warnings.Any(text => text.Contains("separated", StringComparison.Ordinal)));
        });

    [Fact]
    public void Of_two_mirror_images_the_fit_is_the_one_near_the_plan()
    {
        var study = new Scenario
        {
            Doses = DoseRegion.Between(0, 30),
            Model = Formula("c*(exp(-a*x) - exp(-b*x))", 0.06, 4.3, 21.8),
            Criterion = new DCriterion(),
            Patients = 18,
            Simulation = new(),
        };

        Assert.All(new Simulator(study).Rows(0, 100), row => Assert.InRange(row.Estimates[2].Value, 15, 30));
    }

    [Fact]
    public void Too_few_doses_fail_the_fit_with_the_reason()
    {
        FitResult fit = Analysis.Fit(Anxiety, Groups([0, 150], [0, 1], size: 10, sd: 1));

        Assert.Equal(FitStatus.Failed, fit.Status);
        Assert.Contains("needs outcomes at 3 doses, and has 2", fit.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void Stated_bounds_hold_for_linear_parameters_too()
    {
        Scenario study = Anxiety with { FitBounds = new Dictionary<string, Interval> { ["emax"] = new(0.1, 0.5) } };

        FitResult fit = Analysis.Fit(study, Groups(SixDoses, [.. SixDoses.Select(x => x / (x + 25))], size: 10, sd: 1));

        Assert.Equal((FitStatus.AtBound, 0.5), (fit.Status, fit.Estimates["emax"].Value));
    }

    [Fact]
    public void A_planning_value_outside_the_default_bounds_widens_them()
    {
        Scenario study = Anxiety with { Model = Emax(0, 1, 600) };

        FitResult fit =
            Analysis.Fit(study, Groups(SixDoses, [.. SixDoses.Select(x => x / (x + 700))], size: 10, sd: 1e-4));

        Near.Relative(700, fit.Estimates["ed50"].Value, 1e-5);
        Assert.Contains("widened", fit.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_fit_that_finds_no_finite_deviance_keeps_nothing_of_the_one_before()
    {
        var analyst = new Analyst(Anxiety);
        var trial = new Trial(new StagedData(responses: 1));
        foreach (double size in (double[])[2, 1e200])
        {
            trial.Data.Clear();
            Array.ForEach(SixDoses, dose => trial.Data.Pooled.Add(dose, 10, 10, [size * Math.Sqrt(dose)]));
            analyst.Fit([trial]);
        }

        Assert.Equal(FitStatus.Failed, trial.Fit.Status);
        Assert.Equal(Anxiety.Model.Values, trial.Fit.Main.Values);
    }

    private static CurveFit Fitted(RandomScenarios random, Model model, Response response, int seed)
    {
        double[] doses = [.. ((double[])[0, 0.05, 0.15, 0.3, 0.6, 1]).Select(share => share * random.Top)];
        var data = new StagedData(model.Components.Count);
        new Population(model, response, DoseRegion.OfLevels(doses), TrueConditions.Ideal)
            .Treat(DesignMeasure.Of(doses, doses.Select(_ => random.Pick(4.0, 8, 12))), RandomKey.Of(seed), data);
        var firstStage = new FirstStageAnalysis(response.CreateOutcomes(model.Components.Count));
        var analysed = new AnalysedData();
        firstStage.Analyse(data, analysed);
        var space = new FitSpace(model, null, new DoseScale(0, random.Top));
        var estimator = new Estimator(space, firstStage.CreateLikelihood());
        return estimator.Fit(analysed, new CurveFit(estimator));
    }
}
