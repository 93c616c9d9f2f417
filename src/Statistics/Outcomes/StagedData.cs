namespace DoseGrain.Statistics;

/// <summary>A trial's data by the stage that enrolled them, and pooled, in reusable buffers.</summary>
internal sealed class StagedData(int responses)
{
    private readonly SufficientStatistics first = new(responses);
    private readonly List<SufficientStatistics> later = [];
    private readonly SufficientStatistics pooled = new(responses);
    private readonly DesignMeasure observed = new();

    /// <summary>The number of stages begun so far; 0 for real data without stages.</summary>
    public int Count { get; private set; }

    /// <summary>All stages together. While there is only one stage, this is the same object as that stage.</summary>
    public SufficientStatistics Pooled => Count == 1 ? first : pooled;

    public SufficientStatistics this[int stage] => stage == 0 ? first : later[stage - 1];

    /// <summary>Copies a multiple of the patients enrolled so far.</summary>
    /// <param name="apart">Whether the copy keeps the stages apart. Data without stages count as one stage.</param>
    public DesignMeasure CopyEnrolled(DesignMeasure copy, double scale, bool apart)
    {
        if (!apart)
        {
            copy.CopyFrom(Pooled.Enrolled, scale);
            return copy;
        }

        copy.Clear();
        for (int s = 0; s < Math.Max(Count, 1); s++)
        {
            copy.AddStage((Count == 0 ? Pooled : this[s]).Enrolled, scale, apart);
        }

        return copy;
    }

    /// <summary>Copies the patients who have an outcome, with the stages kept apart.</summary>
    public void CopyObserved(DesignMeasure copy)
    {
        copy.Clear();
        for (int s = 0; s < Math.Max(Count, 1); s++)
        {
            SufficientStatistics stage = Count == 0 ? Pooled : this[s];
            observed.CopyFrom(stage.Enrolled.Count, stage.Enrolled.DoseLanes, stage.ObservedLanes);
            copy.AddStage(observed, 1, apart: true);
        }
    }

    public void Clear()
    {
        Count = 0;
        pooled.Clear();
    }

    /// <returns>The new stage, which is empty.</returns>
    public SufficientStatistics BeginStage()
    {
        if (Count == 1)
        {
            pooled.CopyFrom(first);
        }

        if (Count > later.Count)
        {
            later.Add(new SufficientStatistics(responses));
        }

        SufficientStatistics stage = this[Count++];
        stage.Clear();
        return stage;
    }

    /// <summary>Adds patients of a stage at one dose, outcomes of patients added before, or both.</summary>
    public void Add(int stage, double dose, int enrolled, int observed, ReadOnlySpan<double> means)
    {
        this[stage].Add(dose, enrolled, observed, means);
        if (Count > 1)
        {
            pooled.Add(dose, enrolled, observed, means);
        }
    }

    /// <summary>
    /// Adds statistics to a stage and to the pooled data. If they are the stage's own object, filled in place, only the
    /// pooled data change.
    /// </summary>
    public void Add(int stage, SufficientStatistics part)
    {
        if (part != this[stage])
        {
            this[stage].Add(part);
        }

        if (Count > 1)
        {
            pooled.Add(part);
        }
    }

    /// <summary>Pools the stages anew, after some were refilled in place.</summary>
    public void Repool()
    {
        pooled.Clear();
        for (int s = 0; s < Count && Count > 1; s++)
        {
            pooled.Add(this[s]);
        }
    }

    /// <summary>A copy of the first stages alone.</summary>
    public StagedData Before(int stage)
    {
        var earlier = new StagedData(responses);
        for (int s = 0; s < stage; s++)
        {
            earlier.BeginStage();
            earlier.Add(s, this[s]);
        }

        return earlier;
    }

    public TrialData ToData() => Pooled.ToData() with
    {
        Stages = Count > 0 ? [.. Enumerable.Range(0, Count).Select(stage => this[stage].ToData())] : null,
    };
}
