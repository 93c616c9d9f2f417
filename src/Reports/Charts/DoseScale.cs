using OxyPlot.Axes;

namespace DoseGrain.Reports.Charts;

/// <summary>
/// Places doses between 0 and 1 along an axis. Where the doses that matter crowd at the low end it is
/// logarithmic above them, and a dose at infinity stands apart on the right.
/// </summary>
internal sealed class DoseScale
{
    private const double InfinityPosition = 1.1;
    private const double CrowdedShare = 0.02;

    private readonly double low;
    private readonly double high;
    private readonly bool reachesInfinity;

    /// <summary>The dose at which the scale turns logarithmic; 0 where it is linear throughout.</summary>
    private readonly double knee;

    /// <param name="marked">The doses that the chart points out.</param>
    public DoseScale(double min, double max, IEnumerable<double> marked)
    {
        double[] finite = [.. marked.Where(double.IsFinite)];
        low = finite.Append(min).Min();
        reachesInfinity = double.IsInfinity(max);
        double top = finite.Append(reachesInfinity ? low : max).Max();
        high = reachesInfinity ? low + (top > low ? 3 * (top - low) : Math.Max(1, Math.Abs(low))) : top;
        double[] inner = [.. finite.Where(dose => dose > low && dose < high).Distinct().Order()];
        if (low >= 0 && inner.Length > 0 && inner[(inner.Length - 1) / 2] < CrowdedShare * high)
        {
            knee = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(inner[0], 1e-7 * high)))) / 2;
        }
    }

    public double Position(double dose) =>
        double.IsPositiveInfinity(dose) ? InfinityPosition : (Warp(dose) - Warp(low)) / (Warp(high) - Warp(low));

    /// <summary>Finite doses that lie evenly along the axis, to draw a curve through.</summary>
    public double[] Grid(int count = 241) =>
    [
        .. Enumerable.Range(0, count)
            .Select(i => Unwarp(Warp(low) + ((Warp(high) - Warp(low)) * i / (count - 1))))
            .Select(dose => Math.Clamp(dose, low, high)),
    ];

    public bool Shows(double dose) => (dose >= low && dose <= high) || (reachesInfinity && dose > double.MaxValue);

    public ChartAxis Axis(int ticks = 8)
    {
        double[] doses = [.. knee > 0 ? Decades(ticks) : RoundSteps(ticks)];
        doses = doses is [var first, ..] && Position(first) < 0.06 ? doses : [low, .. doses];
        doses = reachesInfinity ? [.. doses, double.PositiveInfinity] : doses;
        string title = knee > 0 ? "Dose (logarithmic scale)" : "Dose";
        ChartAxis axis = ChartAxis.Spanning(AxisPosition.Bottom, title, [0, reachesInfinity ? InfinityPosition : 1]);
        axis.MajorGridlineStyle = OxyPlot.LineStyle.None;
        return axis.WithTicks([.. doses.Select(Position).Zip(Typeset.Distinct(doses))]);
    }

    private double Warp(double dose) => knee > 0 ? Math.Asinh(dose / knee) : dose;

    private double Unwarp(double position) => knee > 0 ? knee * Math.Sinh(position) : position;

    private IEnumerable<double> Decades(int most)
    {
        int count = (int)Math.Floor(Math.Log10(high / (2 * knee)) + 1e-9) + 1;
        int step = (count + most - 1) / most;
        return Enumerable.Range(0, count)
            .Where(i => i % step == 0)
            .Select(i => 2 * knee * Math.Pow(10, i))
            .Where(dose => Position(dose) > 0.06);
    }

    private IEnumerable<double> RoundSteps(int most)
    {
        double least = (high - low) / most;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double[] factors = [1, 2, 2.5, 5, 10];
        double step = unit * factors.First(factor => unit * factor >= least * (1 - 1e-9));
        double first = Math.Ceiling((low / step) - 1e-9);
        return Enumerable.Range(0, most + 1).Select(i => (first + i) * step).Where(dose => Position(dose) < 1 + 1e-9);
    }
}
