namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="StageCentring"/> with one trial's stages in each lane, for one response. With f = r g a level's row, a
/// stage's own intercept takes b bᵀ / Σ w r² from the information, where b = Σ w r f.
/// </summary>
/// <param name="count">The most stages.</param>
/// <param name="keepsLevel">Whether the stages are the whole trial, whose intercept is the mean of theirs.</param>
internal sealed class BatchStages(DesignMeasure levels, int count, bool keepsLevel)
{
    /// <summary>By stage and within that by level.</summary>
    private readonly LaneArray weights = new(count * levels.Count);
    private LaneArray sums;

    public int Count => count;

    /// <param name="patients">The empty design for a stage that the trial does not have.</param>
    /// <returns>Whether all its doses are levels.</returns>
    public bool Load(int lane, int stage, DesignMeasure patients) =>
        patients.SpreadOver(levels, weights.Slice(stage * levels.Count, levels.Count), lane);

    /// <param name="rows">f by level.</param>
    /// <param name="roots">r by level.</param>
    /// <param name="totals">The weights of all stages together, by level.</param>
    /// <param name="matrix">The packed lower triangle of Σ w f fᵀ, which is centred.</param>
    public void Centre(
        ReadOnlySpan<Lanes> rows,
        ReadOnlySpan<Lanes> roots,
        ReadOnlySpan<Lanes> totals,
        Span<Lanes> matrix)
    {
        if (keepsLevel)
        {
            AddMeanRow(rows, roots, totals, 1, matrix);
        }

        for (int stage = 0; stage < count; stage++)
        {
            AddMeanRow(rows, roots, weights.Slice(stage * levels.Count, levels.Count), -1, matrix);
        }
    }

    /// <summary>Adds a multiple of b bᵀ / Σ w r², which is exactly 0 for an empty stage.</summary>
    [MethodImpl(Kernel.Options)]
    private void AddMeanRow(
        ReadOnlySpan<Lanes> rows,
        ReadOnlySpan<Lanes> roots,
        ReadOnlySpan<Lanes> stage,
        double sign,
        Span<Lanes> matrix)
    {
        int parameters = rows.Length / roots.Length;
        LaneArray.Reserve(ref sums, parameters);
        Span<Lanes> b = sums.Slice(0, parameters);
        LaneMath.Clear(b);
        Lanes information = Lanes.Zero;
        for (int level = 0; level < roots.Length; level++)
        {
            Lanes weighted = stage[level] * roots[level];
            information = LaneMath.MultiplyAdd(weighted, roots[level], information);
            for (int k = 0; k < b.Length; k++)
            {
                b[k] = LaneMath.MultiplyAdd(weighted, rows[(level * parameters) + k], b[k]);
            }
        }

        Lanes factor = (information > 0) & (sign / information);
        for (int i = 0, at = 0; i < b.Length; i++)
        {
            Lanes own = factor * b[i];
            for (int j = 0; j <= i; j++, at++)
            {
                matrix[at] = LaneMath.MultiplyAdd(own, b[j], matrix[at]);
            }
        }
    }
}
