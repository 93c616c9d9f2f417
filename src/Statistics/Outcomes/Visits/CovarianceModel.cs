using MathNet.Numerics.LinearAlgebra;
using static DoseGrain.Statistics.CovarianceStructure;

namespace DoseGrain.Statistics;

/// <summary>An entry of the derivative of the visits' covariance Σ by one parameter.</summary>
internal readonly record struct CovarianceEntry(int Row, int Column, double Value);

/// <summary>A <see cref="CovarianceStructure"/> as a function Σ(θ), with parameters whose size is about 1.</summary>
/// <param name="visits">The analysed visits' numbers in the study, from which their distances follow.</param>
/// <param name="spreads">A first guess of each analysed visit's standard deviation.</param>
internal sealed class CovarianceModel(CovarianceStructure structure, int[] visits, double[] spreads)
{
    /// <summary>The steps of the central differences, which balance rounding against truncation.</summary>
    private const double FirstStep = 1e-5;
    private const double SecondStep = 1e-4;

    private readonly double commonSpread = spreads.Average();

    private int Variances => structure is Toeplitz or Ar1 or CompoundSymmetry ? 1 : visits.Length;

    private int Correlations => visits.Length == 1 ? 0
        : structure is Toeplitz or HeterogeneousToeplitz ? visits[^1] - visits[0]
        : 1;

    /// <summary>The parameters that give the guessed standard deviations, and neighbours this correlation.</summary>
    public Vector<double> Start(double correlation) => Vector<double>.Build.DenseOfEnumerable(structure == Unstructured
        ? from i in Enumerable.Range(0, visits.Length)
          from k in Enumerable.Range(0, i + 1)
          select i == k ? 1 : correlation
        : [.. new double[Variances], .. Enumerable.Repeat(correlation, Correlations)]);

    public Matrix<double> At(Vector<double> theta) => Matrix<double>.Build.Dense(
        visits.Length, visits.Length, (i, k) => Entry(theta, Math.Max(i, k), Math.Min(i, k)));

    /// <summary>For each parameter, the entries of ∂Σ / ∂θ that are not 0.</summary>
    public CovarianceEntry[][] Derivatives(Vector<double> theta) =>
    [
        .. Enumerable.Range(0, theta.Count).Select(a =>
            (At(Moved(theta, a, FirstStep)) - At(Moved(theta, a, -FirstStep))).EnumerateIndexed(Zeros.AllowSkip)
                .Where(entry => entry.Item3 != 0)
                .Select(entry => new CovarianceEntry(entry.Item1, entry.Item2, entry.Item3 / (2 * FirstStep)))
                .ToArray()),
    ];

    /// <summary>The part of a function's Hessian in θ that comes from the curvature of Σ(θ).</summary>
    /// <param name="gradient">The function's gradient in Σ.</param>
    public Matrix<double> Curvature(Vector<double> theta, Matrix<double> gradient)
    {
        double Value(int a, int b, double along, double across) =>
            At(Moved(Moved(theta, a, along), b, across)).PointwiseMultiply(gradient).Enumerate().Sum();
        double Difference(int a, int b, double h) =>
            (Value(a, b, h, h) - Value(a, b, h, -h) - Value(a, b, -h, h) + Value(a, b, -h, -h)) / (4 * h * h);
        return Matrix<double>.Build.Dense(
            theta.Count, theta.Count, (a, b) => structure == Unstructured ? 0 : Difference(a, b, SecondStep));
    }

    private static Vector<double> Moved(Vector<double> theta, int index, double step) =>
        theta.MapIndexed((i, value) => i == index ? value + step : value);

    private double Entry(Vector<double> theta, int later, int earlier)
    {
        if (structure == Unstructured)
        {
            return theta[(later * (later + 1) / 2) + earlier] * spreads[later] * spreads[earlier];
        }

        double Sd(int visit) =>
            Variances == 1 ? commonSpread * Math.Exp(theta[0]) : spreads[visit] * Math.Exp(theta[visit]);
        int distance = visits[later] - visits[earlier];
        double correlation = distance == 0 ? 1 : structure switch
        {
            Toeplitz or HeterogeneousToeplitz => theta[Variances + distance - 1],
            Ar1 or HeterogeneousAr1 => Math.Pow(theta[Variances], distance),
            _ => theta[Variances],
        };
        return Sd(later) * Sd(earlier) * correlation;
    }
}
