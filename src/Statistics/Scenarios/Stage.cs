namespace DoseGrain.Statistics;

/// <summary>
/// A stage of the trial. The last may leave out its size and take the rest. One without doses is chosen optimally,
/// given all before it.
/// </summary>
public sealed record Stage(
    double? Share = null,
    int? Patients = null,
    IReadOnlyList<double>? Doses = null,
    IReadOnlyList<double>? Weights = null);
