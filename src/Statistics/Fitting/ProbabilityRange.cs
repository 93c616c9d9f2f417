namespace DoseGrain.Statistics;

/// <summary>
/// Keeps a curve that is itself a probability between 0 and 1, at every dose of the range and of the data. The guarded
/// doses are the two ends, the lowest trough and the highest peak. A guard that lies outside is tied to the limit by a
/// quadratic penalty whose weight, the stiffness, rises step by step. It is freed once it lies inside.
/// </summary>
internal sealed class ProbabilityRange(FitSpace space) : Penalty
{
    /// <summary>The penalty aims this far inside the limit, so that its remaining error stays inside too.</summary>
    private const double Clearance = 1e-10;

    /// <summary>A curve this near to a limit is held back by it.</summary>
    private const double Touching = 10 * Clearance;

    /// <summary>A parameter this near to the curve's value is that value, but for rounding.</summary>
    private const double SameValue = 1e-3 * Clearance;

    /// <summary>An endless range is scanned to this multiple of the stand-in for its top dose.</summary>
    private const double EndlessReach = 4;

    /// <summary>The first stiffness for each patient. It leaves the curve about 0.01 beyond the limit.</summary>
    private const double Softest = 1e2;

    private const double Stiffest = 1e12;

    /// <summary>A factor small enough for each fit to start near the next.</summary>
    private const double Stiffening = 100;

    /// <summary>The six stiffnesses, and room for the guards to change.</summary>
    private const int MostRounds = 24;

    /// <summary>Each narrowing makes a turning point's dose about four times as precise.</summary>
    private const int Narrowings = 6;

    /// <summary>Where a curve that can turn is scanned: at even steps, and closing in on the lowest dose.</summary>
    private static readonly DesignMeasure Shares = DoseLine.Spread(0, 1, 72, 24);

    private readonly Predictor curve = new(space.Model);
    private readonly bool turns = !space.Model.Components[0].Curve.IsMonotone;
    private readonly LaneArray doses = new(Shares.Vectors);
    private readonly LaneArray heights = new(Shares.Vectors);
    private Interval range;
    private Lanes tied;
    private Lanes limits;
    private double rootStiffness;

    /// <summary>Whether guards are tied and freed at every evaluation, and not only between descents.</summary>
    private bool tiesAtOnce;

    /// <summary>Null unless the family's link is the identity.</summary>
    public static ProbabilityRange? For(FitSpace space, Family family) =>
        family is IdentityFamily ? new ProbabilityRange(space) : null;

    /// <summary>Continues a descent until its curve is a probability.</summary>
    /// <param name="deviance">The deviance at which the descent ended.</param>
    /// <returns>The deviance reached; infinite if the curve cannot be brought inside.</returns>
    public double Enforce(Descent descent, Sample sample, double deviance)
    {
        Cover(sample);
        if (!double.IsFinite(deviance) || IsInside(descent.Values))
        {
            return deviance;
        }

        IsActive = true;
        _ = Tie(AtGuards(descent.Values));
        double stiffness = Softest;
        for (int round = 0; round < MostRounds && stiffness <= Stiffest && double.IsFinite(deviance); round++)
        {
            deviance = Continue(descent, sample, stiffness);
            stiffness *= Tie(AtGuards(descent.Values)) ? 1 : Stiffening;
        }

        IsActive = false;
        RoundIntercepts(descent.Values);
        return IsInside(descent.Values) ? deviance : double.PositiveInfinity;
    }

    /// <summary>Continues a descent, and enforces each limit as soon as a step passes it.</summary>
    /// <inheritdoc cref="Enforce" path="/returns"/>
    public double Confine(Descent descent, Sample sample)
    {
        Cover(sample);
        (IsActive, tiesAtOnce) = (true, true);
        double deviance = Continue(descent, sample, Softest);
        (IsActive, tiesAtOnce) = (false, false);
        return Enforce(descent, sample, deviance);
    }

    /// <summary>The dose at which the limits hold a fit back; NaN if there is none.</summary>
    public double TouchingDose(Sample sample, ReadOnlySpan<double> values)
    {
        Cover(sample);
        curve.Set(values);
        Lanes guards = Guards(curve);
        Lanes chance = curve.Mean(guards, 0);
        for (int lane = 0; lane < LaneArray.Width; lane++)
        {
            if (Math.Min(chance[lane], 1 - chance[lane]) < Touching && CanMove(lane))
            {
                return guards[lane];
            }
        }

        return double.NaN;
    }

    public override void Linearize(Predictor predictor, ReadOnlySpan<int> columns, Span<Lanes> row)
    {
        predictor.Linearize(Guards(predictor), columns, row);
        if (tiesAtOnce)
        {
            _ = Tie(row[^1]);
        }

        row[^1] = limits - row[^1];
        foreach (ref Lanes entry in row)
        {
            entry = (entry * rootStiffness) & tied;
        }
    }

    private double Continue(Descent descent, Sample sample, double stiffness)
    {
        rootStiffness = Math.Sqrt(stiffness * sample.Points.Total);
        return descent.Continue(sample, descent.Values);
    }

    private void Cover(Sample sample)
    {
        double top = space.Doses.IsEndless ? DoseLine.Far : space.Doses.Max;
        range = new Interval(Math.Min(space.Doses.Min, sample.Points.Doses[0]), Math.Max(top, sample.Points.Doses[^1]));
        double width = space.Doses.IsEndless ? EndlessReach * (space.Doses.Max - range.Low) : range.High - range.Low;
        for (int v = 0; turns && v < Shares.Vectors; v++)
        {
            doses[v] = range.Low + (Shares.DoseLanes[v] * width);
        }
    }

    private bool IsInside(ReadOnlySpan<double> values)
    {
        Lanes chance = AtGuards(values);
        return Vector512.GreaterThanOrEqualAll(chance * (1 - chance), Lanes.Zero);
    }

    /// <summary>The curve with these parameters, at its guarded doses.</summary>
    private Lanes AtGuards(ReadOnlySpan<double> values)
    {
        curve.Set(values);
        return curve.Mean(Guards(curve), 0);
    }

    /// <summary>Ties the guards that lie outside, and frees the others.</summary>
    /// <param name="chance">The curve at the guards.</param>
    /// <returns>Whether that changed any.</returns>
    private bool Tie(in Lanes chance)
    {
        Lanes above = chance > 1 - Clearance;
        Lanes outside = above | (chance < Clearance);
        bool changed = outside.Bits != tied.Bits;
        tied = outside;
        limits = above.Choose(Lanes.Of(1 - Clearance), Lanes.Of(Clearance));
        return changed;
    }

    /// <summary>The ends, a trough and a peak, twice over. An end stands in for a turn that does not exist.</summary>
    private Lanes Guards(Predictor predictor)
    {
        for (int v = 0; turns && v < Shares.Vectors; v++)
        {
            heights[v] = predictor.Mean(doses[v], 0);
        }

        double trough = turns ? Turn(predictor, -1) : range.Low;
        double peak = turns ? Turn(predictor, 1) : range.High;
        return Vector512.Create(range.Low, range.High, trough, peak, range.Low, range.High, trough, peak);
    }

    /// <summary>The dose of the highest peak of the scanned curve times a sign, or else of its highest end.</summary>
    private double Turn(Predictor predictor, double sign)
    {
        ReadOnlySpan<double> f = heights.Scalars[..Shares.Count];
        int best = sign * f[0] > sign * f[^1] ? 0 : f.Length - 1;
        bool inner = false;
        for (int i = 1; i < f.Length - 1; i++)
        {
            bool isPeak = sign * f[i] > sign * f[i - 1] && sign * f[i] >= sign * f[i + 1];
            if (isPeak && (!inner || sign * f[i] > sign * f[best]))
            {
                best = i;
                inner = true;
            }
        }

        var bracket = new Bracket(doses.Scalars[..f.Length], f, best, sign);
        for (int round = 0; round < Narrowings; round++)
        {
            bracket.Narrow(sign * predictor.Mean(bracket.Inner, 0));
        }

        return bracket.Vertex;
    }

    /// <summary>A curve that only fades out, as a distribution function does, is not held back by the limit.</summary>
    private bool CanMove(int lane)
    {
        const double noticeable = 1e-4;
        bool moves = false;
        foreach (int k in space.Columns)
        {
            double magnitude = space.AxisOf(k) is null || curve.Values[k] == 0 ? 1 : Math.Abs(curve.Values[k]);
            moves |= Math.Abs(curve.Derivative(k)[lane]) * magnitude > noticeable;
        }

        return moves;
    }

    /// <summary>A parameter that is the probability at a limit is reported as exactly 0 or 1.</summary>
    private void RoundIntercepts(Span<double> values)
    {
        foreach (int k in space.Linear)
        {
            double found = values[k];
            curve.Set(values);
            double chance = curve.Mean(Lanes.Of(range.Low), 0)[0];
            if (Math.Abs(found - Math.Round(found)) < 2 * Clearance && Math.Abs(chance - found) < SameValue)
            {
                values[k] = Math.Round(found) + 0.0;
                values[k] = curve.Derivative(k)[0] == 1 && IsInside(values) ? values[k] : found;
            }
        }
    }
}
