namespace DoseGrain.Statistics;

/// <summary>
/// The least of λₖ φₖ, smoothed as −τ ln Σ exp(−ln(λₖ φₖ) / τ). The shares π that the smoothing gives the members are a
/// least favourable prior, and the certificate of that prior holds for the true minimum.
/// </summary>
internal sealed class SoftMinimum(IEnumerable<Objective> members, IEnumerable<double> weights)
    : Combination(members, weights)
{
    /// <summary>The least τ. The curvature grows as 1 / τ, and Newton's method needs it finite.</summary>
    private const double LeastWidth = 1e-7;

    /// <summary>A member more than this many τ above the minimum gets no share.</summary>
    private const double Negligible = 36;

    private double[] shares = [];
    private LaneArray sensitivities;
    private double width;

    public override bool IsSmooth => false;

    protected override void BeginCore(DesignMeasure earlier, double regularisation)
    {
        width = Math.Max(regularisation, LeastWidth);
        base.BeginCore(earlier, regularisation);
    }

    protected override (double Value, double Intercept) EvaluateCore(DesignMeasure design)
    {
        LaneArray.Reserve(ref shares, Members.Count);
        double least = double.PositiveInfinity;
        for (int k = 0; k < Members.Count; k++)
        {
            shares[k] = Weights[k] > 0 ? Members[k].Evaluate(design) + Math.Log(Weights[k]) : double.PositiveInfinity;
            least = Math.Min(least, shares[k]);
        }

        if (!double.IsFinite(least))
        {
            return (double.NegativeInfinity, double.NegativeInfinity);
        }

        double total = 0;
        for (int k = 0; k < Members.Count; k++)
        {
            double excess = (shares[k] - least) / width;
            shares[k] = excess < Negligible ? Math.Exp(-excess) : 0;
            total += shares[k];
        }

        double intercept = 0;
        for (int k = 0; k < Members.Count; k++)
        {
            shares[k] /= total;
            intercept += shares[k] > 0 ? shares[k] * (Members[k].Intercept + Math.Log(Weights[k])) : 0;
        }

        return (least - (width * Math.Log(total)), intercept);
    }

    protected override double ShareOf(int member) => shares[member];

    /// <summary>The curvature is the members' mean under π, plus the covariance of their ψ divided by τ.</summary>
    protected override void ExpandCore(NewtonSystem system, double scale, Span<Lanes> sum)
    {
        int length = sum.Length;
        LaneArray.Reserve(ref sensitivities, (Members.Count + 1) * length);
        sensitivities.Slice(0, (Members.Count + 1) * length).Clear();
        Span<Lanes> mean = sensitivities.Slice(Members.Count * length, length);
        for (int k = 0; k < Members.Count; k++)
        {
            if (shares[k] > 0)
            {
                Span<Lanes> own = sensitivities.Slice(k * length, length);
                Members[k].Expand(system, scale * shares[k], own);
                LaneMath.AddTo(mean, 1, own);
            }
        }

        LaneMath.AddTo(sum, 1, mean);
        for (int k = 0; k < Members.Count; k++)
        {
            if (shares[k] is > 0 and < 1)
            {
                Span<Lanes> own = sensitivities.Slice(k * length, length);
                LaneMath.AddTo(own, -shares[k], mean);
                system.Add(own, 1 / (scale * shares[k] * width));
            }
        }
    }

    protected override double ExactCore(DesignMeasure design)
    {
        double least = double.PositiveInfinity;
        for (int k = 0; k < Members.Count; k++)
        {
            least = Weights[k] > 0 ? Math.Min(least, Members[k].Exact(design) + Math.Log(Weights[k])) : least;
        }

        return least;
    }
}
