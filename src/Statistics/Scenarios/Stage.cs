namespace DoseGrain.Statistics;

/// <summary>
/// A stage of the trial. The last may omit its sample size and take the remaining patients. A stage without doses is
/// chosen optimally, given the earlier ones.
/// </summary>
public sealed record Stage(
    double? Share = null,
    int? Patients = null,
    IReadOnlyList<double>? Doses = null,
    IReadOnlyList<double>? Weights = null)
{
    /// <summary>How many such stages follow one another. Without a sample size they share the remainder.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>In a study with arms: its own ratios, by arm, in place of the arms'. A 0 closes an arm.</summary>
    public IReadOnlyList<int>? Ratios { get; init; }

    /// <summary>
    /// In a study with arms: whether the interim before it chooses its shares. The control and the comparators keep
    /// those of its ratios.
    /// </summary>
    public bool Adapt { get; init; }

    /// <summary>
    /// In place of a sample size: the stage ends, and the interim is held, when this many patients of the whole trial
    /// are due their last visit. Enrolment goes on meanwhile, so the stage's sample size varies from trial to trial.
    /// </summary>
    public int? Completers { get; init; }

    /// <summary>The repeated stages. A repeat out of range is clamped, and left for validation to refuse.</summary>
    internal IEnumerable<Stage> WrittenOut() =>
        Enumerable.Repeat(this with { Repeat = 1 }, Math.Clamp(Repeat, 1, Limits.Stages + 1));
}
