namespace DoseGrain.Statistics;

/// <summary>
/// The mixed model with an unstructured covariance, where patients leave for good and have no covariates. REML then
/// splits into one <see cref="VisitRegression"/> for each visit j, with intercepts aⱼ, slopes bⱼ on the earlier visits
/// and a residual variance Dⱼ. With T = (I − B)⁻¹, the means at visit t are Σ Tₜⱼ aⱼ, and their covariance is
/// Σ Tₜⱼ² Dⱼ (XⱼᵀXⱼ)⁻¹. It allocates nothing once its buffers have grown.
/// </summary>
internal sealed class ClosedFormFit : VisitFit
{
    private readonly int first;
    private readonly int count;
    private readonly VisitRegression[] regressions;

    /// <summary>T, row by row, over the analysed visits.</summary>
    private readonly double[] carried;
    private readonly double[] origins;
    private readonly double[] reference;
    private int arms;
    private double sharedVariance;

    public ClosedFormFit(DropoutSums sums)
    {
        (Sums, first, count) = (sums, sums.FirstVisit, sums.Visits - sums.FirstVisit);
        regressions = [.. Enumerable.Range(0, count).Select(j => new VisitRegression(sums.Adjustments, j))];
        carried = new double[count * count];
        origins = new double[count];
        reference = new double[sums.Adjustments];
    }

    /// <summary>
    /// The workspace that <see cref="Fit"/> reads. Nothing else depends on it, so fits can share one.
    /// </summary>
    public DropoutSums Sums { get; }

    public override CovarianceStructure Structure => CovarianceStructure.Unstructured;

    public override double SharedVariance => sharedVariance;

    /// <returns>Whether the covariance can be estimated.</returns>
    public bool Fit()
    {
        arms = Sums.Arms;
        FindReference();
        for (int j = 0; j < count; j++)
        {
            if (!regressions[j].Fit(Sums, first + j, reference))
            {
                return false;
            }

            origins[j] = Sums.OriginOf(first + j);
            ReadOnlySpan<double> slopes = regressions[j].Slopes;
            for (int m = 0; m <= j; m++)
            {
                double sum = m == j ? 1 : 0;
                for (int k = m; k < j; k++)
                {
                    sum += slopes[k] * carried[(k * count) + m];
                }

                carried[(j * count) + m] = sum;
            }
        }

        double slope = 0;
        for (int j = 0; j < count; j++)
        {
            slope += carried[((count - 1) * count) + j] * regressions[j].BaselineSlope;
        }

        sharedVariance = slope * slope * Sums.Baseline.Variance;
        return true;
    }

    public override int Patients(int visit, int arm) => visit < first ? 0 : regressions[visit - first].Patients(arm);

    public override double Covariance(int one, int other)
    {
        double sum = Math.Min(one, other) < first ? double.NaN : 0;
        for (int j = 0; j <= Math.Min(one, other) - first; j++)
        {
            sum += Weights(one)[j] * Weights(other)[j] * regressions[j].Variance;
        }

        return sum;
    }

    public override int Estimate(int visit, Span<double> means, Span<double> covariance)
    {
        Span<int> seen = stackalloc int[arms];
        seen = seen[..FindArms(visit, seen)];
        means[..seen.Length].Fill(origins[visit - first]);
        covariance[..(seen.Length * seen.Length)].Clear();
        ReadOnlySpan<double> weights = Weights(visit);
        for (int j = 0; j < weights.Length; j++)
        {
            VisitRegression own = regressions[j];
            double variance = weights[j] * weights[j] * own.Variance;
            for (int a = 0; a < seen.Length; a++)
            {
                means[a] += weights[j] * own.Intercept(seen[a]);
                covariance[a * (seen.Length + 1)] += variance / own.Patients(seen[a]);
                ReadOnlySpan<double> leverage = own.Leverage(seen[a]);
                for (int b = 0; b <= a; b++)
                {
                    covariance[(b * seen.Length) + a] = covariance[(a * seen.Length) + b] +=
                        variance * ScalarMath.Dot(leverage, own.Leverage(seen[b]));
                }
            }
        }

        return seen.Length;
    }

    /// <remarks>
    /// The estimates of the regressions' Dⱼ and bⱼ are independent. With hⱼ = cᵀ(XⱼᵀXⱼ)⁻¹c, the variance is
    /// v = Σ Tₜⱼ² Dⱼ hⱼ, and ∂Tₜₘ / ∂bⱼₖ = Tₜⱼ Tₖₘ.
    /// </remarks>
    public override double DegreesOfFreedom(int visit, ReadOnlySpan<double> combination)
    {
        Span<int> seen = stackalloc int[arms];
        seen = seen[..FindArms(visit, seen)];
        ReadOnlySpan<double> weights = Weights(visit);
        Span<double> parts = stackalloc double[weights.Length];
        Span<double> gradient = stackalloc double[weights.Length];
        (double variance, double ofVariance) = (0, 0);
        for (int j = 0; j < weights.Length; j++)
        {
            parts[j] = weights[j] * regressions[j].Variance * Spread(regressions[j], seen, combination);
            double share = weights[j] * parts[j];
            for (int k = 0; k < j; k++)
            {
                gradient[k] = 2 * weights[j] * ScalarMath.Dot(Weights(first + k), parts);
            }

            variance += share;
            ofVariance += (2 * share * share / regressions[j].Degrees) + regressions[j].VarianceOfSlopes(gradient);
        }

        return 2 * variance * variance / ofVariance;
    }

    /// <summary>cᵀ(XᵀX)⁻¹c in one regression.</summary>
    private double Spread(VisitRegression regression, ReadOnlySpan<int> seen, ReadOnlySpan<double> combination)
    {
        double sum = 0;
        for (int a = 0; a < seen.Length; a++)
        {
            sum += combination[a] * combination[a] / regression.Patients(seen[a]);
        }

        for (int r = 0; r < reference.Length; r++)
        {
            double leverage = 0;
            for (int a = 0; a < seen.Length; a++)
            {
                leverage += combination[a] * regression.Leverage(seen[a])[r];
            }

            sum += leverage * leverage;
        }

        return sum;
    }

    /// <summary>A visit's row of T, up to its diagonal.</summary>
    private ReadOnlySpan<double> Weights(int visit) => carried.AsSpan((visit - first) * count, visit - first + 1);

    /// <returns>The number of arms that have patients at the visit.</returns>
    private int FindArms(int visit, Span<int> seen)
    {
        int found = 0;
        for (int arm = 0; arm < arms; arm++)
        {
            seen[found] = arm;
            found += Patients(visit, arm) > 0 ? 1 : 0;
        }

        return found;
    }

    /// <summary>The stages' shares of the completers, and the mean baseline.</summary>
    private void FindReference()
    {
        Span<double> own = stackalloc double[reference.Length];
        (int last, int completers) = (first + count - 1, 0);
        reference.AsSpan().Clear();
        for (int arm = 0; arm < arms; arm++)
        {
            completers += Sums.Patients(last, arm);
            Sums.Sums(last, arm, own);
            for (int r = 0; r < reference.Length; r++)
            {
                reference[r] += own[r];
            }
        }

        ScalarMath.Scale(reference, 1.0 / completers);
        reference[^1] = Sums.Baseline.Mean;
    }
}
