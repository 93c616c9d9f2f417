using MathNet.Numerics.Distributions;
using static DoseGrain.Statistics.Tests.ProfileStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>The limits of one fit, against independent searches.</summary>
public sealed class ProfileIntervalTests
{
    private const double ChiSquare95 = 3.841458820694124;

    private static readonly Interval Hill = new(0.5, 10);

    [Theory]
    [InlineData("emax", 0.95)]
    [InlineData("emax", 0.8)]
    [InlineData("formula", 0.95)]
    [InlineData("sigmoid-emax", 0.95)]
    [Trait("Category", "Slow")]
    public void Limits_are_those_of_the_confidence_region_on_a_dense_grid(string type, double level) =>
        Assert.All(Enumerable.Range(0, Effort.Scale(quick: type == "emax" ? 20 : 6, full: 110)), seed =>
        {
            bool hasHill = type == "sigmoid-emax";
            Model model = hasHill ? CurveOf(type, 0, 0.467, 25, 1.5)
                : type == "emax" ? Emax(0, 0.467, 25)
                : Model.Formula("e0 + emax*x/(x + ed50)", Emax(0, 0.467, 25).Parameters);
            Dictionary<string, Interval> bounds = new() { ["ed50"] = Ed50, ["hill"] = Hill };
            Scenario study = Study with
            {
                Model = model,
                Fit = Profile with { Level = level },
                FitBounds = bounds.Take(hasHill ? 2 : 1).ToDictionary(),
            };
            TrialData data = Noisy(seed, size: 50);
            var region = new DenseRegion(
                data, Shape, hasHill ? DenseRegion.Grid((Ed50, 600), (Hill, 60)) : DenseRegion.Grid((Ed50, 6000)));

            FitResult fit = Analysis.Fit(study, data);

            double threshold = DenseRegion.Threshold(fit.Rss, 300 - model.Free.Length, level);
            double slack = hasHill ? 0.06 : 0.003;
            var effect = new Estimate(fit.Effects[1].Value, 0, fit.Effects[1].Lower, fit.Effects[1].Upper);
            Holds(region.Hull(threshold, (b, _) => b), fit.Estimates["emax"], slack);
            Holds(region.Hull(threshold, (_, theta) => theta[0]), fit.Estimates["ed50"], slack);
            Holds(region.Hull(threshold, Med), fit.Targets["med"], slack);
            Holds(region.Hull(threshold, (b, t) => b * Shape(25, t)), effect, slack);
        });

    [Fact]
    public void A_straight_line_has_the_interval_of_Student_and_an_MED_that_of_Fieller()
    {
        Scenario line = Anxiety with { Model = CurveOf("linear", 0, 0.002), Criterion = new MedCriterion(0.1) };
        TrialData data = Noisy(seed: 1, size: 200);

        FitResult wald = Analysis.Fit(line with { Fit = new FitSettings { Level = 0.9 } }, data);
        FitResult profile = Analysis.Fit(line with { Fit = Profile with { Level = 0.9 } }, data);

        Estimate slope = wald.Estimates["slope"];
        Assert.Equal(StudentT.InvCDF(0, 1, 1198, 0.95), (slope.Upper - slope.Value) / slope.Se, 1e-6);
        Near.Relative(slope.Lower, profile.Estimates["slope"].Lower, 1e-5);
        Near.Relative(slope.Upper, profile.Estimates["slope"].Upper, 1e-5);
        Near.Relative(0.1 / slope.Upper, profile.Targets["med"].Lower, 1e-5);
        Near.Relative(0.1 / slope.Lower, profile.Targets["med"].Upper, 1e-5);
        Assert.Empty(profile.Warnings);
    }

    [Theory]
    [InlineData(1e5)]
    [InlineData(-1e6)]
    public void Outcomes_far_from_0_shift_the_limits_of_the_intercept_and_no_others(double shift)
    {
        double[] means = [0.02, 0.11, 0.27, 0.3, 0.36, 0.42];
        FitResult Fit(double by) =>
            Analysis.Fit(Study, Groups(SixDoses, [.. means.Select(mean => mean + by)], size: 100, sd: 0.5));

        (FitResult plain, FitResult shifted) = (Fit(0), Fit(shift));

        Assert.All(plain.Estimates, pair =>
        {
            double by = pair.Key == "e0" ? shift : 0;
            Assert.Equal(pair.Value.Lower, shifted.Estimates[pair.Key].Lower - by, 1e-3 * pair.Value.Se);
            Assert.Equal(pair.Value.Upper, shifted.Estimates[pair.Key].Upper - by, 1e-3 * pair.Value.Se);
        });
    }

    [Fact]
    public void Intervals_that_run_to_a_bound_or_past_the_doses_say_so()
    {
        TrialData weak = Groups(SixDoses, [0, 0.1, 0.15, 0.2, 0.25, 0.27], size: 20, sd: 0.5);

        FitResult fit = Analysis.Fit(Study, weak);

        Estimate ed50 = fit.Estimates["ed50"];
        Assert.Equal((0.15, 225), (ed50.Lower, ed50.Upper));
        Assert.Equal((IntervalEnd.AtBound, IntervalEnd.AtBound), (ed50.LowerEnd, ed50.UpperEnd));
        Assert.Equal((150, IntervalEnd.PastRange), (fit.Targets["med"].Upper, fit.Targets["med"].UpperEnd));
        Assert.Contains(fit.Warnings, text => text.Contains("med runs past the dose range", StringComparison.Ordinal));
        Assert.Contains(fit.Warnings, text => text.Contains("fit.bounds", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Link.Logit, -1.5, 0.1)]
    [InlineData(Link.Probit, -1, 0.1)]
    [InlineData(Link.Identity, 0.1, 0.1)]
    [InlineData(Link.Identity, 0.1, 0)]
    public void With_binary_outcomes_the_deviance_at_each_limit_is_chi_square_above_the_least(
        Link link,
        double e0,
        double placebo)
    {
        Scenario study = Study with
        {
            Model = Emax(e0, link == Link.Identity ? 0.6 : 2.5, 25),
            Response = new BinaryResponse(link),
            Criterion = new EdpCriterion([0.4], EdpBasis.Absolute),
        };
        double[] shares = [placebo, 0.25, 0.35, 0.55, 0.6, 0.65];
        double Chance(double dose, double[] t) =>
            ScalarCurves.Probability(link, t[0] + (t[1] * Shape(dose, t[2..]))).Chance;
        double Loss(double[] t) => !(t[2] >= Ed50.Low && t[2] <= Ed50.High && Chance(0, t) >= 0)
            ? double.NaN
            : -2 * SixDoses.Select(dose => Math.Clamp(Chance(dose, t), 0, 1))
                .Zip(shares, (chance, share) => Binomial.PMFLn(chance, 60, (int)Math.Round(60 * share)))
                .Sum();
        double[] Draw(Random random) =>
            [e0 * (0.5 + random.NextDouble()), 0.6 * random.NextDouble(), 80 * random.NextDouble()];
        double height =
            link switch { Link.Logit => Math.Log(0.4 / 0.6), Link.Probit => Normal.InvCDF(0, 1, 0.4), _ => 0.4 };

        FitResult fit = Analysis.Fit(study, Groups(SixDoses, shares, size: 60, sd: 0));

        double least = RandomSearch.Least(Loss, Draw);
        Estimate target = fit.Targets["edp40"];
        Assert.All([target.Lower, target.Upper], dose => Assert.Equal(
            ChiSquare95,
            RandomSearch.Least(t => Loss([t[0], (height - t[0]) / Shape(dose, t[2..]), t[2]]), Draw) - least,
            1e-3));
        Assert.All([fit.Estimates["ed50"].Lower, fit.Estimates["ed50"].Upper], ed50 =>
            Assert.Equal(ChiSquare95, RandomSearch.Least(t => Loss([t[0], t[1], ed50]), Draw) - least, 1e-3));
    }

    [Fact]
    public void With_two_responses_their_covariance_is_estimated_anew_at_each_limit()
    {
        Scenario study = TwoResponses with { Simulation = new() { Strategies = ["planned"] } };
        TrialData data = new Simulator(study).Replay(3)[0].Stages[^1].Data;
        double LogDeterminant(double[] t)
        {
            double[] s = [.. data.Scatter];
            foreach (DoseGroup group in data.Groups)
            {
                double[] e =
                    [.. group.Means.Select((mean, r) => mean - ScalarCurves.Mean(study.Model, t, group.Dose, r))];
                s = [.. s.Select((sum, i) => sum + (group.Observed * e[i / 2] * e[i % 2]))];
            }

            return t[2] > 0 ? Math.Log((s[0] * s[3]) - (s[1] * s[2])) : double.NaN;
        }

        // The utility peaks where emax ed50 / (x + ed50)² is the slope of the harm.
        double Least(Func<double[], double[]> constrain) => RandomSearch.Least(
            t => LogDeterminant(constrain(t)),
            random => [.. study.Model.Values.Select(value => (value + 1e-3) * 2 * random.NextDouble())],
            generations: 400);

        Estimate best = Analysis.Fit(study, data).Targets["bestDose"];

        const double degrees = 300 - 2.5;
        double allowed = Math.Log(1 + (Math.Pow(StudentT.InvCDF(0, 1, 297, 0.975), 2) / degrees));
        Assert.All([best.Lower, best.Upper], dose => Near.Relative(
            allowed, Least(t => [.. t[..4], t[1] * t[2] / Math.Pow(dose + t[2], 2)]) - Least(t => t), 1e-3));
    }

    [Theory]
    [InlineData(SelectionRule.Aic)]
    [InlineData(SelectionRule.Average)]
    public void With_candidates_the_interval_is_the_union_of_their_sets_from_the_best_fit(SelectionRule rule) =>
        Assert.All(Enumerable.Range(0, Effort.Scale(quick: 12, full: 200)), seed =>
        {
            Scenario study = Study with
            {
                Candidates = [new(Emax(0, 0.467, 25)), new(CurveOf("linear", 0, 0.003))],
                Fit = Profile with { Select = rule },
            };
            TrialData data = Noisy(seed, size: 50);
            var emax = new DenseRegion(data, Shape, DenseRegion.Grid((Ed50, 6000)));
            var line = new DenseRegion(data, (dose, _) => dose, [[]]);
            double threshold = emax.LeastSquares < line.LeastSquares
                ? DenseRegion.Threshold(emax.LeastSquares, 297, 0.95)
                : DenseRegion.Threshold(line.LeastSquares, 298, 0.95);
            Interval[] sets =
            [
                .. emax.LeastSquares <= threshold ? [emax.Hull(threshold, Med)] : (Interval[])[],
                .. line.LeastSquares <= threshold ? [line.Hull(threshold, (b, _) => Within(0.2 / b))] : (Interval[])[],
            ];

            Estimate med = Analysis.Fit(study, data).Targets["med"];

            Holds(new Interval(sets.Min(set => set.Low), sets.Max(set => set.High)), med, 0.003);
        });

    private static double Shape(double dose, double[] theta) =>
        dose == 0 ? 0 : 1 / (1 + Math.Pow(theta[0] / dose, theta.Length > 1 ? theta[1] : 1));

    /// <summary>The dose with an effect of 0.2, or the top dose where there is none.</summary>
    private static double Med(double emax, double[] theta) =>
        Within(emax > 0.2 ? theta[0] * Math.Pow(0.2 / (emax - 0.2), theta.Length > 1 ? 1 / theta[1] : 1) : -1);

    private static double Within(double dose) => dose is > 0 and < 150 ? dose : 150;

    /// <summary>A grid lies inside the region, so limits may exceed its own a little, and never fall short.</summary>
    private static void Holds(Interval dense, Estimate found, double slack)
    {
        if (double.IsNaN(found.Value))
        {
            Assert.Equal(150, dense.High);
            return;
        }

        (double low, double high) = (Math.Min(dense.Low, found.Value), Math.Max(dense.High, found.Value));
        Assert.All([low - found.Lower, found.Upper - high], beyond =>
            Assert.True(beyond >= -1e-5 * (high - low) && beyond <= slack * (high - low), $"{found} against {dense}"));
    }
}
