namespace DoseGrain.Statistics;

/// <summary>
/// The covariance that a study assumes for a patient's measurements, in the layout of a <see cref="VisitTable"/> row
/// and in units of the last visit's standard deviation.
/// </summary>
internal sealed class VisitCovariance
{
    private readonly int width;
    private readonly double[] root;

    /// <param name="visits">Without a correlation, the measurements count as independent.</param>
    public VisitCovariance(Visits visits)
    {
        width = 1 + visits.Times.Count;
        int skipped = width - visits.Measurements;
        VisitCorrelation correlation = visits.Correlation ?? new VisitCorrelation();
        Sd =
        [
            .. Enumerable.Range(-skipped, width).Select(k => k < 0 ? 0 : visits.Sd?[k] / visits.Sd?[^1] ?? 1),
        ];
        root =
        [
            .. from i in Enumerable.Range(-skipped, width)
               from k in Enumerable.Range(-skipped, width)
               select i < 0 || k < 0 ? (i == k ? 1 : 0) : correlation.Between(i, k),
        ];
        IsPositiveDefinite = Cholesky.Factor(root, width);
    }

    public bool IsPositiveDefinite { get; }

    /// <summary>Each measurement's standard deviation; 0 for the baseline of a study without one.</summary>
    public double[] Sd { get; }

    /// <summary>The last visit's variance given the baseline.</summary>
    public double GivenBaseline => 1 - Math.Pow(Root(width - 1, 0), 2);

    /// <summary>
    /// The lower triangle R with R Rᵀ the covariance. Column k is what measurement k adds to later ones.
    /// </summary>
    public double Root(int row, int column) => column > row ? 0 : Sd[row] * root[(row * width) + column];

    /// <summary>
    /// The variance of an arm's estimate times its enrolled patients, in a large trial whose patients leave at random.
    /// In the mixed model, what each visit adds to the last is averaged over the patients who are still there.
    /// </summary>
    /// <param name="dropout">The chance of missing the last visit.</param>
    public double OfEstimate(VisitAnalysis analysis, double dropout) => analysis == VisitAnalysis.Completers
        ? GivenBaseline / (1 - dropout)
        : Enumerable.Range(1, width - 1)
            .Sum(visit => Math.Pow(Root(width - 1, visit), 2) / Math.Pow(1 - dropout, visit / (width - 1.0)));
}
