namespace DoseGrain.Statistics;

/// <summary>A built-in curve as a study file names it.</summary>
/// <param name="Mean">Its formula in the dose x, for people to read.</param>
/// <param name="Required">The parameters and constants that a study must give.</param>
/// <param name="Optional">Those that it may give.</param>
public sealed record CurveKind(string Name, string Mean, IReadOnlyList<string> Required, IReadOnlyList<string> Optional)
{
    internal Func<IReadOnlyDictionary<string, double>, Curve> Create { get; init; } = null!;
}
