namespace DoseGrain.Statistics;

/// <summary>
/// An estimate for each dose, on the link's scale, from any analysis. For differences from one dose, give that dose the
/// estimate 0, and zeros in its row and column.
/// </summary>
public sealed record EstimateSet(
    IReadOnlyList<double> Doses,
    IReadOnlyList<double> Values,
    IReadOnlyList<IReadOnlyList<double>> Covariance)
{
    /// <summary>The patients behind each estimate. An interim and a calibrated test need them.</summary>
    public IReadOnlyList<int>? Patients { get; init; }

    /// <summary>By dose, further patients who are enrolled and have no part in the estimates yet.</summary>
    public IReadOnlyDictionary<double, int> Pending { get; init; } = new Dictionary<double, int>();

    /// <summary>
    /// The residual standard deviation of one patient's outcome behind the estimates. At an interim, an estimate then
    /// counts as (SD / se)² patients, and the final one has the variance SD² / n.
    /// </summary>
    public double? ResidualSd { get; init; }
}
