namespace DoseGrain.Statistics;

/// <summary>
/// The least dose at which a curve reaches a level: an MED, or an absolute EDp. Many curves have no such dose, so the
/// constraint is put on the response instead: on the amount by which the curve stays short of the level up to a given
/// dose. That amount exists for every curve. A curve that never reaches the level counts as having its dose past the
/// range.
/// </summary>
internal sealed class CrossingQuantity(Predictor curve, EffectCriterion target, Family family, IntervalPlan plan)
    : TargetQuantity(curve, target, family, plan)
{
    /// <summary>
    /// Each round locates a turning point about four times as precisely in dose, and sixteen times in height.
    /// </summary>
    private const int Narrowings = 6;

    /// <summary>
    /// The shares of the dose range at which a non-monotone curve is scanned: evenly, and more densely near the lowest
    /// dose.
    /// </summary>
    private static readonly DesignMeasure Shares = DoseLine.Spread(0, 1, 32, 16);

    private readonly LaneArray doses = new(Shares.Vectors);
    private readonly LaneArray heights = new(Shares.Vectors);
    private readonly Family family = family;
    private readonly int response = target.ResponseIndex(curve.Model);
    private readonly bool asProbability = !target.IsOnLinkScale;
    private readonly bool isEffect = target is not EdpCriterion;
    private readonly double offset = target.Regimen?.Offset ?? 0;
    private readonly double benefit =
        (target as MatchCriterion)?.Comparator.Direction ?? CurveProbe.SignOf(plan.Benefit);

    private readonly double level = target switch
    {
        MatchCriterion match => -match.Margin,
        MedCriterion med => med.Delta,
        _ => ((EdpCriterion)target).P[0],
    };

    /// <summary>Where the level is a comparator's effect less a margin: that comparator's key.</summary>
    private readonly double? comparator = (target as MatchCriterion)?.Comparator.Key;

    /// <summary>
    /// +1 if the curve must rise to the level, −1 if it must fall, and 0 where an effect counts either way.
    /// </summary>
    private double direction;

    /// <summary>Without a benefit, a probability is approached from the side on which the best fit starts.</summary>
    public override void Begin(ReadOnlySpan<double> best)
    {
        Curve.Set(best);
        direction = isEffect || benefit != 0 ? benefit : level < At(Lanes.Of(Doses.Control))[0] ? -1 : 1;
    }

    public override double Value(ReadOnlySpan<double> theta, Span<double> scratch)
    {
        double dose = base.Value(theta, scratch);
        return !double.IsNaN(dose) ? dose : Margin(theta, Range.High, scratch) > 0 ? Range.High : Range.Low;
    }

    /// <summary>The least, over the doses up to the value, of the distance that is left to the level.</summary>
    public override double Margin(ReadOnlySpan<double> theta, double value, Span<double> gradient)
    {
        Curve.Set(theta);
        Component component = Curve.Model.Components[response];
        double dose = component.Curve.IsMonotone ? value : Farthest(value);
        Lanes means = Curve.Mean(Lanes.Of(offset + dose).WithElement(1, comparator ?? Doses.Control), response);
        Lanes slopes = asProbability ? family.ExpectedSlope(means) : Lanes.One;
        Lanes values = asProbability ? family.Expected(means) : means;
        double rise = values[0] - (isEffect ? values[1] : level);
        double sign = direction != 0 ? direction : rise < 0 ? -1 : 1;
        gradient.Clear();
        for (int k = component.Offset; component.Holds(k); k++)
        {
            Lanes derivatives = slopes * Curve.Derivative(k);
            gradient[k] = -sign * (derivatives[0] - (isEffect ? derivatives[1] : 0));
        }

        return (isEffect ? level : 0) - (sign * rise);
    }

    private Lanes At(Lanes x) =>
        asProbability ? family.Expected(Curve.Mean(offset + x, response)) : Curve.Mean(offset + x, response);

    private Lanes Height(Lanes x, double origin) =>
        direction == 0 ? Vector512.Abs(At(x) - Lanes.Of(origin)) : direction * (At(x) - Lanes.Of(origin));

    /// <summary>The dose, up to a limit, at which the curve has moved farthest in the direction of the level.</summary>
    private double Farthest(double limit)
    {
        double origin = At(Lanes.Of(Doses.Control))[0];
        for (int v = 0; v < Shares.Vectors; v++)
        {
            doses[v] = Lanes.Of(Doses.Min) + (Shares.DoseLanes[v] * (limit - Doses.Min));
            heights[v] = Height(doses[v], origin);
        }

        // The lowest dose is left out: no parameter moves its effect, so a descent would have no gradient there.
        ReadOnlySpan<double> scanned = heights.Scalars[1..Shares.Count];
        int best = scanned.Length - 1;
        for (int i = 0; i < scanned.Length; i++)
        {
            best = scanned[i] > scanned[best] ? i : best;
        }

        var bracket = new Bracket(doses.Scalars[1..Shares.Count], scanned, best, 1);
        for (int round = 0; round < Narrowings; round++)
        {
            bracket.Narrow(Height(bracket.Inner, origin));
        }

        return bracket.Dose;
    }
}
