namespace DoseGrain.Statistics;

/// <summary>One end of an interval.</summary>
/// <param name="End">What sets the limit, if the likelihood alone does not.</param>
internal readonly record struct Limit(double Value, IntervalEnd? End = null);

/// <summary>
/// Follows a quantity's profile likelihood outwards until it crosses the threshold. It then probes beyond that limit,
/// since the confidence region may have another part that reaches further.
/// </summary>
/// <param name="side">+1 for the upper limit, and −1 for the lower.</param>
internal sealed class LimitSearch(ProfileLikelihood profile, Quantity quantity, int side, double threshold)
{
    /// <summary>The most probes beyond a limit. Usually the first finds nothing.</summary>
    private const int MostProbes = 40;

    /// <summary>
    /// The nearest probe lies beyond the limit by this share of the limit's distance from the estimate.
    /// </summary>
    private const double Beyond = 1e-4;

    /// <summary>The probe's step is multiplied by this after a success, and divided by it after a failure.</summary>
    private const double Stride = 8;

    /// <summary>Where a fit could not reach a value at all, the next try goes this share of the way to it.</summary>
    private const double Retreat = 0.1;

    /// <summary>
    /// A profile that stays below the threshold for a million times the first step counts as unbounded.
    /// </summary>
    private const int MostDoublings = 20;

    /// <summary>
    /// A limit is found once the root of its likelihood ratio statistic is within this share of the threshold's.
    /// </summary>
    private const double Accuracy = 1e-6;

    /// <summary>Enough steps even for a discontinuous profile, where interpolation does not help.</summary>
    private const int MostNarrowings = 60;

    /// <summary>
    /// A loss that exceeds the threshold by this multiple of the fit's allowance need not be known exactly.
    /// </summary>
    private const double FarOutside = 8;

    private readonly ConstrainedFit fit = profile.Fit;

    /// <summary>The parameters of the outermost curve found in the region.</summary>
    private readonly double[] outermost = [.. profile.Fit.Best];
    private readonly double[] scratch = new double[profile.Fit.Best.Length];
    private (double Value, double Excess) inside;

    /// <summary>The quantity at this curve's best fit.</summary>
    private double own;

    private double RangeEnd => side > 0 ? quantity.Range.High : quantity.Range.Low;

    /// <param name="sofar">The estimate, or the limit that other curves have reached.</param>
    /// <param name="step">Roughly the interval's half-width.</param>
    public Limit Extend(Limit sofar, double step)
    {
        fit.Confine();
        quantity.Begin(fit.Best);
        own = quantity.Value(fit.Best, scratch);
        if (!profile.Exists || fit.BestLoss > threshold || double.IsNaN(own))
        {
            return sofar;
        }

        if (side * (own - sofar.Value) >= -Beyond * Magnitude(own))
        {
            inside = (own, -1);
            sofar = Outermost(sofar, Follow(step));
        }

        double stride = 1;
        for (int attempt = 0; attempt < MostProbes && stride >= 1 && side * (RangeEnd - sofar.Value) > 0; attempt++)
        {
            double way = sofar.Value == own
                ? Magnitude(own)
                : Math.Min(Math.Abs(sofar.Value - own), Magnitude(sofar.Value));
            double probe = Advance(sofar.Value, stride * Beyond * Math.Max(way, quantity.LeastMagnitude));
            bool reaches =
                probe != sofar.Value && profile.Reaches(new Aim(quantity, probe, side), threshold, outermost);
            stride *= reaches ? Stride : 1 / Stride;
            if (reaches)
            {
                Accept(Outermost(new Limit(probe), new Limit(ValueReached())).Value, fit.Loss);
                sofar = Follow(step);
            }
        }

        // A limit that stops short of 0 by less than the search resolves is 0.
        bool isAllButZero = side * sofar.Value < 0 && Math.Abs(sofar.Value) < Accuracy * quantity.LeastMagnitude;
        return isAllButZero ? sofar with { Value = 0 } : sofar;
    }

    /// <summary>The magnitude to which tolerances at this value are relative.</summary>
    private double Magnitude(double value) => double.IsFinite(quantity.Unit(value))
        ? quantity.Unit(value)
        : Math.Max(Math.Abs(value == 0 ? own : value), quantity.LeastMagnitude);

    private Limit Outermost(Limit one, Limit other) => side * (other.Value - one.Value) >= 0 ? other : one;

    private double Advance(double from, double step) =>
        side * (RangeEnd - from) <= step ? RangeEnd : from + (side * step);

    private double ValueReached() =>
        Math.Clamp(quantity.Value(fit.Values, scratch), quantity.Range.Low, quantity.Range.High);

    /// <summary>The signed root of the likelihood ratio over the threshold's, less 1. It is nearly linear.</summary>
    private double Excess(double loss) => Math.Sqrt(Math.Max(loss - fit.BestLoss, 0) / (threshold - fit.BestLoss)) - 1;

    private void Accept(double value, double loss)
    {
        inside = (value, Excess(loss));
        fit.Values.CopyTo(outermost);
    }

    private Limit Found(double value) => new(value, fit.IsHeld(outermost) ? IntervalEnd.AtBound : null);

    /// <summary>
    /// Steps outwards from the outermost curve found, twice as far each time, until a value lies outside.
    /// </summary>
    private Limit Follow(double step)
    {
        step = Math.Min(Math.Max(step, quantity.LeastMagnitude), 0.5 * quantity.Unit(inside.Value));
        for (int doubling = 0; side * (RangeEnd - inside.Value) > 0; doubling++)
        {
            if (doubling == MostDoublings && double.IsInfinity(RangeEnd))
            {
                return new Limit(RangeEnd, IntervalEnd.Unbounded);
            }

            double next = doubling == MostDoublings ? RangeEnd : Advance(inside.Value, Math.ScaleB(step, doubling));
            double excess = Try(next);
            if (excess > 0)
            {
                return Narrow((next, excess));
            }
        }

        return quantity.EndOfRange(side);
    }

    /// <summary>Regula falsi in the Illinois form (Dowell and Jarratt 1971).</summary>
    private Limit Narrow((double Value, double Excess) outside)
    {
        // For a large value with a narrow interval, a tolerance relative to the value alone would be too coarse.
        double way = Math.Max(Math.Abs(outside.Value - own), quantity.LeastMagnitude);
        int kept = 0;
        for (int round = 0; round < MostNarrowings; round++)
        {
            double width = outside.Value - inside.Value;
            if (side * width <= Accuracy * Math.Min(Magnitude(inside.Value), way))
            {
                break;
            }

            double share = double.IsFinite(outside.Excess) ? inside.Excess / (inside.Excess - outside.Excess)
                : kept > 0 ? 0.5
                : Retreat;
            double next = inside.Value + (share * width);
            double excess = Try(next);
            if (Math.Abs(excess) <= Accuracy)
            {
                return Found(next);
            }

            inside.Excess /= excess > 0 && kept < 0 ? 2 : 1;
            outside = excess > 0 ? (next, excess) : (outside.Value, outside.Excess / (kept > 0 ? 2 : 1));
            kept = excess > 0 ? -1 : 1;
        }

        return Found(inside.Value);
    }

    /// <summary>Fits at a value, and keeps that fit as the outermost curve if it lies in the region.</summary>
    /// <returns>
    /// The <see cref="Excess"/>; infinite if the fit cannot reach the value, as at a bound. Such a fit may still be
    /// kept.
    /// </returns>
    private double Try(double value)
    {
        var enough = new Interval(double.NegativeInfinity, threshold + (FarOutside * fit.Allowance));
        double loss = fit.Run(new Aim(quantity, value, side), outermost, enough);
        double excess = Excess(loss);
        if (excess <= Accuracy)
        {
            Accept(value, loss);
        }
        else if (double.IsInfinity(loss) && fit.Loss <= threshold && side * (ValueReached() - inside.Value) >= 0)
        {
            Accept(ValueReached(), fit.Loss);
        }

        return excess;
    }
}
