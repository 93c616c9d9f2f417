namespace DoseGrain.Statistics;

/// <summary>
/// The deviance D(η) of a curve's values η at all arms together, for estimates μ that are correlated between the arms.
/// It is (μ − η)ᵀ H (μ − η), with H the inverse of their covariance. For a regression of binary outcomes or counts,
/// that quadratic only gives starts, and D is the regression's own deviance. With D(η + d) ≈ D − 2 sᵀd + dᵀH d and
/// H = L Lᵀ, the rows LᵀJ and the residuals L⁻¹s make an ordinary least-squares problem with unit weights.
/// </summary>
internal sealed class AdjustedLoss
{
    private readonly LaneMatrix lowerByLanes = new();
    private double[] means = [];
    private double[] curve = [];
    private double[] residuals = [];
    private double[] precision = [];
    private double[] root = [];
    private bool hasRoot;
    private double[] factor = [];
    private double[] inverse = [];
    private Regression? exact;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Means => means.AsSpan(0, Count);

    /// <summary>L, row by row. Only its lower triangle counts.</summary>
    public ReadOnlySpan<double> Root
    {
        get
        {
            if (!hasRoot)
            {
                Factor();
            }

            return root.AsSpan(0, Count * Count);
        }
    }

    /// <summary>
    /// The lower triangle of H, packed row by row. It has a meaning only if <see cref="SuitsLanes"/>.
    /// </summary>
    public Span<double> Precision => precision.AsSpan(0, BatchLdl.Entries(Count));

    /// <summary>Whether the deviance is quadratic and finite, so that a batch can fit curves to it.</summary>
    public bool SuitsLanes { get; private set; }

    public bool IsQuadratic => exact is null;

    /// <param name="shared">Is added to every entry of the covariance.</param>
    /// <returns>Whether the covariance is positive definite. If not, every deviance is NaN.</returns>
    public bool SetCovariance(ReadOnlySpan<double> estimates, ReadOnlySpan<double> covariance, double shared = 0)
    {
        Reset(estimates);
        for (int entry = 0; entry < Count * Count; entry++)
        {
            factor[entry] = covariance[entry] + shared;
        }

        hasRoot = true;
        if (Cholesky.TryInvert(factor, Count, root) && Cholesky.Factor(root, Count))
        {
            FindPrecision();
            return true;
        }

        root.AsSpan().Fill(double.NaN);
        return false;
    }

    /// <summary>Takes estimates whose positive definite <see cref="Precision"/> the caller fills next.</summary>
    public void SetEstimates(ReadOnlySpan<double> estimates)
    {
        Reset(estimates);
        SuitsLanes = true;
    }

    public void SetRegression(ReadOnlySpan<double> estimates, Regression regression, bool isQuadratic)
    {
        Reset(estimates);
        regression.Equations.CopyRootOfArms(root);
        (exact, hasRoot) = (isQuadratic ? null : regression, true);
        if (isQuadratic)
        {
            FindPrecision();
        }
    }

    /// <summary>H⁻¹ times a variance, row by row. The result lasts until the next call.</summary>
    public ReadOnlySpan<double> Covariance(double variance)
    {
        Root.CopyTo(factor);
        Cholesky.InvertProduct(factor, Count, inverse);
        ScalarMath.Scale(inverse, variance);
        return inverse.AsSpan(0, Count * Count);
    }

    /// <summary>Like <see cref="Family.Compare"/>, for the rows of all arms.</summary>
    /// <param name="approximate">Whether to use the quadratic approximation, which needs no starting values.</param>
    /// <returns>The whole deviance.</returns>
    public double Compare(Sample sample, Span<Lanes> rows, int stride, bool approximate)
    {
        ReadCurve(rows, stride);
        Regression? regression = approximate ? null : exact;
        double deviance = regression is null
            ? Quadratic(curve, residuals)
            : regression.Profile(sample.Family, curve.AsSpan(0, Count)) - sample.Origin;
        regression?.Equations.ResidualsOfArms.CopyTo(residuals);
        Whiten(rows, stride, regression);
        for (int i = 0; i < Count; i++)
        {
            Entry(rows, stride, i, stride - 1) = residuals[i];
        }

        return deviance;
    }

    /// <summary>Like <see cref="Family.ScaleToInformation"/>, for all arms and all patients.</summary>
    /// <returns>Whether the information exists.</returns>
    public bool ScaleToInformation(Family family, Span<Lanes> rows, int stride)
    {
        ReadCurve(rows, stride);
        bool exists = exact?.FindInformation(family, curve.AsSpan(0, Count)) ?? true;
        Whiten(rows, stride, exact);
        return exists;
    }

    /// <summary>The least value of the quadratic over flat curves.</summary>
    public double OfBestConstant()
    {
        // Working with differences from the control avoids losing digits to a large common mean.
        curve.AsSpan().Fill(means[0]);
        double squares = Quadratic(curve, residuals);
        (double product, double length) = (0, 0);
        for (int i = 0; i < Count; i++)
        {
            double unit = 0;
            for (int k = i; k < Count; k++)
            {
                unit += Root[(k * Count) + i];
            }

            (product, length) = (product + (unit * residuals[i]), length + (unit * unit));
        }

        return squares - (product * product / length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Entry(Span<Lanes> rows, int stride, int arm, int column) =>
        ref LaneMath.Scalars(rows)[LaneArray.PlaceOf(arm, column, stride)];

    private void Reset(ReadOnlySpan<double> estimates)
    {
        (Count, exact, hasRoot, SuitsLanes) = (estimates.Length, null, false, false);
        LaneArray.Reserve(ref means, Count);
        LaneArray.Reserve(ref curve, Count);
        LaneArray.Reserve(ref residuals, Count);
        LaneArray.Reserve(ref precision, BatchLdl.Entries(Count));
        LaneArray.Reserve(ref root, Count * Count);
        LaneArray.Reserve(ref factor, Count * Count);
        LaneArray.Reserve(ref inverse, Count * Count);
        estimates.CopyTo(means);
    }

    private void Factor()
    {
        for (int i = 0; i < Count; i++)
        {
            Precision.Slice(BatchLdl.Entries(i), i + 1).CopyTo(root.AsSpan(i * Count));
        }

        hasRoot = true;
        if (!Cholesky.Factor(root, Count))
        {
            root.AsSpan().Fill(double.NaN);
        }
    }

    private void FindPrecision()
    {
        double sum = 0;
        for (int i = 0, at = 0; i < Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                sum += precision[at++] = ScalarMath.Dot(root.AsSpan(i * Count, j + 1), root.AsSpan(j * Count, j + 1));
            }

            sum += means[i];
        }

        SuitsLanes = double.IsFinite(sum);
    }

    /// <param name="whitened">Gets Lᵀ(μ − η).</param>
    private double Quadratic(ReadOnlySpan<double> values, Span<double> whitened)
    {
        ReadOnlySpan<double> lower = Root;
        double squares = 0;
        for (int i = 0; i < Count; i++)
        {
            double sum = 0;
            for (int k = i; k < Count; k++)
            {
                sum += lower[(k * Count) + i] * (means[k] - values[k]);
            }

            whitened[i] = sum;
            squares += sum * sum;
        }

        return squares;
    }

    private void ReadCurve(Span<Lanes> rows, int stride)
    {
        for (int i = 0; i < Count; i++)
        {
            curve[i] = Entry(rows, stride, i, stride - 1);
        }
    }

    /// <summary>J becomes LᵀJ. Each row depends only on itself and later rows, so this works in place.</summary>
    /// <param name="regression">Gives L at its last fit; null for the L at the estimates.</param>
    [MethodImpl(Kernel.Options)]
    private void Whiten(Span<Lanes> rows, int stride, Regression? regression)
    {
        regression?.Equations.CopyRootOfArms(factor);
        ReadOnlySpan<double> lower = regression is null ? Root : factor;
        lowerByLanes.Reset(Count, Count);
        for (int k = 0; k < Count; k++)
        {
            lower.Slice(k * Count, k + 1).CopyTo(lowerByLanes.Row(k));
        }

        for (int v = 0; v < LaneArray.VectorsFor(Count); v++)
        {
            for (int column = 0; column < stride - 1; column++)
            {
                Lanes sum = Lanes.Zero;
                for (int k = v * LaneArray.Width; k < Count; k++)
                {
                    sum += lowerByLanes.Vectors(k)[v] * Entry(rows, stride, k, column);
                }

                rows[(v * stride) + column] = sum;
            }
        }
    }
}
