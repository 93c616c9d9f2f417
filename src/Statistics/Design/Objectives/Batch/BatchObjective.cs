namespace DoseGrain.Statistics;

/// <summary>
/// An <see cref="Objective"/> on a fixed list of levels, with one trial's curves in each lane. It must be a weighted
/// product of <see cref="Estimation"/>s, of which each lane may use any.
/// </summary>
internal sealed class BatchObjective(Objective objective, BatchEstimation[] factors)
{
    private readonly double[] shares = new double[factors.Length];

    /// <returns>Null on a dose interval, or with so many levels that one trial's levels fill the lanes.</returns>
    public static DesignMeasure? LevelsOf(DoseRegion region) =>
        region.Levels is { Count: > 1 and <= DoseGrid.FewLevels } doses ? DesignMeasure.Of(doses) : null;

    /// <returns>Null if the objective has other parts, such as a minimum or a rival.</returns>
    public static BatchObjective? For(Objective objective, DesignMeasure levels, BatchStages? stages = null) =>
        objective.Factors.All(factor => factor is Estimation)
            ? new(objective, [.. objective.Factors.Cast<Estimation>().Select(factor =>
                new BatchEstimation(factor, levels, factor.Jacobian.Parameters, factor.Jacobian.Responses, stages))])
            : null;

    /// <summary>Gives a lane the objective's present curves and weights.</summary>
    public void Load(int lane)
    {
        _ = objective.ShareOut(1, shares);
        for (int k = 0; k < factors.Length; k++)
        {
            factors[k].Load(lane, shares[k]);
        }
    }

    /// <summary>Evaluates the design to which the sensitivity, curvature and value then refer.</summary>
    /// <param name="weights">The whole trial's weights, by level.</param>
    /// <returns>The lanes whose information is far enough from singular for their numbers to be trusted.</returns>
    [MethodImpl(Kernel.Options)]
    public Lanes Evaluate(ReadOnlySpan<Lanes> weights, Lanes lanes)
    {
        Lanes regular = lanes;
        foreach (BatchEstimation factor in factors)
        {
            regular = factor.IsUsedIn(lanes) ? regular.Unless(factor.Evaluate(weights)) : regular;
        }

        return regular;
    }

    /// <summary>ψ by level.</summary>
    [MethodImpl(Kernel.Options)]
    public void FindSensitivity(Lanes lanes, Span<Lanes> sensitivity)
    {
        LaneMath.Clear(sensitivity);
        foreach (BatchEstimation factor in factors)
        {
            if (factor.IsUsedIn(lanes))
            {
                factor.AddSensitivity(sensitivity);
            }
        }
    }

    /// <summary>After <see cref="FindSensitivity"/>: minus the second derivatives, as a lower triangle.</summary>
    [MethodImpl(Kernel.Options)]
    public void Expand(Lanes lanes, Span<Lanes> curvature)
    {
        LaneMath.Clear(curvature);
        foreach (BatchEstimation factor in factors)
        {
            if (factor.IsUsedIn(lanes))
            {
                factor.AddCurvature(curvature);
            }
        }
    }

    /// <summary>ln φ.</summary>
    [MethodImpl(Kernel.Options)]
    public Lanes Value(Lanes lanes)
    {
        Lanes value = Lanes.Zero;
        foreach (BatchEstimation factor in factors)
        {
            value += factor.IsUsedIn(lanes) ? factor.Value() : Lanes.Zero;
        }

        return value;
    }
}
