using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>
/// One uncertain parameter of a shape. It equals its planned value times exp(sd × score), and the score has a standard
/// normal prior that is cut to the parameter's bounds.
/// </summary>
internal sealed class ShapeAxis
{
    /// <summary>Where a parameter has no bound, its score ends here. The prior beyond is below 1e-15.</summary>
    private const double FarthestScore = 8;

    /// <param name="bounds">Of the parameter. Either end may be infinite.</param>
    public ShapeAxis(string name, double planned, double sd, Interval bounds)
    {
        (Name, Planned, Sd) = (name, planned, sd);
        (double least, double most) = planned > 0 ? (bounds.Low, bounds.High) : (-bounds.High, -bounds.Low);
        double ScoreOf(double magnitude) => Math.Log(Math.Max(magnitude, 0) / Math.Abs(planned)) / sd;
        (double low, double high) = (ScoreOf(least), ScoreOf(most));
        Low = double.IsNegativeInfinity(low) ? Math.Min(high, 0) - FarthestScore : low;
        High = double.IsPositiveInfinity(high) ? Math.Max(low, 0) + FarthestScore : high;
        Mass = Normal.CDF(0, 1, High) - Normal.CDF(0, 1, Low);
    }

    public string Name { get; }

    public double Planned { get; }

    public double Sd { get; }

    /// <summary>The least score.</summary>
    public double Low { get; }

    /// <summary>The greatest score.</summary>
    public double High { get; }

    /// <summary>The share of the uncut prior that lies within the bounds.</summary>
    public double Mass { get; }

    public Lanes ValueAt(Lanes score) => Planned * LaneMath.Exp(Sd * score);

    /// <summary>The score below which a share of the cut prior lies.</summary>
    public double Quantile(double share) =>
        Math.Clamp(Normal.InvCDF(0, 1, Normal.CDF(0, 1, Low) + (share * Mass)), Low, High);
}
