namespace DoseGrain.Statistics;

/// <summary>The stage that follows a look.</summary>
/// <param name="Index">Counted from 0.</param>
/// <param name="Patients">The number of patients that the stage enrols.</param>
internal readonly record struct NextStage(int Index, int Patients, CancellationToken Cancellation = default);

/// <summary>What the rules of a look have to report about one trial.</summary>
internal sealed record LookFindings(
    FutilityResult? Futility = null,
    LookAheadResult? LookAhead = null,
    PosteriorReport? Posterior = null);

/// <summary>A rule as a scenario lists it.</summary>
/// <param name="MayStop">
/// Whether it can stop a trial. Every later stage then has a look, and null trials leave the rule out, so that the
/// type I error holds even if a stop is overruled.
/// </param>
/// <param name="Create">Makes the rule for one thread.</param>
internal sealed record LookRuleKind(bool MayStop, Func<Scenario, Protocol, Analyst, LookRule> Create);

/// <summary>
/// One rule of a look. It reads each trial's <see cref="Trial.Analysed"/> data and <see cref="Trial.Fit"/>, and edits
/// its <see cref="Trial.Decision"/>. It allocates no memory, and keeps nothing from one trial to the next.
/// </summary>
internal abstract class LookRule
{
    public abstract void Apply(ReadOnlySpan<Trial> batch, NextStage next);

    /// <summary>Adds what the rule saw in a trial, for a replay or a real interim.</summary>
    public virtual LookFindings Describe(Trial trial, NextStage next, LookFindings findings) => findings;
}
