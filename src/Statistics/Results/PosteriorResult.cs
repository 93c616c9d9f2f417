namespace DoseGrain.Statistics;

// Effects here are over the control, on the link's scale, and positive in the direction of benefit.

/// <summary>The posterior over the candidates, given a trial's estimates by arm.</summary>
/// <param name="Candidates">Each candidate's posterior probability, by name.</param>
/// <param name="Arms">In the study's order of the arms, or by ascending dose level.</param>
/// <param name="Largest">The largest effect among the doses.</param>
/// <param name="Level">The probability of each equal-tailed credible interval.</param>
public sealed record PosteriorResult(
    IReadOnlyDictionary<string, double> Candidates,
    IReadOnlyList<PosteriorArm> Arms,
    PosteriorEffect Largest,
    double Level)
{
    /// <summary>With historical controls: how the trial's own control compares with them.</summary>
    public HistoryCheck? History { get; init; }
}

/// <summary>The posterior of an effect, with its credible interval.</summary>
public sealed record PosteriorEffect(double Mean, double Sd, double Lower, double Upper);

/// <summary>
/// The posterior of an arm's effect: 0 for the control, and NaN for a comparator, which is off the curve.
/// </summary>
/// <param name="Dose">Null for a comparator.</param>
public sealed record PosteriorArm(string Name, double? Dose, double Mean, double Sd, double Lower, double Upper)
{
    public string? Regimen { get; init; }

    /// <summary>For a dose, with a dose rule: the probability that its effect exceeds the rule's.</summary>
    public double? AboveDoseEffect { get; init; }

    /// <summary>For a dose, with a rule that closes arms: the probability that its effect exceeds the rule's.</summary>
    public double? AboveDropEffect { get; init; }
}

/// <summary>The trial's control against the earlier ones. Means are on the link's scale, with their own sign.</summary>
/// <param name="Observed">The control's estimate in this trial; NaN if it has no outcomes.</param>
/// <param name="Expected">The mean that the history predicts.</param>
/// <param name="P">The two-sided probability, under the history's prediction, of an estimate so far out.</param>
/// <param name="Conflict">Whether that probability is below 5%.</param>
/// <param name="Weight">The posterior weight of the historical part, against the vague part.</param>
public sealed record HistoryCheck(double Observed, double Se, double Expected, double P, bool Conflict, double Weight);

/// <summary>What the study's decision rules make of the posterior.</summary>
/// <param name="AboveMinimum">The probability that the largest effect exceeds the minimum.</param>
/// <param name="AboveTarget">The probability that the largest effect exceeds the target.</param>
public sealed record DecisionResult(DecisionOutcome Outcome, double AboveMinimum, double AboveTarget)
{
    /// <summary>The least dose that meets the dose rule, if any does. It goes forward only with a go.</summary>
    public double? Dose { get; init; }

    /// <summary>The name of the arm with that dose.</summary>
    public string? Arm { get; init; }

    /// <summary>The doses that are closed, at this interim or an earlier one.</summary>
    public IReadOnlyList<double> Dropped { get; init; } = [];

    /// <summary>The names of the arms with those doses.</summary>
    public IReadOnlyList<string> DroppedArms { get; init; } = [];

    /// <summary>Whether an interim ends the trial with this outcome, or ended it.</summary>
    public bool? EndsTrial { get; init; }

    /// <summary>
    /// At an interim that may close arms: whether every dose is dropped. The outcome is then a stop. In case that
    /// is overruled, the next stage keeps the arms that were open.
    /// </summary>
    public bool? NoDoseLeft { get; init; }
}
