using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Xunit.Abstractions;

namespace DoseGrain.Statistics.Tests;

/// <summary>The quadrature against an independent sampler, on seeded random studies.</summary>
public sealed class PosteriorSamplerTests(ITestOutputHelper output)
{
    private const double Accuracy = 1e-3;
    private const double Top = 100;

    /// <param name="patients">In each arm, give or take a factor of 2.</param>
    [Theory]
    [InlineData(8)]
    [InlineData(60)]
    [InlineData(3_000)]
    [InlineData(300_000)]
    [Trait("Category", "Slow")]
    public void Every_probability_agrees_with_the_sampler(int patients)
    {
        string name = $"{nameof(PosteriorSamplerTests)} {patients}";
        int draws = Effort.Scale(10_000, 100_000, name);
        IEnumerable<int> seeds = Enumerable.Range(patients, Effort.Scale(2, 6, name));

        (double Gap, double Mcse)[] all = [.. seeds.SelectMany(seed => Compare(seed, patients, draws))];

        output.WriteLine(
            $"{all.Length} probabilities: root mean square gap {Math.Sqrt(all.Average(one => one.Gap * one.Gap)):G2}, "
            + $"sampler's error {Math.Sqrt(all.Average(one => one.Mcse * one.Mcse)):G2}, "
            + $"greatest gap beyond 4 errors {all.Max(one => Math.Abs(one.Gap) - (4 * one.Mcse)):G2}");
        Assert.All(all, one => Assert.InRange(Math.Abs(one.Gap), 0, Accuracy + (4 * one.Mcse)));
        Assert.InRange(all.Average(one => one.Mcse), 0, 0.005);
    }

    /// <summary>In this study, the lower limit of the lowest dose lies within a hair of 0.</summary>
    [Fact]
    public void A_credible_limit_is_right_where_steep_shapes_pile_the_effect_up_at_0() => Assert.All(
        Compare(seed: 11, patients: 8, draws: 10_000),
        one => Assert.InRange(Math.Abs(one.Gap), 0, Accuracy + (4 * one.Mcse)));

    private static List<(double Gap, double Mcse)> Compare(int seed, int patients, int draws)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        double[] doses = [0, .. Enumerable.Range(1, random.Next(2, 6)).Select(_ => Between(2, 90)).Order(), Top];
        int sign = random.Next(2) == 0 ? 1 : -1;
        double shapeSd = Between(0.4, 1.5);
        (Candidate Stated, SampledCurve Sampled)[] curves =
            [.. Curves(Between, sign, shapeSd).OrderBy(_ => random.Next()).Take(3)];

        // The truth is near the first candidate. The estimates share an error, as those adjusted for stages do.
        SampledCurve truth = curves[0].Sampled;
        double[] theta =
            [.. truth.Parameters.Select(own => Math.Clamp(own.Value * Between(0.6, 1.6), own.Low, own.High))];
        double[] shape = [.. doses.Select(dose => truth.Mean(dose, theta) - truth.Mean(0, theta))];
        double[] errors = [.. doses.Select(_ => Math.Sqrt(Between(0.5, 2) / patients))];
        double correlation = random.Next(2) * 0.4;
        Matrix<double> covariance = Matrix<double>.Build.Dense(
            doses.Length, doses.Length, (i, j) => errors[i] * errors[j] * Math.Pow(correlation, Math.Abs(i - j)));
        Vector<double> noise = covariance.Cholesky().Factor
            * Vector<double>.Build.Dense(doses.Length, _ => Normal.Sample(random, 0, 1));
        double effect = Between(0.2, 0.9);
        double[] estimates = [.. shape.Select((own, i) => 2 + (effect * own / shape.Max()) + noise[i])];

        (double Mean, double Se)[] history =
        [
            .. Enumerable.Range(0, seed % 3 == 0 ? random.Next(1, 6) : 0)
                .Select(_ => (Between(1.5, 3), Between(0.05, 0.3))),
        ];
        var prior = new PriorSettings
        {
            EffectMean = random.Next(2) * 0.3,
            EffectSd = Between(0.2, 2),
            ShapeSd = shapeSd,
            Control = history.Length == 0
                ? null
                : new([.. history.Select(arm => new HistoricalArm { Mean = sign * arm.Mean, Se = arm.Se })])
                {
                    Heterogeneity = Between(0.05, 0.5),
                    Robust = random.Next(2) * 0.2,
                },
        };

        // Thresholds near the estimates give probabilities that are far from 0 and 1, however large the trial.
        double largest = Math.Max(estimates.Max() - estimates[0], 0.1);
        var rules = new DecisionSettings(largest - (2 * errors[0]), largest)
        {
            Dose = new DoseRule(estimates[2] - estimates[0], 0.5),
        };
        var study = new Scenario
        {
            Arms = [.. doses.Select(dose => new Arm(dose))],
            Candidates = [.. curves.Select(curve => curve.Stated)],
            Benefit = sign > 0 ? Benefit.Higher : Benefit.Lower,
            Fit = new FitSettings { Intervals = IntervalMethod.Wald, Level = 0.8 },
            Prior = prior,
            Decision = rules,
        };
        var set = new EstimateSet(doses, [.. estimates.Select(own => sign * own)], covariance.ToRowArrays());
        FitResult fit = Analysis.Fit(study, TrialEstimates.Of(study.Response, set));

        var sampler = new PosteriorSampler(doses, estimates, covariance, seed)
        {
            Effect = (prior.EffectMean, prior.EffectSd.Value),
            History = history,
            Heterogeneity = prior.Control?.Heterogeneity ?? 0,
            Robust = prior.Control?.Robust ?? 0,
            Vague = (sign * (fit.Posterior!.History?.Expected ?? 0), 1),
        };
        sampler.Run([.. curves.Select(curve => curve.Sampled)], draws);

        List<(double Gap, double Mcse)> gaps = [];
        void Add(double computed, (double Value, double Mcse) sampled) =>
            gaps.Add((computed - sampled.Value, sampled.Mcse));
        Add(fit.Decision!.AboveMinimum, sampler.Exceeds(null, rules.Minimum));
        Add(fit.Decision.AboveTarget, sampler.Exceeds(null, rules.Target));
        foreach ((int index, double probability) in fit.Posterior.Candidates.Values.Index())
        {
            Add(probability, sampler.ProbabilityOf(index));
        }

        foreach ((int index, PosteriorArm arm) in fit.Posterior.Arms.Index().Skip(1))
        {
            Add(arm.AboveDoseEffect!.Value, sampler.Exceeds(index, rules.Dose.Effect));
            Add(0.9, sampler.Exceeds(index, arm.Lower));
            Add(0.1, sampler.Exceeds(index, arm.Upper));
            (double mean, double mcse) = sampler.MeanOf(index);
            Assert.InRange(Math.Abs(arm.Mean - mean), 0, (Accuracy * arm.Sd) + (5 * mcse));
        }

        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("so narrow", StringComparison.Ordinal));
        return gaps;
    }

    /// <summary>Each curve as a study states it, and again as the sampler's plain function.</summary>
    private static IEnumerable<(Candidate, SampledCurve)> Curves(
        Func<double, double, double> between,
        int sign,
        double sd)
    {
        (Candidate, SampledCurve) Of(
            Model model,
            Func<double, double[], double> mean,
            params (string Name, double Value, double Low, double High)[] shape)
        {
            double weight = between(0.5, 2);
            var bounds = shape.Where(own => own.Name != "peak")
                .ToDictionary(own => own.Name, own => new Interval(own.Low, own.High));
            SampledParameter[] sampled = [.. shape.Select(p => new SampledParameter(p.Value, sd, p.Low, p.High))];
            return (new Candidate(model, weight) { Bounds = bounds }, new SampledCurve(weight, mean, sampled));
        }

        (double ed50, double hill, double peak) = (between(5, 60), between(1, 5), between(55, 120));
        (string, double, double, double) halfway = ("ed50", ed50, 0.1, 150);
        yield return Of(CurveOf("linear", 0, sign), (x, _) => x);
        yield return Of(Emax(0, sign, ed50), (x, t) => x / (x + t[0]), halfway);
        yield return Of(
            CurveOf("sigmoid-emax", 0, sign, ed50, hill),
            (x, t) => 1 / (1 + Math.Pow(t[0] / x, t[1])),
            halfway,
            ("hill", hill, 0.5, 10));
        yield return Of(
            CurveOf("quadratic", 0, sign * 2 * peak, -sign),
            (x, t) => x * ((2 * t[0]) - x),
            ("peak", peak, Top / 2, double.PositiveInfinity));
        yield return Of(CurveOf("exponential", 0, sign, peak), (x, t) => Math.Exp(x / t[0]), ("delta", peak, 10, 200));
        yield return Of(
            CurveOf("logistic", 0, sign, ed50, 4 * hill),
            (x, t) => 1 / (1 + Math.Exp((t[0] - x) / t[1])),
            halfway,
            ("delta", 4 * hill, 1, 50));
        yield return Of(
            CurveOf("beta", 0, sign, hill / 2, 1, 120),
            (x, t) => Math.Pow(x / 120, t[0]) * Math.Pow(1 - (x / 120), t[1]),
            ("delta1", hill / 2, 0.05, 4),
            ("delta2", 1, 0.05, 4));
        yield return Of(
            Formula("a + b * (1 - exp(-x / c))", 0, sign, ed50),
            (x, t) => 1 - Math.Exp(-x / t[0]),
            ("c", ed50, 1, 300));
    }
}
