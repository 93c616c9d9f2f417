namespace DoseGrain.Statistics;

/// <summary>What a look decides for one trial. Each of the look's rules edits it in turn.</summary>
internal sealed class Decision : IStageChoice
{
    /// <summary>Whether the trial ends here.</summary>
    public bool Stop { get; set; }

    /// <summary>The decision that ends the trial here, if the posterior gives one.</summary>
    public Conclusion? Early { get; set; }

    /// <summary>The doses that this look and earlier ones have closed.</summary>
    public DoseSet Closed { get; set; }

    /// <summary>The doses that the rule gives up. They are those that are closed, unless no dose is left.</summary>
    public DoseSet GivenUp { get; set; }

    /// <summary>
    /// Whether the rule gives up every dose. The look then closes no further arm, and stops the trial.
    /// </summary>
    public bool NoDoseLeft { get; set; }

    /// <summary>The shares of the next stage.</summary>
    public DesignMeasure Weights { get; } = new();

    /// <summary>Those shares in whole patients.</summary>
    public DesignMeasure Patients { get; } = new();

    /// <summary>Whether the whole patients keep to the share bounds.</summary>
    public bool KeptBounds { get; set; }

    public Solution Solution { get; set; }

    /// <summary>Why the stage was chosen at the planning values, if it was.</summary>
    public Fallback Fallback { get; set; }

    /// <summary>Why the criterion has no meaning at the estimates, if it has none.</summary>
    public Obstacle Obstacle { get; set; }
}
