using static DoseGrain.Statistics.TrustRegion;

namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="Descent"/> with one trial in each lane: the same steps, with masks in place of branches. The few trials
/// that need further safeguards are given up, and left to <see cref="Descent"/>.
/// </summary>
internal sealed class BatchDescent(FitSpace space, BatchProjection projection, double tolerance)
{
    /// <summary>A descent that takes more passes than this is creeping along a ridge.</summary>
    private const int MostPasses = 60;

    private readonly int searched = space.Searched.Length;
    private readonly LaneSlots<GlobalSearch> slots = new();
    private readonly BatchQuadraticModel model = new(space.Searched.Length, space.Linear.Length);

    /// <summary>All parameters at the position, which is the best point so far.</summary>
    private readonly LaneArray best = new(space.Model.Values.Length);
    private readonly LaneArray position = new(space.Searched.Length);

    /// <summary>The position at the end of the step that is being tried.</summary>
    private readonly LaneArray target = new(space.Searched.Length);

    /// <summary>The lanes that have a deviance at their position.</summary>
    private Lanes started;
    private Lanes deviance;
    private Lanes toBeat;
    private Lanes radius;
    private Lanes mismatch;
    private Lanes gain;
    private Lanes length;
    private Lanes passes;

    public bool IsBusy => slots.Busy != 0;

    public bool IsFull => slots.IsFull;

    /// <summary>Starts a descent in a free lane.</summary>
    /// <param name="start">Positions along the axes.</param>
    public void Submit(GlobalSearch search, ReadOnlySpan<double> start)
    {
        if (!IsBusy)
        {
            projection.Sample.Clear();
        }

        int lane = slots.Next;
        slots.Occupy(search);
        projection.Sample.Load(lane, search.Fit.Sample);
        LaneMask.At(ref toBeat, lane) = search.Fit.Deviance;
        projection.Resumed = search.IsRefit ? projection.Resumed | (1u << lane) : projection.Resumed & ~(1u << lane);
        LaneMath.SetLane(target.Vectors, lane, start);
        foreach (int k in space.Linear)
        {
            LaneMask.At(ref projection.Values[k], lane) = search.IsRefit ? search.Fit.Values[k] : 0;
        }
    }

    /// <summary>Takes every lane one pass further.</summary>
    /// <returns>A bit for each lane whose descent has ended or is given up, for <see cref="Release"/>.</returns>
    [MethodImpl(Kernel.Options)]
    public uint Advance()
    {
        Lanes entering = LaneMask.Of(slots.TakeEntering());
        if (entering.Any)
        {
            Begin(entering);
        }

        projection.Pass(entering, started & (LinearSlack * gain));
        passes += Lanes.One;
        Lanes settled = projection.Settled & LaneMask.Of(slots.Busy);
        Lanes ended = Lanes.Zero;
        if (settled.Any)
        {
            Accept(Judge(settled));
            Propose(settled);
            Move(settled);
            ended = Conclude(settled);
        }

        Lanes lost = (projection.Lost | (passes > MostPasses)).Unless(ended);
        deviance |= lost;
        return (ended | lost).Bits & slots.Busy;
    }

    /// <summary>Frees the first of some lanes, and gives its search the minimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Release(ref uint lanes, out GlobalSearch search)
    {
        bool any = slots.Release(lanes, out int lane, out search);
        if (any)
        {
            lanes &= ~(1u << lane);
            search.Deviance = LaneMask.At(ref deviance, lane);
            LaneMath.GetLane(best.Vectors, lane, search.Minimum);
            if (search.Deviance < search.LeastDeviance)
            {
                search.LeastDeviance = search.Deviance;
                LaneMath.GetLane(model.Derivatives, lane, search.Expansion);
            }
        }

        return any;
    }

    [MethodImpl(Kernel.Options)]
    private void Begin(Lanes entering)
    {
        started = started.Unless(entering);
        passes = passes.Unless(entering);
        radius = entering.Choose(Lanes.Of(FirstRadius), radius);
        mismatch = entering.Choose(Lanes.Of(FirstMismatch), mismatch);
        PlaceAtTarget();
    }

    private void PlaceAtTarget()
    {
        for (int a = 0; a < searched; a++)
        {
            projection.Values[space.Searched[a]] = space.Axes[a].Value(target[a]);
        }
    }

    /// <summary>Compares each step's actual gain with its predicted gain.</summary>
    /// <returns>The lanes that keep their step, or have just been evaluated at their start.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Judge(Lanes settled)
    {
        Lanes stepped = settled & started;
        Lanes achieved = (deviance - projection.Deviance) / gain;
        Lanes miss = Vector512.MaxNative(Vector512.Abs(1 - achieved), Lanes.Of(LeastMismatch));
        Lanes kept = (achieved > PoorRatio).Choose(radius, Shrinkage * length);
        Lanes next = (achieved > GoodRatio).Choose(Vector512.MaxNative(radius, Growth * length), kept);
        mismatch = stepped.Choose(Vector512.MinNative(miss, Lanes.One), mismatch);
        radius = stepped.Choose(next, radius);
        return settled.Unless(started.Unless(achieved > AcceptedRatio));
    }

    [MethodImpl(Kernel.Options)]
    private void Accept(Lanes accepted)
    {
        Keep(accepted);
        for (int a = 0; a < searched; a++)
        {
            position[a] = accepted.Choose(target[a], position[a]);
        }

        model.Renew(projection, accepted, started);
        deviance = accepted.Choose(projection.Deviance, deviance);
        started |= accepted;
    }

    [MethodImpl(Kernel.Options)]
    private void Propose(Lanes settled)
    {
        gain = settled.Choose(model.Propose(settled, position.Vectors, radius), gain);
        Lanes longest = Lanes.Zero;
        for (int a = 0; a < searched; a++)
        {
            Lanes step = model.Step[a];
            longest = Vector512.MaxNative(longest, Vector512.Abs(step));
            target[a] = settled.Choose((step < 1 - position[a]).Choose(position[a] + step, Lanes.One), target[a]);
        }

        length = settled.Choose(longest, length);
    }

    /// <summary>Takes the step, with the linear parameters following to first order.</summary>
    [MethodImpl(Kernel.Options)]
    private void Move(Lanes settled)
    {
        PlaceAtTarget();
        Span<Lanes> values = projection.Values;
        for (int j = 0; j < space.Linear.Length; j++)
        {
            int k = space.Linear[j];
            values[k] = settled.Choose(best[k] + model.Drift(j), values[k]);
        }
    }

    /// <summary>Ends the descents that have converged, or whose last step is too short to need checking.</summary>
    [MethodImpl(Kernel.Options)]
    private Lanes Conclude(Lanes settled)
    {
        Lanes enough = tolerance * (deviance + projection.Sample.Baseline);
        Lanes beaten = (length < ShortStep * radius) & (deviance - (GreatestDepth * gain) > toBeat);
        Lanes goesOn = ((gain > enough) & (length > 0) & (radius > LeastRadius)).Unless(beaten);
        Lanes left = gain * mismatch * (searched == 1 ? mismatch : Lanes.One);
        Lanes isLast = settled & goesOn & (length < UncheckedLength) & (left < enough);
        deviance -= isLast & gain;
        Keep(isLast);
        return settled.Unless(goesOn) | isLast;
    }

    /// <summary>Takes the projection's parameters as the best in some lanes.</summary>
    [MethodImpl(Kernel.Options)]
    private void Keep(in Lanes lanes)
    {
        ReadOnlySpan<Lanes> values = projection.Values;
        for (int k = 0; k < values.Length; k++)
        {
            best[k] = lanes.Choose(values[k], best[k]);
        }
    }
}
