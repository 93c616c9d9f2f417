using System.Numerics;
using static DoseGrain.Statistics.NativeMath;

namespace DoseGrain.Statistics;

/// <summary>One patient's share of the deviance at one dose, as a function of the curve there.</summary>
internal interface IDoseLoss
{
    /// <summary>
    /// Whether a fit starts exactly at the data, as it does unless the arm lacks one kind of outcome.
    /// </summary>
    bool StartsAtData { get; }

    /// <summary>Takes a dose's outcomes.</summary>
    /// <param name="entries">The dose's <see cref="Sample.Entries"/>.</param>
    /// <param name="information">Gets one patient's information at the start.</param>
    /// <returns>The curve's value from which a fit starts.</returns>
    double Load(ReadOnlySpan<double> entries, double overdispersion, out double information);

    /// <summary>Half the deviance.</summary>
    /// <param name="growth">exp(curve).</param>
    Vector<double> Half(Vector<double> curve, Vector<double> growth);

    /// <summary>Minus the derivative of <see cref="Half"/>.</summary>
    /// <param name="curvature">Gets a second derivative that keeps Newton's step finite.</param>
    Vector<double> Score(Vector<double> growth, out Vector<double> curvature);
}

/// <summary>The loss of <see cref="LogitFamily"/>, for a grid search.</summary>
internal struct LogitLoss : IDoseLoss
{
    private double share;

    /// <summary>The loss of a curve through the data.</summary>
    private double saturated;

    public readonly bool StartsAtData => share is > 0 and < 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Load(ReadOnlySpan<double> entries, double overdispersion, out double information)
    {
        information = entries[3 * LaneArray.Width] * entries[3 * LaneArray.Width];
        (share, saturated) = (entries[0], entries[LaneArray.Width]);
        return entries[2 * LaneArray.Width];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double> Half(Vector<double> curve, Vector<double> growth) =>
        Log(Vector<double>.One + growth) - MultiplyAdd(Of(share), curve, Of(saturated));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double> Score(Vector<double> growth, out Vector<double> curvature)
    {
        Vector<double> failure = Vector<double>.One / (Vector<double>.One + growth);
        Vector<double> score = failure + Of(share - 1);
        curvature =
            Vector.MaxNative(failure - (failure * failure), Of(BinaryFamily.CurvatureShare) * Vector.Abs(score));
        return score;
    }
}

/// <summary>
/// The loss of <see cref="CountFamily"/>, for a grid search: (ȳ + 1/α) ln w − ȳ (η − ln ȳ), with
/// w = (1 + α μ) / (1 + α ȳ).
/// </summary>
internal struct CountLoss : IDoseLoss
{
    /// <summary>
    /// Poisson counts get an α that raises the variance at the data by this share. One formula then serves both
    /// kinds of count. Its rounding error is about 1e-8 × (1 + the mean count) for each patient.
    /// </summary>
    private const double LeastInflation = 1e-8;

    private double count;
    private double log;
    private double alpha;

    /// <summary>1 / (1 + α ȳ).</summary>
    private double shrinkage;

    /// <summary>ȳ + 1/α.</summary>
    private double power;

    public readonly bool StartsAtData => count > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Load(ReadOnlySpan<double> entries, double overdispersion, out double information)
    {
        (count, log) = (entries[0], entries[LaneArray.Width]);
        alpha = overdispersion >= LeastInflation
            ? overdispersion
            : Math.Max(overdispersion, LeastInflation / (1 + count));
        (shrinkage, power) = (1 / (1 + (alpha * count)), count + (1 / alpha));
        information = count > 0 ? count * shrinkage : 1 / (Math.Exp(-log) + alpha);
        return log;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double> Half(Vector<double> curve, Vector<double> growth) => MultiplyAdd(
        Of(power),
        Log(MultiplyAdd(Of(alpha), growth, Vector<double>.One) * Of(shrinkage)),
        Of(count) * (Of(log) - curve));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double> Score(Vector<double> growth, out Vector<double> curvature)
    {
        Vector<double> inverse = Vector<double>.One / MultiplyAdd(Of(alpha), growth, Vector<double>.One);
        Vector<double> score = (Of(count) - growth) * inverse;
        curvature = Vector.MaxNative(
            growth * inverse * inverse * Of(alpha * power), Of(1 / CountFamily.LongestStep) * Vector.Abs(score));
        return score;
    }
}
