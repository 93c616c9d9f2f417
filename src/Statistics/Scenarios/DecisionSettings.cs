namespace DoseGrain.Statistics;

/// <summary>
/// How the posterior decides a trial. Effects are on the link's scale, and positive in the direction of benefit.
/// </summary>
/// <param name="Minimum">The least effect that is worth having.</param>
/// <param name="Target">The effect that is hoped for.</param>
public sealed record DecisionSettings(double Minimum, double Target)
{
    /// <summary>Stop if the chance that the largest effect exceeds the target is at most this.</summary>
    public double Stop { get; init; } = 0.1;

    /// <summary>Otherwise go if the chance that the largest effect exceeds the minimum is at least this.</summary>
    public double Go { get; init; } = 0.8;

    public DoseRule? Dose { get; init; }

    /// <summary>The outcomes, among stop and go, that end the trial at an interim.</summary>
    public IReadOnlyList<DecisionOutcome> Early { get; init; } = [];

    public DropRule? Drop { get; init; }
}

/// <summary>Take forward the least dose whose effect exceeds a value with at least a probability.</summary>
public sealed record DoseRule(double Effect, double Probability);

/// <summary>An interim closes each dose whose effect exceeds a value with less than a probability.</summary>
public sealed record DropRule(double Effect, double Below);

public enum DecisionOutcome
{
    Go,
    Consider,
    Stop,
}
