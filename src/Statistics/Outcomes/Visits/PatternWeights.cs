namespace DoseGrain.Statistics;

/// <summary>One pattern's part in a <see cref="RestrictedLikelihood"/>, as matrices over the slots.</summary>
internal sealed class PatternWeights
{
    private readonly LaneMatrix scratch = new();
    private readonly LaneMatrix product = new();
    private double[] factor = [];

    /// <summary>W, with 0 for the visits that the pattern lacks.</summary>
    public LaneMatrix Inverse { get; } = new();

    /// <summary>Σᵢ Z C Zᵀ.</summary>
    public LaneMatrix Leverages { get; } = new();

    /// <summary>Σᵢ u uᵀ.</summary>
    public LaneMatrix Scores { get; } = new();

    /// <summary>Σᵢ x u, with a row for the place of each variable x.</summary>
    public LaneMatrix ScoresByVariable { get; } = new();

    /// <summary>Finds W, for a positive definite Σ.</summary>
    /// <returns>The logarithm of the determinant of the pattern's covariance.</returns>
    public double Invert(PatternSums pattern, ReadOnlySpan<double> covariance, int visits, int slots)
    {
        LaneArray.Reserve(ref factor, covariance.Length);
        for (int i = 0; i < visits; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                factor[(i * visits) + k] =
                    pattern.Has(i) && pattern.Has(k) ? covariance[(i * visits) + k] : i == k ? 1 : 0;
            }
        }

        _ = Cholesky.Factor(factor, visits);
        scratch.SetInverseOfLower(factor, visits, slots);
        Inverse.Reset(slots, slots);
        for (int i = 0; i < visits; i++)
        {
            if (pattern.Has(i))
            {
                // The slot of the covariates is the sum of the visits' slots.
                scratch.Row(i)[visits..].Fill(ScalarMath.Sum(scratch.Row(i)));
                Inverse.AddOuter(scratch.Row(i), scratch.Vectors(i));
            }
        }

        return Cholesky.LogDeterminant(factor, visits);
    }

    /// <param name="covariance">C.</param>
    /// <param name="residual">The combination of the design's columns that gives r.</param>
    public void FindSums(PatternSums pattern, LaneMatrix covariance, ReadOnlySpan<double> residual)
    {
        int slots = Inverse.Rows;
        pattern.SumOverSlots(covariance, slots, scratch);
        product.SetProduct(scratch, Inverse);
        Leverages.SetProduct(Inverse, product);

        pattern.SumWithVariables(residual, slots, scratch);
        ScoresByVariable.SetProduct(scratch, Inverse);
        product.Reset(slots, slots);
        foreach ((int column, int place, int slot) in pattern.Terms)
        {
            product.AddToRow(slot, residual[column], ScoresByVariable.Vectors(place));
        }

        Scores.SetProduct(Inverse, product);
    }

    /// <summary>Adds W Vₐ M to a sum.</summary>
    /// <param name="derivative">Vₐ, row by row.</param>
    [MethodImpl(Kernel.Options)]
    public void AddSandwich(ReadOnlySpan<CovarianceEntry> derivative, LaneMatrix right, LaneMatrix sum)
    {
        product.Reset(1, right.Columns);
        Span<Lanes> ofRow = product.Vectors(0);
        for (int k = 0; k < derivative.Length; k++)
        {
            (int row, int column, double value) = derivative[k];
            LaneMath.AddTo(ofRow, value, right.Vectors(column));
            if (k + 1 == derivative.Length || derivative[k + 1].Row != row)
            {
                sum.AddOuter(Inverse.Row(row), ofRow);
                LaneMath.Clear(ofRow);
            }
        }
    }
}
