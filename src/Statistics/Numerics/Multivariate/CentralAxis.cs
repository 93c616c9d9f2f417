namespace DoseGrain.Statistics;

/// <summary>
/// Correlated standard normal variables as Xⱼ = αⱼ (z + bⱼᵀ w), with z and w independent. The axis z is as strongly
/// correlated with all of them as possible, and w spans the remaining dimensions, the largest first.
/// </summary>
internal sealed class CentralAxis
{
    /// <summary>The steps towards the best axis. Any axis gives the same integral, so they need not converge.</summary>
    private const int Steps = 16;

    /// <summary>A variance below this is rounding error, and would change no chance by more than 1e-6.</summary>
    private const double Negligible = 1e-12;

    /// <summary>The loading given to a variable orthogonal to the axis, to keep its limit finite.</summary>
    private const double LeastLoading = 1e-9;

    private double[] loadings = [];
    private double[] signs = [];
    private double[] residualVariances = [];
    private double[] slopes = [];

    public int Count { get; private set; }

    /// <summary>The dimensions of w.</summary>
    public int Dimensions { get; private set; }

    /// <summary>The αⱼ.</summary>
    public ReadOnlySpan<double> Loadings => loadings.AsSpan(0, Count);

    /// <summary>The αⱼ bⱼ of every variable, in one dimension of w.</summary>
    public ReadOnlySpan<double> Across(int dimension) => slopes.AsSpan(dimension * Count, Count);

    /// <param name="correlation">Row by row. It may be singular.</param>
    public void Fit(ReadOnlySpan<double> correlation, int count)
    {
        Count = count;
        LaneArray.Reserve(ref loadings, count);
        LaneArray.Reserve(ref signs, count);
        LaneArray.Reserve(ref residualVariances, count);
        LaneArray.Reserve(ref slopes, count * count);
        Orient(correlation);
        Centre(correlation);
        Factor(correlation);
    }

    /// <summary>Flips signs so that each variable correlates positively with the sum of the others.</summary>
    private void Orient(ReadOnlySpan<double> correlation)
    {
        for (int j = 0; j < Count; j++)
        {
            signs[j] = ScalarMath.Dot(correlation.Slice(j * Count, j), signs) < 0 ? -1 : 1;
        }

        // Each flip increases the variance of the sum, so the loop ends.
        for (bool turned = true; turned;)
        {
            turned = false;
            for (int j = 0; j < Count; j++)
            {
                bool opposes = signs[j] * ScalarMath.Dot(correlation.Slice(j * Count, Count), signs) < 1 - 1e-9;
                signs[j] = opposes ? -signs[j] : signs[j];
                turned |= opposes;
            }
        }
    }

    /// <summary>
    /// Finds the axis that maximises the least loading: the point of the variables' convex hull nearest to 0, by
    /// Frank–Wolfe steps.
    /// </summary>
    private void Centre(ReadOnlySpan<double> correlation)
    {
        Span<double> products = loadings.AsSpan(0, Count);
        double square = 0;
        for (int j = 0; j < Count; j++)
        {
            products[j] = signs[j] * ScalarMath.Dot(correlation.Slice(j * Count, Count), signs) / Count;
            square += products[j] / Count;
        }

        for (int step = 0; step < Steps; step++)
        {
            int far = ScalarMath.IndexOfLeast<double>(products);
            double gap = square - products[far];
            if (gap < 1e-3 * square)
            {
                break;
            }

            double move = gap / (gap + 1 - products[far]);
            square -= move * gap;
            for (int j = 0; j < Count; j++)
            {
                products[j] += move * ((signs[j] * signs[far] * correlation[(far * Count) + j]) - products[j]);
            }
        }

        for (int j = 0; j < Count; j++)
        {
            double loading = signs[j] * products[j] / Math.Sqrt(square);
            products[j] = Math.CopySign(Math.Max(Math.Abs(loading), LeastLoading), loading);
        }
    }

    /// <summary>
    /// The Cholesky factor of the covariance given z, pivoting on the variable whose limit moves most.
    /// </summary>
    private void Factor(ReadOnlySpan<double> correlation)
    {
        for (int j = 0; j < Count; j++)
        {
            residualVariances[j] = 1 - (loadings[j] * loadings[j]);
        }

        for (Dimensions = 0; Dimensions < Count - 1 && Pivot() is >= 0 and int pivot; Dimensions++)
        {
            double scale = 1 / Math.Sqrt(residualVariances[pivot]);
            for (int j = 0; j < Count; j++)
            {
                double rest = correlation[(pivot * Count) + j] - (loadings[pivot] * loadings[j]);
                for (int k = 0; k < Dimensions; k++)
                {
                    rest -= slopes[(k * Count) + pivot] * slopes[(k * Count) + j];
                }

                double slope = residualVariances[j] > 0 ? rest * scale : 0;
                slopes[(Dimensions * Count) + j] = slope;
                residualVariances[j] = j == pivot ? 0 : residualVariances[j] - (slope * slope);
            }
        }
    }

    private int Pivot()
    {
        int pivot = -1;
        double most = 0;
        for (int j = 0; j < Count; j++)
        {
            // The floor keeps a small loading from making a pivot of rounding error.
            double priority = residualVariances[j] / Math.Max(loadings[j] * loadings[j], 0.01);
            (pivot, most) = residualVariances[j] > Negligible && priority > most ? (j, priority) : (pivot, most);
        }

        return pivot;
    }
}
