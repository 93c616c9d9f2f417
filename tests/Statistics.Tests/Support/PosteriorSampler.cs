using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

/// <summary>A shape parameter whose logarithm is normal about a value, cut to a range.</summary>
internal sealed record SampledParameter(double Value, double Sd, double Low, double High);

/// <summary>A candidate as the sampler knows it: a curve in the dose and in its shape parameters.</summary>
internal sealed record SampledCurve(double Weight, Func<double, double[], double> Mean, SampledParameter[] Parameters);

/// <summary>
/// The posterior by adaptive importance sampling, written from its definition and sharing nothing with the quadrature.
/// It samples the shape parameters and the SD between trials. Given those, the control and the largest effect are the
/// coefficients of a Bayesian regression. Higher values are better.
/// </summary>
internal sealed class PosteriorSampler(double[] doses, double[] estimates, Matrix<double> covariance, int seed)
{
    private const int PilotDraws = 2_000;
    private const int PilotRounds = 7;

    /// <summary>
    /// The proposal mixes, in equal parts, normal distributions with these multiples of the pilot's spread.
    /// </summary>
    private static readonly double[] Widths = [1, 1.5, 3, 8];

    private readonly Random random = new(seed);
    private readonly double[,] precision = covariance.Inverse().ToArray();
    private readonly List<(double LogWeight, int Curve, double[] Shape, double Mean, double Sd)> draws = [];
    private double[] weights = [];

    public required (double Mean, double Sd) Effect { get; init; }

    public (double Mean, double Se)[] History { get; init; } = [];

    public double Heterogeneity { get; init; }

    public double Robust { get; init; }

    /// <summary>The mean and SD of the vague part.</summary>
    public (double Mean, double Sd) Vague { get; init; }

    public void Run(SampledCurve[] curves, int count)
    {
        foreach ((int index, SampledCurve curve) in curves.Index())
        {
            Sample(index, curve, count);
        }

        double greatest = draws.Max(draw => draw.LogWeight);
        weights = [.. draws.Select(draw => Math.Exp(draw.LogWeight - greatest))];
        double sum = weights.Sum();
        weights = [.. weights.Select(weight => weight / sum)];
    }

    public (double Value, double Mcse) ProbabilityOf(int curve) => Average(i => draws[i].Curve == curve ? 1 : 0);

    /// <param name="arm">Null for the largest effect.</param>
    public (double Value, double Mcse) Exceeds(int? arm, double value) => Average(i =>
    {
        double shape = arm is { } own ? draws[i].Shape[own] : 1;
        return Normal.CDF(0, 1, ((shape * draws[i].Mean) - value) / Math.Max(Math.Abs(shape) * draws[i].Sd, 1e-300));
    });

    public (double Value, double Mcse) MeanOf(int arm) => Average(i => draws[i].Shape[arm] * draws[i].Mean);

    private (double Value, double Mcse) Average(Func<int, double> valueOf)
    {
        double[] values = [.. weights.Select((weight, i) => weight > 1e-14 ? valueOf(i) : 0)];
        double mean = weights.Zip(values, (weight, value) => weight * value).Sum();
        return (mean, Math.Sqrt(weights.Zip(values, (weight, value) => Math.Pow(weight * (value - mean), 2)).Sum()));
    }

    /// <summary>A point holds the shape parameters' normal scores, and then ln(τ / heterogeneity).</summary>
    private void Sample(int index, SampledCurve curve, int count)
    {
        int size = curve.Parameters.Length + 1;
        Vector<double> centre = Vector<double>.Build.Dense(size);
        Matrix<double> spread = Matrix<double>.Build.DenseIdentity(size);
        for (int round = 0; round < PilotRounds; round++)
        {
            (double[] Point, double LogWeight)[] pilot =
            [
                .. Propose(centre, spread, PilotDraws)
                    .Select(one => (one.Point, Evaluate(curve, one.Point).LogDensity - one.LogDensity)),
            ];
            double[] tempered = Tempered([.. pilot.Select(one => one.LogWeight)]);
            Vector<double>[] points = [.. pilot.Select(one => Vector<double>.Build.Dense(one.Point))];
            centre = points.Zip(tempered, (point, weight) => weight * point).Aggregate((a, b) => a + b);
            spread = points.Zip(tempered, (point, weight) => weight * (point - centre).OuterProduct(point - centre))
                .Aggregate((a, b) => a + b);
        }

        foreach ((double[] point, double proposal) in Propose(centre, spread, count))
        {
            (double log, double[] shape, double mean, double sd) = Evaluate(curve, point);
            draws.Add((log - proposal, index, shape, mean, sd));
        }
    }

    /// <summary>
    /// Flattens the weights until they are worth 60 draws, so that a pilot never collapses on a point.
    /// </summary>
    private static double[] Tempered(double[] logs)
    {
        double greatest = logs.Max();
        for (double power = 1; ; power /= 2)
        {
            double[] weights = [.. logs.Select(log => Math.Exp(power * (log - greatest)))];
            double sum = weights.Sum();
            if (sum * sum / weights.Sum(weight => weight * weight) > 60)
            {
                return [.. weights.Select(weight => weight / sum)];
            }
        }
    }

    /// <summary>A fifth of the points come from a wide normal distribution, which keeps every weight bounded.</summary>
    private IEnumerable<(double[] Point, double LogDensity)> Propose(
        Vector<double> centre,
        Matrix<double> spread,
        int count)
    {
        const double Wide = 2;
        Matrix<double> factor = spread.Cholesky().Factor;
        (double[,] root, double[,] inverse) = (factor.ToArray(), factor.Inverse().ToArray());
        (double[] middle, double volume, int size) = ([.. centre], factor.Determinant(), centre.Count);
        for (int draw = 0; draw < count; draw++)
        {
            int part = draw % (Widths.Length + 1);
            double[] noise = [.. middle.Select(_ => Normal.Sample(random, 0, 1))];
            double[] point = part == Widths.Length
                ? [.. noise.Select(z => Wide * z)]
                : [.. Times(root, noise).Select((z, i) => middle[i] + (Widths[part] * z))];
            double squares = Times(inverse, [.. point.Select((x, i) => x - middle[i])]).Sum(z => z * z);
            double density = (Widths.Sum(own => Math.Exp(-squares / (2 * own * own)) / Math.Pow(own, size)) / volume)
                + (Math.Exp(-point.Sum(x => x * x) / (2 * Wide * Wide)) / Math.Pow(Wide, size));
            yield return (point, Math.Log(density / Math.Pow(Math.Tau, size / 2.0)));
        }
    }

    private static double[] Times(double[,] matrix, double[] vector)
    {
        double[] product = new double[vector.Length];
        for (int entry = 0; entry < matrix.Length; entry++)
        {
            (int i, int j) = Math.DivRem(entry, vector.Length);
            product[i] += matrix[i, j] * vector[j];
        }

        return product;
    }

    private (double LogDensity, double[] Shape, double Mean, double Sd) Evaluate(SampledCurve curve, double[] point)
    {
        double log = Math.Log(curve.Weight);
        double[] theta = [.. curve.Parameters.Select((own, i) => own.Value * Math.Exp(own.Sd * point[i]))];
        foreach ((int i, SampledParameter own) in curve.Parameters.Index())
        {
            double Below(double bound) => Normal.CDF(0, own.Sd, Math.Log(bound / own.Value));
            if (theta[i] < own.Low || theta[i] > own.High)
            {
                return (double.NegativeInfinity, [], 0, 1);
            }

            log += Normal.PDFLn(0, 1, point[i]) - Math.Log(Below(own.High) - Below(own.Low));
        }

        double[] effects = [.. doses.Select(dose => curve.Mean(dose, theta) - curve.Mean(doses[0], theta))];
        double extreme = effects.MaxBy(Math.Abs);
        double[] shape = [.. effects.Select(effect => effect / extreme)];
        (double controlLog, double controlMean, double controlPrecision) = Control(point[^1]);
        (double evidence, double mean, double sd) = Regress(shape, controlMean, controlPrecision);
        return (log + controlLog + evidence, shape, mean, sd);
    }

    /// <summary>
    /// The control's normal prior at one τ, or else the vague part, each half of the time. Without a history the prior
    /// is flat, and the last coordinate is idle.
    /// </summary>
    private (double LogDensity, double Mean, double Precision) Control(double logTau)
    {
        if (History.Length == 0)
        {
            return (Normal.PDFLn(0, 1, logTau), 0, 0);
        }

        // Both parts have the density of τ, so that their weights are in the ratio that the prior states.
        (double density, double mean, double variance) = Predict(logTau);
        double log = Math.Log(density);
        return random.Next(2) == 0
            ? (log + Math.Log(1 - Robust) - (0.5 * Math.Log(variance)), mean, 1 / variance)
            : (log + Math.Log(Robust / Vague.Sd), Vague.Mean, 1 / (Vague.Sd * Vague.Sd));
    }

    private (double Density, double Mean, double Variance) Predict(double logTau)
    {
        double tau = Heterogeneity * Math.Exp(logTau);
        double[] own = [.. History.Select(arm => 1 / ((arm.Se * arm.Se) + (tau * tau)))];
        double mean = History.Zip(own, (arm, weight) => weight * arm.Mean).Sum() / own.Sum();
        double likelihood = History.Zip(own, (arm, weight) => Normal.PDF(mean, 1 / Math.Sqrt(weight), arm.Mean))
            .Aggregate(1 / Math.Sqrt(own.Sum()), (product, factor) => product * factor);
        return (likelihood * tau * Normal.PDF(0, Heterogeneity, tau), mean, (1 / own.Sum()) + (tau * tau));
    }

    /// <summary>The regression of the estimates on 1 and the shape, with normal priors for both coefficients.</summary>
    private (double LogEvidence, double Mean, double Sd) Regress(
        double[] shape,
        double control,
        double controlPrecision)
    {
        static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();
        double effectPrecision = 1 / (Effect.Sd * Effect.Sd);
        (double[] onOnes, double[] onShape) = (Times(precision, [.. shape.Select(_ => 1.0)]), Times(precision, shape));
        (double a, double b, double c) =
            (onOnes.Sum() + controlPrecision, onShape.Sum(), Dot(onShape, shape) + effectPrecision);
        double u = Dot(onOnes, estimates) + (controlPrecision * control);
        double v = Dot(onShape, estimates) + (effectPrecision * Effect.Mean);
        double determinant = (a * c) - (b * b);
        (double level, double effect) = (((c * u) - (b * v)) / determinant, ((a * v) - (b * u)) / determinant);
        double[] residuals = [.. estimates.Select((estimate, i) => estimate - level - (effect * shape[i]))];
        double squares = Dot(residuals, Times(precision, residuals))
            + (controlPrecision * Math.Pow(level - control, 2)) + (effectPrecision * Math.Pow(effect - Effect.Mean, 2));
        return (-0.5 * (squares + Math.Log(determinant)), effect, Math.Sqrt(a / determinant));
    }
}
