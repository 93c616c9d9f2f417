namespace DoseGrain.Statistics;

/// <summary>
/// A stage of the trial. The last may leave out its size and take the rest. One without doses is chosen optimally,
/// given all before it.
/// </summary>
public sealed record Stage(
    double? Share = null,
    int? Patients = null,
    IReadOnlyList<double>? Doses = null,
    IReadOnlyList<double>? Weights = null)
{
    /// <summary>
    /// How many stages of this kind follow one another. Each has the size stated; without one they share the rest.
    /// </summary>
    public int Repeat { get; init; } = 1;

    /// <summary>A number out of range is cut to one that validation can still refuse.</summary>
    internal IEnumerable<Stage> WrittenOut() =>
        Enumerable.Repeat(this with { Repeat = 1 }, Math.Clamp(Repeat, 1, Limits.Stages + 1));
}
