using static DoseGrain.Statistics.TrustRegion;

namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="Descent"/> with one trial in each lane: the same steps, with masks in place of branches. It has none of
/// the safeguards that few trials need, and gives those trials up.
/// </summary>
internal sealed class BatchDescent(FitSpace space, Family family, double tolerance)
{
    /// <summary>A descent that takes more passes than this is creeping along a ridge.</summary>
    private const int MostPasses = 60;

    private readonly int size = space.Searched.Length;
    private readonly LaneSlots<GlobalSearch> slots = new();
    private readonly BatchProjection projection = new(space, family, tolerance);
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

    /// <summary>Starts a descent, which has ended by the time that <see cref="Finish"/> returns.</summary>
    /// <param name="start">Positions along the axes.</param>
    public void Submit(GlobalSearch search, ReadOnlySpan<double> start)
    {
        while (slots.IsFull)
        {
            Advance();
        }

        int lane = slots.Next;
        slots.Occupy(search);
        search.Deviance = double.NaN;
        projection.Sample.Load(lane, search.Fit.Sample);
        LaneMask.At(ref toBeat, lane) = search.Fit.Deviance;
        for (int a = 0; a < start.Length; a++)
        {
            LaneMask.At(ref target[a], lane) = start[a];
        }
    }

    public void Finish()
    {
        while (slots.Busy != 0)
        {
            Advance();
        }

        projection.Sample.Clear();
    }

    [MethodImpl(Kernel.Options)]
    private void Advance()
    {
        Lanes entering = LaneMask.Of(slots.TakeEntering());
        if (entering.Any)
        {
            Begin(entering);
        }

        projection.Pass(entering, started & (LinearSlack * gain));
        passes += Lanes.One;
        Lanes settled = projection.Settled & LaneMask.Of(slots.Busy);
        if (settled.Any)
        {
            Accept(Judge(settled));
            Propose(settled);
            Move(settled);
            Conclude(settled);
        }

        slots.Abandon((projection.Lost | (passes > MostPasses)).Bits);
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
        for (int a = 0; a < size; a++)
        {
            projection.Values[space.Searched[a]] = space.Axes[a].Value(target[a]);
        }
    }

    /// <summary>Compares each step's gain with its promise.</summary>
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
        ReadOnlySpan<Lanes> values = projection.Values;
        for (int k = 0; k < values.Length; k++)
        {
            best[k] = accepted.Choose(values[k], best[k]);
        }

        for (int a = 0; a < size; a++)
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
        for (int a = 0; a < size; a++)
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

    /// <summary>Ends the descents that have arrived, or whose last step is too short to need an evaluation.</summary>
    [MethodImpl(Kernel.Options)]
    private void Conclude(Lanes settled)
    {
        Lanes enough = tolerance * (deviance + projection.Sample.Baseline);
        Lanes beaten = (length < ShortStep * radius) & (deviance - (GreatestDepth * gain) > toBeat);
        Lanes goesOn = ((gain > enough) & (length > 0) & (radius > LeastRadius)).Unless(beaten);
        Lanes left = gain * mismatch * (size == 1 ? mismatch : Lanes.One);
        Lanes isLast = goesOn & (length < UncheckedLength) & (left < enough);
        Deliver(settled.Unless(goesOn).Bits, best.Vectors, deviance);
        Deliver((settled & isLast).Bits, projection.Values, deviance - gain);
    }

    [MethodImpl(Kernel.Options)]
    private void Deliver(uint lanes, Span<Lanes> values, Lanes reached)
    {
        while (slots.Release(lanes, out int lane, out GlobalSearch search))
        {
            search.Deviance = LaneMask.At(ref reached, lane);
            double[] minimum = search.Minimum;
            for (int k = 0; k < minimum.Length; k++)
            {
                minimum[k] = LaneMask.At(ref values[k], lane);
            }
        }
    }
}
