namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="Solver"/> for a smooth objective on few levels, with one trial in each lane: Newton steps on the weights
/// until the same certificate holds. It has no line search and no regularisation, and gives up the few trials that
/// need them, which the general solver then takes.
/// </summary>
/// <param name="stages">The objective's earlier stages, where each has an intercept of its own.</param>
internal sealed class BatchSolver(
    BatchObjective objective,
    DesignMeasure levels,
    ShareBounds bounds,
    double tolerance,
    BatchStages? stages)
{
    /// <summary>
    /// Newton's method needs a step for each dose that joins or leaves the design, and about three more.
    /// </summary>
    private const int MostSteps = 24;

    /// <summary>The gap is brought under this share of the tolerance, as in the general solver.</summary>
    private const double GapShare = 0.25;

    /// <summary>Keeps the step finite where the optimal weights are not unique.</summary>
    private const double Damping = 1e-9;

    /// <summary>Weights whose sum is further than this from 1 come from a system that rounding has ruined.</summary>
    private const double GreatestDrift = 1e-10;

    private readonly LaneSlots<IStageChoice> slots = new();
    private readonly BatchQuadratic quadratic = new(levels.Count);
    private readonly LaneArray earlier = new(levels.Count);
    private readonly LaneArray weights = new(levels.Count);
    private readonly LaneArray totals = new(levels.Count);
    private readonly LaneArray sensitivity = new(levels.Count);
    private Lanes steps;

    /// <param name="tolerance">The loss of efficiency at which to stop.</param>
    /// <param name="stagesApart">The most earlier stages that have an intercept of their own.</param>
    /// <returns>Null if the doses or the objective need the general solver.</returns>
    public static BatchSolver? For(Objective objective, DoseRegion region, double tolerance, int stagesApart = 0)
    {
        if (BatchObjective.LevelsOf(region) is not { } levels)
        {
            return null;
        }

        BatchStages? stages = stagesApart > 0 ? new BatchStages(levels, stagesApart, keepsLevel: false) : null;
        return BatchObjective.For(objective, levels, stages) is { } batch
            ? new BatchSolver(batch, levels, new ShareBounds(region), tolerance, stages)
            : null;
    }

    /// <summary>
    /// Starts solving the objective at its present curves. After <see cref="Finish"/>, the choice has its solution, or
    /// <see cref="Solution.None"/> if the lane gave up.
    /// </summary>
    /// <param name="before">The earlier stages, weighted relative to the new one.</param>
    /// <param name="choice">Holds the starting weights, one for every level.</param>
    public void Submit(DesignMeasure before, IStageChoice choice)
    {
        while (slots.IsFull)
        {
            Advance();
        }

        int lane = slots.Next;
        choice.Solution = Solution.None;
        if (before.SpreadOver(levels, earlier.Vectors, lane))
        {
            LaneMath.SetLane(weights.Vectors, lane, choice.Weights.Weights);
            for (int s = 0; s < stages?.Count; s++)
            {
                _ = stages.Load(lane, s, s < before.StageCount ? before.Stages[s] : DesignMeasure.None);
            }

            objective.Load(lane);
            slots.Occupy(choice);
        }
    }

    public void Finish()
    {
        while (slots.Busy != 0)
        {
            Advance();
        }
    }

    [MethodImpl(Kernel.Options)]
    private void Advance()
    {
        Lanes busy = LaneMask.Of(slots.Busy);
        steps = Lanes.One + steps.Unless(LaneMask.Of(slots.TakeEntering()));
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = earlier[i] + weights[i];
        }

        Lanes regular = objective.Evaluate(totals.Vectors, busy);
        objective.FindSensitivity(busy, sensitivity.Vectors);
        Lanes gap = Gap();
        Lanes solved = regular & (gap < GapShare * tolerance);
        if (solved.Any)
        {
            Deliver(solved.Bits, objective.Value(solved), gap);
        }

        Lanes running = (regular & (steps < MostSteps) & (gap > 0)).Unless(solved);
        slots.Abandon(~running.Bits);
        if (running.Any)
        {
            Step(running);
        }
    }

    /// <summary>
    /// How far the mean ψ of any feasible design can exceed this one's. With λ the greatest ψ of a level that can gain
    /// weight, no design does better than to give all levels below λ their least weight: the gap is at most Σ (λ − ψ)⁺
    /// (w − least), which without share bounds is max ψ − Σ w ψ.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private Lanes Gap()
    {
        Lanes greatest = Lanes.Zero;
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < weights.Length; i++)
        {
            greatest = Vector512.MaxNative(greatest, (weights[i] < bounds.Most(i)) & sensitivity[i]);
            sum += sensitivity[i];
        }

        // NaN if any ψ is not finite, so that such a lane never counts as solved.
        Lanes gap = sum - sum;
        for (int i = 0; i < weights.Length; i++)
        {
            Lanes below = Vector512.MaxNative(greatest - sensitivity[i], Lanes.Zero);
            gap = LaneMath.MultiplyAdd(below, weights[i] - Lanes.Of(bounds.Least(i)), gap);
        }

        return gap;
    }

    [MethodImpl(Kernel.Options)]
    private void Step(Lanes running)
    {
        objective.Expand(running, quadratic.Matrix);
        for (int i = 0; i < weights.Length; i++)
        {
            quadratic.Set(i, sensitivity[i], bounds.Least(i) - weights[i], bounds.Most(i) - weights[i]);
        }

        quadratic.ImproveShares(Damping, running);
        Lanes sum = Move();
        slots.Abandon((~(Vector512.Abs(1 - sum) < GreatestDrift)).Bits);
    }

    [MethodImpl(Kernel.Options)]
    private Lanes Move()
    {
        ReadOnlySpan<Lanes> step = quadratic.Step;
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < step.Length; i++)
        {
            (double least, double most) = (bounds.Least(i), bounds.Most(i));
            Lanes weight = weights[i] + step[i];
            weight = (weight > most - ShareBounds.Rounding).Choose(Lanes.Of(most), weight);
            sum += weights[i] = (weight < least + ShareBounds.Rounding).Choose(Lanes.Of(least), weight);
        }

        return sum;
    }

    /// <summary>The bound is ln φ + gap, which is no less than the general solver's ln φ + ln(1 + gap).</summary>
    [MethodImpl(Kernel.Options)]
    private void Deliver(uint lanes, Lanes value, Lanes gap)
    {
        Lanes bound = value + gap;
        while (slots.Release(lanes, out int lane, out IStageChoice choice))
        {
            choice.Solution = new Solution(LaneMask.At(ref value, lane), LaneMask.At(ref bound, lane));
            LaneMath.GetLane(weights.Vectors, lane, choice.Weights.Weights);
        }
    }
}
