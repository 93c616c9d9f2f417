using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics.Tests;

/// <summary>
/// The confidence region of a + b f(x) under normal errors, from its definition: on a dense grid of the shape's
/// parameters, each with the interval of b that a straight-line regression on f leaves within the threshold.
/// </summary>
internal sealed class DenseRegion(TrialData data, Func<double, double[], double> shape, double[][] grid)
{
    public double LeastSquares => grid.Min(theta => Regression(theta).Squares);

    /// <summary>Every combination of values from some logarithmic grids.</summary>
    public static double[][] Grid(params (Interval Bounds, int Points)[] axes) => axes.Aggregate(
        (double[][])[[]],
        (known, next) =>
        [
            .. from theta in known
               from value in Generate.LogSpaced(next.Points, Math.Log10(next.Bounds.Low), Math.Log10(next.Bounds.High))
               select (double[])[.. theta, value],
        ]);

    /// <summary>RSS + t² s².</summary>
    public static double Threshold(double squares, int degrees, double level) =>
        squares * (1 + (Math.Pow(StudentT.InvCDF(0, 1, degrees, (1 + level) / 2), 2) / degrees));

    /// <summary>The least and greatest value of a function of b and the shape that is monotone in b.</summary>
    public Interval Hull(double threshold, Func<double, double[], double> quantity)
    {
        double[] values =
        [
            .. from theta in grid
               let fit = Regression(theta)
               where fit.Squares <= threshold
               from side in (int[])[-1, 1]
               select quantity(fit.Slope + (side * Math.Sqrt((threshold - fit.Squares) / fit.Spread)), theta),
        ];
        return new Interval(values.Min(), values.Max());
    }

    private (double Slope, double Spread, double Squares) Regression(double[] theta)
    {
        (double n, double f, double y, double ff, double fy, double yy) = (0, 0, 0, 0, 0, 0);
        foreach (DoseGroup group in data.Groups)
        {
            (double w, double at, double mean) = (group.Observed, shape(group.Dose, theta), group.Means[0]);
            (n, f, y) = (n + w, f + (w * at), y + (w * mean));
            (ff, fy, yy) = (ff + (w * at * at), fy + (w * at * mean), yy + (w * mean * mean));
        }

        (double spread, double product) = (ff - (f * f / n), fy - (f * y / n));
        return (product / spread, spread, data.Scatter[0] + yy - (y * y / n) - (product * product / spread));
    }
}
