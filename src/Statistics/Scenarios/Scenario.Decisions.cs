namespace DoseGrain.Statistics;

public sealed partial record Scenario
{
    /// <summary>The prior of the posterior. A study with a <see cref="Decision"/> and none has the defaults.</summary>
    public PriorSettings? Prior { get; init; }

    public DecisionSettings? Decision { get; init; }

    /// <summary>Whether the analysis includes the posterior over the candidates.</summary>
    public bool HasPosterior => Prior is not null || Decision is not null || DrawsTruths;

    /// <summary>Whether each simulated trial draws its own true curve from the prior.</summary>
    public bool DrawsTruths =>
        Simulation?.TruthName == Simulation.FromPrior && !TestCandidateNames.Contains(Simulation.FromPrior);

    /// <summary>Whether an interim can close arms.</summary>
    public bool ClosesArms => Decision?.Drop is not null && Stages.Count > 1;

    /// <summary>
    /// Whether the data can change the allocation, by choosing shares or by closing arms. The test must allow for that.
    /// </summary>
    public bool AllocationFollowsData => Adapts || ClosesArms;
}
