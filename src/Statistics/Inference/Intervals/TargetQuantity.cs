namespace DoseGrain.Statistics;

/// <summary>One of a criterion's targets.</summary>
internal class TargetQuantity(Predictor curve, TargetCriterion target, Family family, IntervalPlan plan)
    : Quantity(curve)
{
    /// <summary>A dose within this share of the range from the lowest counts as the lowest.</summary>
    private const double Nearest = 1e-9;

    private readonly CurveProbe probe = new(curve, family, plan.Doses, plan.Benefit, target.Regimen);
    private readonly double nearest = Nearest * (plan.Scale.Max - plan.Scale.Min);
    private readonly bool keepsToRange = target.IsDose && target is not EdpCriterion { Of: EdpBasis.Asymptote };

    public override Interval Range =>
        keepsToRange ? new Interval(Doses.Min + nearest, Math.Min(Doses.Max, DoseLine.Remote)) : base.Range;

    protected DoseRegion Doses { get; } = target.Regimen?.Range ?? plan.Doses;

    public static TargetQuantity Of(Predictor curve, TargetCriterion target, Family family, IntervalPlan plan) =>
        target is MedCriterion or MatchCriterion or EdpCriterion { Of: EdpBasis.Absolute }
            ? new CrossingQuantity(curve, (EffectCriterion)target, family, plan)
            : new TargetQuantity(curve, target, family, plan);

    public override Limit EndOfRange(int side) => new(side > 0 ? Doses.Max : Doses.Min, IntervalEnd.PastRange);

    public override double Unit(double value) =>
        target.IsDose && value > Doses.Min ? value - Doses.Min : double.PositiveInfinity;

    protected override double Evaluate(Span<double> gradient) =>
        target.Locate(probe, out double value, gradient) == Obstacle.None ? value : double.NaN;
}
