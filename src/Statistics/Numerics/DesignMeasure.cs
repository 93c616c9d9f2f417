namespace DoseGrain.Statistics;

/// <summary>Doses with weights, in reusable vectors. Spare lanes hold a real dose and no weight.</summary>
internal sealed partial class DesignMeasure
{
    private LaneArray doses = new(2);
    private LaneArray weights = new(2);

    /// <summary>The empty design, which must not be changed.</summary>
    public static DesignMeasure None { get; } = new();

    public int Count { get; private set; }

    public int Vectors => LaneArray.VectorsFor(Count);

    public Span<double> Doses
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => doses.Scalars[..Count];
    }

    public Span<double> Weights
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => weights.Scalars[..Count];
    }

    public ReadOnlySpan<Lanes> DoseLanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => doses.Slice(0, Vectors);
    }

    public ReadOnlySpan<Lanes> WeightLanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => weights.Slice(0, Vectors);
    }

    public double Total
    {
        get
        {
            Lanes total = Lanes.Zero;
            foreach (ref readonly Lanes weight in WeightLanes)
            {
                total += weight;
            }

            return LaneMath.Sum(total);
        }
    }

    public int SupportSize => Count - Weights.Count(0.0);

    /// <summary>The doses in ascending order, with an infinite one as <see cref="DoseLine.Far"/>.</summary>
    public static DesignMeasure Of(IEnumerable<double> doses, IEnumerable<double> weights)
    {
        var points = new DesignMeasure();
        foreach ((double dose, double weight) in doses.Zip(weights))
        {
            points.Pool(Math.Min(dose, DoseLine.Far) + 0.0, weight);
        }

        return points;
    }

    /// <summary>Each dose with the weight 1.</summary>
    public static DesignMeasure Of(IReadOnlyList<double> doses) => Of(doses, doses.Select(_ => 1.0));

    /// <summary>Two designs together, scaled to sum to 1.</summary>
    /// <param name="asChoice">
    /// Whether to judge the later one as the solver does: see <see cref="EndsWithChoice"/>.
    /// </param>
    public static DesignMeasure Pooled(DesignMeasure earlier, DesignMeasure later, bool asChoice = false)
    {
        var pooled = new DesignMeasure();
        pooled.SetChoice(earlier, later);
        pooled.EndsWithChoice &= asChoice;
        return pooled.Scaled(1 / pooled.Total);
    }

    public double WeightAt(double dose) => Doses.IndexOf(dose) is >= 0 and int index ? Weights[index] : 0;

    public void Clear() => (Count, StageCount) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double dose, double weight)
    {
        int index = Count++;
        if ((uint)index % LaneArray.Width == 0)
        {
            int vector = index / LaneArray.Width;
            LaneArray.Reserve(ref doses, vector + 1);
            LaneArray.Reserve(ref weights, vector + 1);
            doses[vector] = Lanes.Of(dose);
            weights[vector] = Lanes.Zero;
        }

        doses.Scalars[index] = dose;
        weights.Scalars[index] = weight;
    }

    /// <summary>Adds weight at a dose, keeping the doses distinct and ascending.</summary>
    public int Pool(double dose, double weight)
    {
        Span<double> known = Doses;
        int index = known.Length;
        while (index > 0 && known[index - 1] >= dose)
        {
            index--;
        }

        if (index < known.Length && known[index] == dose)
        {
            Weights[index] += weight;
            return index;
        }

        Add(dose, weight);
        if (index < known.Length)
        {
            Doses[index..^1].CopyTo(Doses[(index + 1)..]);
            Weights[index..^1].CopyTo(Weights[(index + 1)..]);
            Doses[index] = dose;
            Weights[index] = weight;
        }

        return index;
    }

    /// <summary>Adds a multiple of another design, without its empty doses.</summary>
    public void Pool(DesignMeasure other, double scale)
    {
        if (Count == 0 && other.IsAscendingSupport())
        {
            CopyFrom(other.Count, other.DoseLanes, other.WeightLanes, scale);
            return;
        }

        for (int i = 0; i < other.Count; i++)
        {
            if (other.Weights[i] > 0)
            {
                Pool(other.Doses[i], scale * other.Weights[i]);
            }
        }
    }

    public void RemoveAt(int index)
    {
        Doses[(index + 1)..].CopyTo(Doses[index..]);
        Weights[(index + 1)..].CopyTo(Weights[index..]);
        Weights[^1] = 0;
        Count--;
    }

    /// <summary>Replaces a point and the next by one at their weighted mean.</summary>
    public void MergeWithNext(int index)
    {
        double weight = Weights[index] + Weights[index + 1];
        double along = (Doses[index + 1] - Doses[index]) * Weights[index + 1] / weight;
        Doses[index] = Math.Min(Doses[index] + along, Doses[index + 1]);
        Weights[index] = weight;
        RemoveAt(index + 1);
    }

    /// <summary>Drops the points with a weight below the threshold, and scales the rest to sum to 1.</summary>
    public void Prune(double threshold)
    {
        foreach (ref double weight in Weights)
        {
            weight = weight < threshold ? 0 : weight;
        }

        RemoveEmpty();
        CopyFrom(this, 1 / Total);
    }

    public void RemoveEmpty()
    {
        for (int i = Count - 1; i >= 0; i--)
        {
            if (Weights[i] == 0)
            {
                RemoveAt(i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(DesignMeasure other)
    {
        if (other.Count > LaneArray.Width || StageCount + other.StageCount > 0)
        {
            CopyFrom(other, 1);
            return;
        }

        Count = other.Count;
        doses.First = other.doses.First;
        weights.First = other.weights.First;
    }

    [MethodImpl(Kernel.Options)]
    public void CopyFrom(DesignMeasure other, double scale)
    {
        if (StageCount + other.StageCount > 0)
        {
            CopyStagesFrom(other, scale);
        }

        if (other.Count > LaneArray.Width)
        {
            CopyFrom(other.Count, other.DoseLanes, other.WeightLanes, scale);
            return;
        }

        Count = other.Count;
        doses.First = other.doses.First;
        weights.First = other.weights.First * scale;
    }

    /// <inheritdoc cref="CopyFrom(DesignMeasure, double)"/>
    [MethodImpl(Kernel.Options)]
    public void CopyFrom(int count, ReadOnlySpan<Lanes> newDoses, ReadOnlySpan<Lanes> newWeights, double scale = 1)
    {
        Count = count;
        LaneArray.Reserve(ref doses, newDoses.Length);
        LaneArray.Reserve(ref weights, newDoses.Length);
        for (int v = 0; v < newDoses.Length; v++)
        {
            doses[v] = newDoses[v];
            weights[v] = newWeights[v] * Lanes.Of(scale);
        }
    }

    /// <summary>
    /// Takes another design's doses, each with a new weight above 0. The spare lanes get one of those doses: at a dose
    /// that the design has dropped a fitted curve may be infinite, and no weight of 0 cancels that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyDosesOf(DesignMeasure other, ReadOnlySpan<Lanes> newWeights)
    {
        Count = other.Count;
        LaneArray.Reserve(ref doses, newWeights.Length);
        LaneArray.Reserve(ref weights, newWeights.Length);
        for (int v = 0; v < newWeights.Length; v++)
        {
            ref Lanes own = ref other.doses[v];
            doses[v] = (newWeights[v] > 0).Choose(own, Lanes.Of(LaneMask.At(ref own, 0)));
            weights[v] = newWeights[v];
        }
    }

    public DesignMeasure Scaled(double scale = 1)
    {
        var copy = new DesignMeasure();
        copy.CopyFrom(this, scale);
        return copy;
    }

    public bool SameAs(DesignMeasure other)
    {
        bool same = Weights.SequenceEqual(other.Weights) && Doses.SequenceEqual(other.Doses);
        for (int s = 0; same && s < Math.Min(StageCount, other.StageCount); s++)
        {
            same = stages[s].SameAs(other.stages[s]);
        }

        return same;
    }

    /// <summary>
    /// Whether the doses ascend and all have weight, as <see cref="Pool(double, double)"/> keeps them.
    /// </summary>
    private bool IsAscendingSupport()
    {
        ReadOnlySpan<double> own = Doses;
        ReadOnlySpan<double> ownWeights = Weights;
        bool ascends = true;
        for (int i = 0; i < own.Length; i++)
        {
            ascends &= ownWeights[i] > 0 & (i == 0 || own[i - 1] < own[i]);
        }

        return ascends;
    }
}
