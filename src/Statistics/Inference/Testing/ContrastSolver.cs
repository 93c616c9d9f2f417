namespace DoseGrain.Statistics;

/// <summary>
/// The contrast with the greatest cᵀμ / √(cᵀSc), up to a factor. In the effects e over the lowest dose, with covariance
/// V, its other coefficients x minimise ½ xᵀVx − eᵀx: freely, or with the sign of the effect.
/// </summary>
/// <param name="sign">The sign to which all coefficients but the first are constrained, or 0.</param>
internal sealed class ContrastSolver(int sign)
{
    /// <summary>A coefficient or slope of the wrong sign by less than this share is rounding error.</summary>
    private const double Slack = 1e-12;

    /// <summary>The limit of exchanges for each dose, far above what any covariance has been seen to need.</summary>
    private const int Exchanges = 100;

    private bool[] free = [];
    private double[] matrix = [];

    /// <summary>For independent estimates: cᵢ = wᵢ (μᵢ − m), with m the weighted mean over the doses used.</summary>
    public void Solve(ReadOnlySpan<double> means, ReadOnlySpan<double> weights, Span<double> contrast)
    {
        // Dropping the doses on the wrong side of m moves m further from them, so no dropped dose has to return.
        double centre = 0;
        for (int counted = int.MaxValue; ;)
        {
            (double sum, double total, int count) = (0, weights[0], 0);
            for (int i = 1; i < means.Length; i++)
            {
                double effect = means[i] - means[0];
                if (sign * (effect - centre) >= 0)
                {
                    (sum, total, count) = (sum + (weights[i] * effect), total + weights[i], count + 1);
                }
            }

            centre = sum / total;
            if (sign == 0 || count >= counted)
            {
                break;
            }

            counted = count;
        }

        for (int i = 0; i < means.Length; i++)
        {
            double excess = means[i] - means[0] - centre;
            contrast[i] = i == 0 || sign * excess >= 0 ? weights[i] * excess : 0;
        }
    }

    /// <summary>For any covariance, by exchanging the first dose that breaks optimality (Murty's rule).</summary>
    /// <returns>Whether the covariance is positive definite.</returns>
    /// <param name="allowed">By arm, 0 if the contrast must leave it out.</param>
    public bool Solve(ReadOnlySpan<double> means, ArmEstimates estimates, double[] allowed, Span<double> contrast)
    {
        int count = means.Length;
        LaneArray.Reserve(ref free, count);
        LaneArray.Reserve(ref matrix, count * count);
        for (int i = 0; i < count; i++)
        {
            free[i] = allowed[i] > 0;
        }

        for (int step = 0; step < Exchanges * count && SolveFree(means, estimates, contrast); step++)
        {
            int wrong = sign == 0 ? -1 : FirstWrong(means, estimates, allowed, contrast);
            if (wrong < 0)
            {
                return true;
            }

            free[wrong] = !free[wrong];
        }

        return false;
    }

    private bool SolveFree(ReadOnlySpan<double> means, ArmEstimates estimates, Span<double> contrast)
    {
        Span<int> chosen = stackalloc int[means.Length];
        int size = 0;
        for (int i = 1; i < means.Length; i++)
        {
            chosen[size] = i;
            size += free[i] ? 1 : 0;
        }

        for (int entry = 0; entry < size * size; entry++)
        {
            matrix[entry] = estimates.CovarianceOfEffects(chosen[entry / size], chosen[entry % size]);
        }

        if (!Cholesky.Factor(matrix, size))
        {
            return false;
        }

        Cholesky.Invert(matrix, size);
        contrast.Clear();
        for (int r = 0; r < size; r++)
        {
            // V⁻¹ e is the sum over the rows l of L⁻¹ of l (lᵀe).
            double projection = 0;
            for (int k = 0; k <= r; k++)
            {
                projection += matrix[(r * size) + k] * (means[chosen[k]] - means[0]);
            }

            for (int k = 0; k <= r; k++)
            {
                contrast[chosen[k]] += projection * matrix[(r * size) + k];
                contrast[0] -= projection * matrix[(r * size) + k];
            }
        }

        return true;
    }

    private int FirstWrong(ReadOnlySpan<double> means, ArmEstimates estimates, double[] allowed, Span<double> contrast)
    {
        for (int i = 1; i < means.Length; i++)
        {
            double effect = means[i] - means[0];
            double slope = -effect;
            for (int j = 1; j < means.Length && !free[i]; j++)
            {
                slope += estimates.CovarianceOfEffects(i, j) * contrast[j];
            }

            if (free[i] ? sign * contrast[i] < 0 : allowed[i] > 0 && sign * slope < -Slack * Math.Abs(effect))
            {
                return i;
            }
        }

        return -1;
    }
}
