namespace DoseGrain.Statistics;

/// <summary>The next stage of a running trial.</summary>
public sealed record InterimResult
{
    public required FitResult Fit { get; init; }

    /// <summary>The stage that was chosen, counted from 0.</summary>
    public required int Stage { get; init; }

    /// <summary>The new patients by dose.</summary>
    public required Design Design { get; init; }

    /// <summary>The patients enrolled so far and the new ones, pooled.</summary>
    public required Design Overall { get; init; }

    /// <summary>The bound is NaN where the study fixes the stage's doses, or looking ahead chose them.</summary>
    public required Certificate Certificate { get; init; }

    /// <summary>The look-ahead rule's forecasts, if that rule chose the stage.</summary>
    public LookAheadResult? LookAhead { get; init; }

    /// <summary>Whether the stage was chosen at the planning values, because the fit was unusable.</summary>
    public required bool FallbackUsed { get; init; }

    /// <summary>The chances that the study's test will reject, with the new patients counted.</summary>
    public FutilityResult? Futility { get; init; }

    /// <summary>The posterior over the candidates, where the study has a prior or a decision.</summary>
    public PosteriorResult? Posterior { get; init; }

    /// <summary>What the study's decision rules say.</summary>
    public DecisionResult? Decision { get; init; }

    /// <summary>The efficiency of keeping the allocation so far, relative to the new one.</summary>
    public required Comparison Unchanged { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}
