namespace DoseGrain.Statistics;

/// <summary>
/// The least-squares regression of one visit on the arm, the stages, the baseline and the earlier visits, among the
/// patients who have that visit. The arms are absorbed, so only the regressors' scatter within the arms is factored.
/// </summary>
/// <param name="adjustments">The number of regressors before the visits.</param>
/// <param name="earlier">The number of earlier visits that are analysed.</param>
internal sealed class VisitRegression(int adjustments, int earlier)
{
    /// <summary>A pivot below this share of its column's sum of squares is rounding error.</summary>
    private const double LeastPivot = 1e-11;

    /// <summary>
    /// An arm's mean is estimable if it depends on a dropped regressor by less than this many of that regressor's SDs.
    /// </summary>
    private const double Estimable = 1e-6;

    /// <summary>The regressors and then the visit itself.</summary>
    private readonly int size = adjustments + earlier + 1;

    /// <summary>The Cholesky factor of the scatter within the arms. A dropped regressor's column is 0.</summary>
    private readonly double[] root = new double[(adjustments + earlier + 1) * (adjustments + earlier + 1)];
    private readonly double[] inversePivots = new double[adjustments + earlier + 1];
    private readonly double[] squares = new double[adjustments + earlier + 1];
    private readonly double[] coefficients = new double[adjustments + earlier];

    /// <summary>
    /// By arm: the regressors' sums, and then their means less the reference, times the factor's inverse.
    /// </summary>
    private double[] byArm = [];
    private double[] intercepts = [];
    private int[] patients = [];

    /// <summary>The residual variance by REML. Earlier visits cost it no degrees of freedom.</summary>
    public double Variance { get; private set; }

    /// <summary>The patients less the coefficients of the arms and the adjustments.</summary>
    public int Degrees { get; private set; }

    /// <summary>The coefficients of the earlier visits.</summary>
    public ReadOnlySpan<double> Slopes => coefficients.AsSpan(adjustments);

    public double BaselineSlope => coefficients[adjustments - 1];

    public int Patients(int arm) => patients[arm];

    /// <summary>The arm's intercept with the adjustments at their reference; NaN if that is not estimable.</summary>
    public double Intercept(int arm) => intercepts[arm];

    /// <summary>The u for which (XᵀX)⁻¹ of the intercepts is diag(1 / n) + u uᵀ, over the arms.</summary>
    public ReadOnlySpan<double> Leverage(int arm) => byArm.AsSpan(arm * size, adjustments);

    /// <param name="reference">The values of the adjustments at which the intercepts are given.</param>
    /// <returns>Whether the visit has a residual variance, given the earlier ones.</returns>
    public bool Fit(DropoutSums sums, int visit, ReadOnlySpan<double> reference)
    {
        FindScatter(sums, visit);
        if (!Factor())
        {
            return false;
        }

        Variance = Math.Pow(root[^1], 2) / Degrees;
        for (int r = size - 2; r >= 0; r--)
        {
            double rest = root[((size - 1) * size) + r];
            for (int k = r + 1; k < size - 1; k++)
            {
                rest -= root[(k * size) + r] * coefficients[k];
            }

            coefficients[r] = rest * inversePivots[r];
        }

        for (int arm = 0; arm < sums.Arms; arm++)
        {
            intercepts[arm] = patients[arm] > 0 ? MoveToReference(arm, reference) : double.NaN;
        }

        return true;
    }

    /// <summary>The variance of a combination of the <see cref="Slopes"/>. The weights are overwritten.</summary>
    public double VarianceOfSlopes(Span<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < earlier; i++)
        {
            ReadOnlySpan<double> row = root.AsSpan(((adjustments + i) * size) + adjustments, i);
            weights[i] = (weights[i] - ScalarMath.Dot(row, weights)) * inversePivots[adjustments + i];
            sum += weights[i] * weights[i];
        }

        return Variance * sum;
    }

    private void FindScatter(DropoutSums sums, int visit)
    {
        LaneArray.Reserve(ref byArm, sums.Arms * size);
        LaneArray.Reserve(ref intercepts, sums.Arms);
        LaneArray.Reserve(ref patients, sums.Arms);
        for (int r = 0; r < size; r++)
        {
            for (int k = 0; k <= r; k++)
            {
                squares[r] = root[(r * size) + k] = sums.Product(visit, r, k);
            }
        }

        Degrees = 0;
        for (int arm = 0; arm < sums.Arms; arm++)
        {
            int count = patients[arm] = sums.Patients(visit, arm);
            Span<double> own = byArm.AsSpan(arm * size, size);
            sums.Sums(visit, arm, own);
            Degrees += Math.Max(count - 1, 0);
            for (int r = 0; r < size && count > 0; r++)
            {
                double mean = own[r] / count;
                Span<double> row = root.AsSpan(r * size, r + 1);
                for (int k = 0; k < row.Length; k++)
                {
                    row[k] -= mean * own[k];
                }
            }
        }
    }

    /// <summary>
    /// Drops an adjustment that is collinear with those before it, such as a stage in which nobody has this visit yet.
    /// </summary>
    private bool Factor()
    {
        for (int r = 0; r < size; r++)
        {
            Span<double> row = root.AsSpan(r * size, r + 1);
            for (int k = 0; k < r; k++)
            {
                row[k] = (row[k] - ScalarMath.Dot(row[..k], root.AsSpan(k * size))) * inversePivots[k];
            }

            double pivot = row[r] - ScalarMath.Dot(row[..r], row);
            bool kept = pivot > LeastPivot * squares[r];
            if (!kept && r >= adjustments)
            {
                return false;
            }

            row[r] = kept ? Math.Sqrt(pivot) : 0;
            inversePivots[r] = kept ? 1 / row[r] : 0;
            Degrees -= kept && r < adjustments ? 1 : 0;
        }

        return Degrees > earlier;
    }

    /// <summary>Turns an arm's sums into its <see cref="Leverage"/>.</summary>
    /// <returns>Its <see cref="Intercept"/>.</returns>
    private double MoveToReference(int arm, ReadOnlySpan<double> reference)
    {
        Span<double> own = byArm.AsSpan(arm * size, size);
        double share = 1.0 / patients[arm];
        for (int r = 0; r < size; r++)
        {
            own[r] = (share * own[r]) - (r < adjustments ? reference[r] : 0);
        }

        double intercept = own[^1] - ScalarMath.Dot(coefficients, own);
        for (int r = 0; r < adjustments; r++)
        {
            double rest = own[r] - ScalarMath.Dot(root.AsSpan(r * size, r), own);
            own[r] = rest * inversePivots[r];
            if (inversePivots[r] == 0 && rest * rest > Estimable * Estimable * share * squares[r])
            {
                intercept = double.NaN;
            }
        }

        return intercept;
    }
}
