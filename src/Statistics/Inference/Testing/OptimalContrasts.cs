namespace DoseGrain.Statistics;

/// <summary>
/// Each candidate's optimal contrast for the doses and covariance of some estimates (Bretz, Pinheiro and Branson 2005).
/// </summary>
internal sealed class OptimalContrasts
{
    /// <summary>Variances that equal σ² / n for one σ², to within this relative error, count as exactly that.</summary>
    private const double Rounding = 1e-14;

    private readonly CandidateMeans means;
    private readonly ContrastPlan[] plans;
    private readonly ContrastSolver solver;
    private readonly int[] kept;

    /// <summary>The standard deviations of the contrasts where <see cref="scale"/> is 1.</summary>
    private readonly double[] deviations;

    private double[] coefficients = [];
    private double[] weights = [];
    private double[] products = [];
    private double[] ownWeights = [];
    private ArmVariances? byArm;
    private int doses;
    private int keptCount;
    private bool pooled;

    /// <summary>The standard deviation of one outcome where all share it, and otherwise 1.</summary>
    private double scale;

    public OptimalContrasts(TestPlan plan)
    {
        means = new CandidateMeans(plan.Shapes, plan.Tested);
        solver = new ContrastSolver(plan.Settings.Contrasts == ContrastType.Constrained ? plan.Direction : 0);
        plans = plan.Contrasts;
        kept = new int[plans.Length];
        deviations = new double[plans.Length];
    }

    /// <summary>The candidates that have a contrast. One that is constant on the doses has none.</summary>
    public ReadOnlySpan<int> Kept => kept.AsSpan(0, keptCount);

    /// <summary>A kept candidate's contrast, of length 1.</summary>
    public ReadOnlySpan<double> this[int candidate] => coefficients.AsSpan(candidate * doses, doses);

    /// <returns>
    /// Whether the contrasts or their correlation may have changed. With one variance for all outcomes they depend only
    /// on the allocation, bit for bit.
    /// </returns>
    public bool Update(ArmEstimates estimates)
    {
        if (!IsUsable(estimates))
        {
            (keptCount, pooled) = (0, false);
            return true;
        }

        bool moved = means.MoveTo(estimates.Doses);
        bool wasPooled = pooled;
        byArm = estimates.ByArm;
        pooled = byArm is null && IsPooled(estimates);
        scale = pooled ? Math.Sqrt(estimates.Variances[0] * estimates.Patients[0]) : 1;
        if (!moved && wasPooled && pooled && estimates.Patients.SequenceEqual(weights.AsSpan(0, doses)))
        {
            return false;
        }

        Solve(estimates);
        return true;
    }

    /// <summary>cᵀμ / √(cᵀSc).</summary>
    public double Standardized(int candidate, ReadOnlySpan<double> values)
    {
        // Working with differences from the control avoids losing digits to a large common mean.
        ReadOnlySpan<double> contrast = this[candidate];
        double sum = 0;
        for (int i = 1; i < contrast.Length; i++)
        {
            sum += contrast[i] * (values[i] - values[0]);
        }

        return sum / Deviation(candidate);
    }

    /// <summary>The estimates' degrees of freedom or, where each contrast has its own, the least of those.</summary>
    public double DegreesOfFreedom(ArmEstimates estimates)
    {
        double degrees = estimates.Visits is null ? estimates.DegreesOfFreedom : double.PositiveInfinity;
        for (int k = 0; k < keptCount && estimates.HasOwnDegrees; k++)
        {
            double own = estimates.DegreesOf(this[kept[k]]) + ArmEstimates.RoundingOfDegrees;
            degrees = Math.Min(degrees, Math.Max(Math.Floor(own), 1));
        }

        return degrees;
    }

    /// <summary>√(cᵀSc).</summary>
    public double Deviation(int candidate) => scale * deviations[candidate];

    /// <summary>The correlation of the kept contrasts, row by row.</summary>
    public void Correlation(Span<double> matrix)
    {
        for (int a = 0; a < keptCount; a++)
        {
            matrix[a * (keptCount + 1)] = 1;
            for (int b = 0; b < a; b++)
            {
                double correlation = Covariance(kept[a], kept[b]) / (deviations[kept[a]] * deviations[kept[b]]);
                matrix[(a * keptCount) + b] = matrix[(b * keptCount) + a] = correlation;
            }
        }
    }

    private static bool IsUsable(ArmEstimates estimates)
    {
        bool usable = estimates.Count > 1 && estimates.DegreesOfFreedom >= 1;
        for (int i = 0; i < estimates.Count; i++)
        {
            usable &= estimates.Variances[i] is > 0 and < double.PositiveInfinity;
            usable &= double.IsFinite(estimates.Means[i]);
        }

        return usable;
    }

    private static bool IsPooled(ArmEstimates estimates)
    {
        double variance = estimates.Variances[0] * estimates.Patients[0];
        bool pooled = estimates.AreIndependent && variance > 0;
        for (int i = 1; i < estimates.Count; i++)
        {
            pooled &= Math.Abs((estimates.Variances[i] * estimates.Patients[i]) - variance) <= Rounding * variance;
        }

        return pooled;
    }

    private static bool Varies(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        (double effect, double size) = (0, 0);
        for (int i = 0; i < values.Length; i++)
        {
            effect = weights[i] > 0 ? Math.Max(effect, Math.Abs(values[i] - values[0])) : effect;
            size = weights[i] > 0 ? Math.Max(size, Math.Abs(values[i])) : size;
        }

        return effect > CandidateEffects.Rounding * size;
    }

    private static bool Normalize(Span<double> contrast)
    {
        double square = ScalarMath.Dot(contrast, contrast);
        double factor = 1 / Math.Sqrt(square);
        foreach (ref double coefficient in contrast)
        {
            coefficient = (factor * coefficient) + 0.0;
        }

        return square is > 0 and < double.PositiveInfinity;
    }

    private void Solve(ArmEstimates estimates)
    {
        doses = estimates.Count;
        LaneArray.Reserve(ref weights, doses);
        LaneArray.Reserve(ref coefficients, plans.Length * doses);
        LaneArray.Reserve(ref products, plans.Length * doses);
        for (int i = 0; i < doses; i++)
        {
            weights[i] = pooled ? estimates.Patients[i] : 1 / estimates.Variances[i];
        }

        keptCount = 0;
        LaneArray.Reserve(ref ownWeights, doses);
        for (int j = 0; j < plans.Length; j++)
        {
            if (plans[j].Coefficients is null ? Solve(j, estimates) : UseStatedContrast(j, estimates.Doses))
            {
                Multiply(j, estimates);
                deviations[j] = Math.Sqrt(Covariance(j, j));
                kept[keptCount] = j;
                keptCount += deviations[j] > 0 ? 1 : 0;
            }
        }
    }

    /// <returns>Whether every arm that the team's contrast weighs has an estimate.</returns>
    private bool UseStatedContrast(int index, ReadOnlySpan<double> arms)
    {
        Span<double> contrast = coefficients.AsSpan(index * doses, doses);
        contrast.Clear();
        ContrastPlan plan = plans[index];
        for (int i = 0; i < plan.Arms!.Length; i++)
        {
            if (arms.IndexOf(plan.Arms[i]) is >= 0 and int arm)
            {
                contrast[arm] = plan.Coefficients![i];
            }
            else if (plan.Coefficients![i] != 0)
            {
                return false;
            }
        }

        return Normalize(contrast);
    }

    /// <returns>Whether the candidate differs between the arms that its contrast may weigh.</returns>
    private bool Solve(int index, ArmEstimates estimates)
    {
        Span<double> contrast = coefficients.AsSpan(index * doses, doses);
        ReadOnlySpan<double> shape = means[plans[index].Candidate];
        for (int i = 0; i < doses; i++)
        {
            ownWeights[i] = plans[index].Arms?.AsSpan().Contains(estimates.Doses[i]) == false ? 0 : weights[i];
        }

        if (ownWeights[0] == 0 || !Varies(shape, ownWeights))
        {
            return false;
        }

        if (estimates.AreIndependent)
        {
            solver.Solve(shape, ownWeights, contrast);
            return Normalize(contrast);
        }

        return solver.Solve(shape, estimates, ownWeights, contrast) && Normalize(contrast);
    }

    /// <summary>Stores S c for a contrast c, where S is the estimates' covariance.</summary>
    private void Multiply(int candidate, ArmEstimates estimates)
    {
        ReadOnlySpan<double> contrast = this[candidate];
        for (int i = 0; i < doses; i++)
        {
            double product = contrast[i] / weights[i];
            for (int k = 0; k < doses && !estimates.AreIndependent; k++)
            {
                product += k == i ? 0 : estimates.Covariance(i, k) * contrast[k];
            }

            products[(candidate * doses) + i] = product;
        }
    }

    private double Covariance(int first, int second) =>
        byArm?.Covariance(this[first], this[second]) ?? ScalarMath.Dot(this[first], products.AsSpan(second * doses));
}
