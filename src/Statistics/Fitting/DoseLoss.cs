using System.Numerics;
using static DoseGrain.Statistics.NativeMath;

namespace DoseGrain.Statistics;

/// <summary>One patient's share of the deviance at one dose, as a function of the curve there.</summary>
internal interface IDoseLoss<TSelf>
    where TSelf : struct, IDoseLoss<TSelf>
{
    /// <summary>The curve's value at the data, and one patient's information there, from which a fit starts.</summary>
    (double Curve, double Information) Start { get; }

    /// <summary>Whether the start fits the data exactly, as it does unless the arm lacks one kind of outcome.</summary>
    bool StartsAtData { get; }

    static abstract TSelf At(Sample sample, int dose);

    /// <summary>
    /// Half the deviance, minus its derivative, and a second derivative that keeps Newton's step finite.
    /// </summary>
    Vector<double> Half(Vector<double> curve, out Vector<double> score, out Vector<double> curvature);
}

/// <summary>The loss of <see cref="LogitFamily"/>, for a grid search.</summary>
/// <param name="Saturated">The loss of a curve through the data.</param>
internal readonly record struct LogitLoss(double Share, double Saturated, (double Curve, double Information) Start)
    : IDoseLoss<LogitLoss>
{
    public bool StartsAtData => Share is > 0 and < 1;

    public static LogitLoss At(Sample sample, int dose) => new(
        sample.Entry(dose, 0),
        sample.Entry(dose, 1),
        (sample.Entry(dose, 2), sample.Entry(dose, 3) * sample.Entry(dose, 3)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Half(Vector<double> curve, out Vector<double> score, out Vector<double> curvature)
    {
        Vector<double> total = Vector<double>.One + Exp(curve);
        Vector<double> failure = Vector<double>.One / total;
        score = failure + Of(Share - 1);
        curvature =
            Vector.MaxNative(failure - (failure * failure), Of(BinaryFamily.CurvatureShare) * Vector.Abs(score));
        return Log(total) - MultiplyAdd(Of(Share), curve, Of(Saturated));
    }
}

/// <summary>
/// The loss of <see cref="CountFamily"/>, for a grid search: (ȳ + 1/α) ln w − ȳ (η − ln ȳ), with
/// w = (1 + α μ) / (1 + α ȳ).
/// </summary>
/// <param name="Shrinkage">1 / (1 + α ȳ).</param>
/// <param name="Power">ȳ + 1/α.</param>
internal readonly record struct CountLoss(double Count, double Log, double Alpha, double Shrinkage, double Power)
    : IDoseLoss<CountLoss>
{
    /// <summary>
    /// Poisson counts get an α that raises the variance at the data by this share. One formula then serves both
    /// kinds of count. Its rounding error is about 1e-8 × (1 + the mean count) for each patient.
    /// </summary>
    private const double LeastInflation = 1e-8;

    public (double Curve, double Information) Start =>
        (Log, Count > 0 ? Count * Shrinkage : 1 / (Math.Exp(-Log) + Alpha));

    public bool StartsAtData => Count > 0;

    public static CountLoss At(Sample sample, int dose)
    {
        double count = sample.Entry(dose, 0);
        double alpha = Math.Max(sample.Family.Overdispersion, LeastInflation / (1 + count));
        return new(count, sample.Entry(dose, 1), alpha, 1 / (1 + (alpha * count)), count + (1 / alpha));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Half(Vector<double> curve, out Vector<double> score, out Vector<double> curvature)
    {
        Vector<double> mean = Exp(curve);
        Vector<double> inflation = MultiplyAdd(Of(Alpha), mean, Vector<double>.One);
        Vector<double> inverse = Vector<double>.One / inflation;
        score = (Of(Count) - mean) * inverse;
        curvature = Vector.MaxNative(
            mean * inverse * inverse * Of(Alpha * Power), Of(1 / CountFamily.LongestStep) * Vector.Abs(score));
        return MultiplyAdd(Of(Power), NativeMath.Log(inflation * Of(Shrinkage)), Of(Count) * (Of(Log) - curve));
    }
}
