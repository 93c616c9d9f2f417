namespace DoseGrain.Statistics;

/// <summary>Where a solver leaves one trial's next stage.</summary>
internal interface IStageChoice
{
    DesignMeasure Weights { get; }

    /// <summary>The value of those weights, and the bound on all others.</summary>
    Solution Solution { get; set; }
}
