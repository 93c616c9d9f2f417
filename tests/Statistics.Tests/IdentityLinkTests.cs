namespace DoseGrain.Statistics.Tests;

public sealed class IdentityLinkTests
{
    private static readonly double[] Doses = [0, 3, 10, 30, 100];

    private static readonly Scenario Study = new()
    {
        Doses = DoseRegion.Between(0, 100),
        Model = Emax(0.05, 0.6, 40),
        Response = new BinaryResponse(Link.Identity),
        Criterion = new EdpCriterion([0.5]),
        Patients = 300,
        Stages = [new(Patients: 100, Doses: Doses), new()],
    };

    [Theory]
    [InlineData("linear", false)]
    [InlineData("emax", false)]
    [InlineData("emax", true)]
    [InlineData("quadratic", false)]
    [InlineData("logistic4", false)]
    [InlineData("beta", false)]
    [Trait("Category", "Slow")]
    public void The_fit_is_the_best_curve_that_is_a_probability_on_all_doses(string type, bool boundsOnAll)
    {
        int atLimit = 0;
        int count = Effort.Scale(quick: 8, full: 150);
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            (double[] doses, double[] shares) = Draw(type, seed);
            Dictionary<string, Interval> bounds =
                boundsOnAll ? new() { ["e0"] = new(-1, 1), ["emax"] = new(-3, 3) } : [];
            Scenario study = Study with { Model = Planned(type), Criterion = new DCriterion(), FitBounds = bounds };

            FitResult fit = Analysis.Fit(study, Groups(doses, shares, size: 12, sd: 0));

            var space = new FitSpace(study.Model, bounds, new DoseScale(0, 100));
            double Loss(double[] theta) => LossOf(study.Model, theta, doses, shares, 12);
            double least = RandomSearch.Least(
                theta => space.Holds(theta) ? Loss(theta) : double.NaN,
                draw => [.. study.Model.Values.Select((v, k) => k < 4 ? v * (0.5 + draw.NextDouble()) : v)]);
            Assert.All(
                Enumerable.Range(0, 2001),
                i => Assert.InRange(ScalarCurves.Mean(study.Model, fit.Model!.Values, i / 20.0), 0, 1));

            // The search keeps to the limits only at 101 doses, which gains it a little between them.
            Assert.InRange(Loss(fit.Model!.Values), 0, least + (type is "quadratic" or "beta" ? 0.02 : 1e-5));
            atLimit += fit.Warnings.Count(text => text.Contains("between 0 and 1", StringComparison.Ordinal));
        });

        Assert.InRange(atLimit, 0.7 * count, count);
    }

    /// <summary>The least losses are a random search's. Descents from the grid end higher by 0.02 to 0.5.</summary>
    [Theory]
    [InlineData(143, 46.4833)]
    [InlineData(1231, 64.4732)]
    [InlineData(1487, 59.7298)]
    public void The_fit_finds_a_minimum_that_only_the_limits_make(int seed, double least)
    {
        (double[] doses, double[] shares) = Draw("logistic4", seed);
        Scenario study = Study with { Model = Planned("logistic4"), Criterion = new DCriterion() };

        FitResult fit = Analysis.Fit(study, Groups(doses, shares, size: 12, sd: 0));

        Assert.Equal(least, LossOf(study.Model, [.. fit.Model!.Values], doses, shares, 12), 1e-4);
    }

    [Fact]
    public void A_line_without_responders_on_placebo_goes_through_the_origin()
    {
        // With e0 = 0, the score 2/b − 8/(1 − b) + 6/b − 8/(1 − 2b) in b = 50 slope is 0 where 40 b² − 40 b + 8 = 0.
        Scenario line = Study with { Model = CurveOf("linear", 0.1, 0.005), Criterion = new DCriterion() };

        FitResult fit = Analysis.Fit(line, Groups([0, 50, 100], [0, 0.2, 0.6], size: 10, sd: 0));

        Assert.Equal((FitStatus.AtBound, 0), (fit.Status, fit.Estimates["e0"].Value));
        Near.Relative((1 - Math.Sqrt(0.2)) / 100, fit.Estimates["slope"].Value, 1e-8);
        Assert.InRange(fit.Estimates["e0"].Se, 0.02, 0.1);
    }

    [Theory]
    [InlineData(new[] { 0, 0.15, 0.35, 0.55, 0.65 }, false)]
    [InlineData(new[] { 0.2, 0.45, 0.7, 0.95, 1 }, false)]
    [InlineData(new[] { 0, 0.3, 0.6, 0.95, 1 }, false)]
    [InlineData(new[] { 0, 0.15, 0.35, 0.55, 0.65 }, true)]
    public void A_fit_at_a_limit_has_standard_errors_and_the_interim_adapts(double[] shares, bool robust)
    {
        Scenario study = Study with { Robust = robust ? Ranges(RobustMethod.Bayesian, ("ed50", 3, 80)) : null };

        InterimResult interim = Analysis.Interim(study, Groups(Doses, shares, size: 20, sd: 0));

        Assert.Equal(FitStatus.AtBound, interim.Fit.Status);
        Assert.All(interim.Fit.Estimates.Values, estimate => Assert.InRange(estimate.Se, 0.01, 20));
        Assert.False(interim.FallbackUsed);
        Assert.True(interim.Certificate.Certified);
    }

    [Fact]
    public void Simulated_trials_with_few_responders_on_placebo_keep_their_intervals_and_adapt()
    {
        Scenario study = Study with { Model = Emax(0.01, 0.7, 10), Simulation = new() { Strategies = ["adaptive"] } };

        TrialRow[] rows = [.. new Simulator(study).Rows(0, 100)];

        Assert.InRange(rows.Count(row => row.Estimates[0].Value == 0), 20, 100);
        Assert.All(rows, row => Assert.InRange(row.Estimates[0].Value, 0, 1));
        Assert.All(rows, row => Assert.True(row.Estimates[2].Se > 0));
        Assert.DoesNotContain(rows, row => row.Outcomes.Contains("fallbackUsed"));
    }

    /// <summary>The shares of responders in groups of 12.</summary>
    private static (double[] Doses, double[] Shares) Draw(string type, int seed)
    {
        var random = new Random(seed);
        double[] doses = seed % 2 == 0 ? [0, 5, 15, 40, 70, 100] : [8, 15, 30, 45, 60, 80];
        double[] chances = type is "quadratic" or "beta" ? [0, 0.3, 0.8, 1, 0.95, 0.3] : [0, 0.2, 0.5, 0.8, 0.9, 1];
        return (doses, [.. chances.Select(p => Enumerable.Range(0, 12).Count(_ => random.NextDouble() < p) / 12.0)]);
    }

    private static Model Planned(string type) => type switch
    {
        "linear" => CurveOf(type, 0.1, 0.005),
        "quadratic" => CurveOf(type, 0.2, 0.012, -0.00008),
        "logistic4" => CurveOf(type, 0.1, 0.6, 20, 1.5),
        "beta" => CurveOf(type, 0.1, 0.5, 1, 1, 120),
        _ => Emax(0.1, 0.6, 20),
    };

    private static double LossOf(Model model, double[] theta, double[] doses, double[] shares, int size)
    {
        IEnumerable<int> guarded = model.Type is "quadratic" or "beta" ? Enumerable.Range(0, 101) : [0, 100];
        return guarded.Any(dose => ScalarCurves.Mean(model, theta, dose) is < 0 or > 1)
            ? double.NaN
            : -2 * size * doses.Zip(shares, (dose, share) =>
            {
                double chance = ScalarCurves.Mean(model, theta, dose);
                return (share > 0 ? share * Math.Log(chance) : 0)
                    + (share < 1 ? (1 - share) * Math.Log(1 - chance) : 0);
            }).Sum();
    }
}
