namespace DoseGrain.Statistics;

/// <summary>The stages that a design is pooled from, where the analysis gives each stage an intercept.</summary>
internal sealed partial class DesignMeasure
{
    private DesignMeasure[] stages = [];

    /// <summary>The stages that it keeps apart; 0 where it counts as one sample.</summary>
    public int StageCount { get; private set; }

    public ReadOnlySpan<DesignMeasure> Stages => stages.AsSpan(0, StageCount);

    /// <summary>
    /// Whether the last stage is one that is being chosen. The curve's intercept is then that stage's, as in the
    /// solver's criterion and its certificate. Otherwise it is the mean of the stages' intercepts, as in a fit.
    /// </summary>
    public bool EndsWithChoice { get; private set; }

    /// <summary>Becomes earlier stages together with a stage that is being chosen.</summary>
    public void SetChoice(DesignMeasure earlier, DesignMeasure chosen)
    {
        CopyFrom(earlier);
        AddStage(chosen, 1, apart: earlier.StageCount > 0);
        EndsWithChoice = earlier.StageCount > 0;
    }

    /// <summary>Pools a multiple of a stage into the design, and keeps that stage apart as well.</summary>
    /// <param name="apart">If false, the stage is only pooled.</param>
    public void AddStage(DesignMeasure stage, double scale, bool apart)
    {
        Pool(stage, scale);
        if (apart)
        {
            NextStage().Pool(stage, scale);
            EndsWithChoice = false;
        }
    }

    /// <summary>Takes another's stages, times a factor, as those that its own weights are pooled from.</summary>
    public void CopyStagesFrom(DesignMeasure other, double scale)
    {
        ReadOnlySpan<DesignMeasure> given = other.Stages;
        (StageCount, EndsWithChoice) = (0, other.EndsWithChoice);
        foreach (DesignMeasure stage in given)
        {
            (this == other ? stages[StageCount++] : NextStage()).CopyFrom(stage, scale);
        }
    }

    private DesignMeasure NextStage()
    {
        if (StageCount == stages.Length)
        {
            stages = [.. stages, new DesignMeasure()];
        }

        stages[StageCount].Clear();
        return stages[StageCount++];
    }
}
