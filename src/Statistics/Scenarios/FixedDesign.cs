namespace DoseGrain.Statistics;

/// <summary>A named design to compare with. Without weights or patients, its doses get equal shares.</summary>
public sealed record FixedDesign(
    string Name,
    IReadOnlyList<double> Doses,
    IReadOnlyList<double>? Weights = null,
    IReadOnlyList<int>? Patients = null);
