namespace DoseGrain.Statistics;

/// <summary>The patients at one dose.</summary>
/// <param name="Enrolled">All who got the dose.</param>
/// <param name="Observed">Those with an outcome.</param>
/// <param name="Means">
/// The mean of each response; for a binary one, the share of responders. NaN if none was observed.
/// </param>
public sealed record DoseGroup(double Dose, int Enrolled, int Observed, IReadOnlyList<double> Means);

/// <summary>The sufficient statistics of a trial.</summary>
/// <param name="Groups">One for each distinct dose.</param>
/// <param name="Scatter">
/// The pooled sums of squares and products about the group means: a square matrix over the responses, row by row.
/// Binary responses ignore it.
/// </param>
public sealed record TrialData(IReadOnlyList<DoseGroup> Groups, IReadOnlyList<double> Scatter)
{
    /// <summary>
    /// The same patients by the stage that enrolled them, counted from 0; null where the stages are not known. A stage
    /// without patients has no groups.
    /// </summary>
    public IReadOnlyList<TrialData>? Stages { get; init; }
}
