namespace DoseGrain.Statistics;

/// <summary>
/// The distribution of a trial's final estimates, seen from an interim. With an arm's information fraction f, its final
/// estimate is f μ̂ plus (1 − f) times the estimate from the future outcomes, which have the same correlation between
/// arms as the outcomes so far.
/// </summary>
internal class FinalEstimates(TestPlan plan)
{
    private readonly OutcomeModel outcomes = plan.CreateOutcomes();
    private readonly CandidateMeans planned = new([plan.Planned], plan.Tested);
    private readonly int response = plan.Tested;
    private readonly DesignMeasure final = new();
    private Arm[] arms = [];
    private double[] interimCovariance = [];
    private double[] matrix = [];

    /// <summary>The means so far, with the covariance that the final estimates will have.</summary>
    public ArmEstimates Expected { get; } = new();

    protected int Count => final.Count;

    /// <summary>The arms of the whole trial.</summary>
    protected ReadOnlySpan<Arm> Arms => arms.AsSpan(0, Count);

    /// <returns>Whether every arm has a mean.</returns>
    public virtual bool Update(ArmEstimates interim, DesignMeasure finalPatients, IFittedCurve? fitted)
    {
        final.Clear();
        final.Pool(finalPatients, 1);
        foreach (double dose in interim.Doses)
        {
            final.Pool(dose, 0);
        }

        LaneArray.Reserve(ref arms, Count);
        for (int i = 0; i < Count; i++)
        {
            int seen = interim.Doses.IndexOf(final.Doses[i]);
            if (seen < 0 && (fitted is null || interim.Count == 0))
            {
                return false;
            }

            arms[i] = seen < 0 ? Unseen(i, interim, fitted!) : Seen(i, interim, seen);
        }

        bool known = double.IsPositiveInfinity(interim.DegreesOfFreedom);
        Expected.Clear(known ? interim.DegreesOfFreedom : outcomes.DegreesOfFreedom(final.Total, Count));
        for (int i = 0; i < Count; i++)
        {
            Expected.Add(final.Doses[i], arms[i].Mean, arms[i].FinalVariance, final.Weights[i]);
        }

        if (!interim.AreIndependent)
        {
            Correlate(interim);
        }

        return true;
    }

    public virtual void Means(FutilityPower power, Span<double> means)
    {
        for (int i = 0; i < Count; i++)
        {
            means[i] = arms[i].Mean + ((1 - arms[i].Fraction) * AssumedShift(power, i));
        }
    }

    /// <summary>How far the true mean that a power assumes for an arm lies from its estimate so far.</summary>
    protected double AssumedShift(FutilityPower power, int arm)
    {
        if (power != FutilityPower.ConditionalPlanned)
        {
            return 0;
        }

        _ = planned.MoveTo(final.Doses);
        double effect =
            plan.Analysis.Mean(planned[0][arm], final.Doses[arm]) - plan.Analysis.Mean(planned[0][0], final.Doses[0]);
        return arms[0].Mean + effect - arms[arm].Mean;
    }

    /// <summary>
    /// The covariance of two contrasts of the final estimates. With S₀ the interim covariance and S₁ the final one, it
    /// comes from (1 − f) S₁ for conditional power, and from S₀ − S₁ for predictive power.
    /// </summary>
    public virtual double Covariance(FutilityPower power, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double uncertainty = power == FutilityPower.Predictive ? 1 : 0;
        double sum = 0;
        for (int i = 0; i < Count; i++)
        {
            double rest = 1 - arms[i].Fraction;
            sum += first[i] * second[i] * rest * (arms[i].FinalVariance + (uncertainty * rest * arms[i].Variance));
            for (int k = 0; k < Count && !Expected.AreIndependent; k++)
            {
                double factor = ToCome(i, k) + (uncertainty * rest * (1 - arms[k].Fraction));
                sum += k == i ? 0 : first[i] * second[k] * factor * interimCovariance[(i * Count) + k];
            }
        }

        return sum;
    }

    /// <summary>
    /// The factors by which the arms' own variances change a contrast's final variance, and its
    /// <see cref="Covariance"/> with itself. They are exact for independent estimates, and 1 for a pooled variance.
    /// </summary>
    public (double Final, double Uncertain) FactorsByArm(FutilityPower power, ReadOnlySpan<double> contrast)
    {
        double uncertainty = power == FutilityPower.Predictive ? 1 : 0;
        (double pooled, double own, double pooledToCome, double ownToCome) = (0, 0, 0, 0);
        for (int i = 0; i < Count; i++)
        {
            (Arm arm, double square, double rest) = (arms[i], contrast[i] * contrast[i], 1 - arms[i].Fraction);
            double whole = square * arm.FinalVariance;
            double toCome = square * rest * (arm.FinalVariance + (uncertainty * rest * arm.Variance));
            (pooled, own) = (pooled + whole, own + (whole * arm.RelativeVariance));
            (pooledToCome, ownToCome) = (pooledToCome + toCome, ownToCome + (toCome * arm.RelativeVariance));
        }

        return (own / pooled, pooledToCome > 0 ? ownToCome / pooledToCome : 1);
    }

    private double ToCome(int i, int k) =>
        Math.Sqrt(arms[i].Fraction * (1 - arms[i].Fraction) * arms[k].Fraction * (1 - arms[k].Fraction));

    private Arm Seen(int arm, ArmEstimates interim, int index)
    {
        final.Weights[arm] = Math.Max(final.Weights[arm], interim.Patients[index]);
        double fraction = interim.Patients[index] / final.Weights[arm];
        double variance = interim.Variances[index];
        double relative = interim.ByArm?.RelativeVarianceOf(index) ?? 1;
        return new Arm(index, interim.Means[index], variance, fraction, fraction * variance, relative);
    }

    /// <summary>
    /// An arm without outcomes so far. Its mean and that mean's variance come from the fitted curve, and its outcomes
    /// are assumed to have the other arms' dispersion.
    /// </summary>
    private Arm Unseen(int arm, ArmEstimates interim, IFittedCurve fitted)
    {
        Predictor curve = fitted.Predictor;
        double mean = curve.Mean(Lanes.Of(final.Doses[arm]), response)[0];
        Span<double> derivatives = stackalloc double[curve.Values.Length];
        for (int k = 0; k < derivatives.Length; k++)
        {
            derivatives[k] = curve.Model.Components[response].Holds(k) ? curve.Derivative(k)[0] : 0;
        }

        double error = fitted.Around(mean, derivatives).Se;
        (double observed, double stated) = (0, 0);
        for (int i = 0; i < interim.Count; i++)
        {
            observed += interim.Variances[i] * interim.Patients[i];
            stated += outcomes.UnitVariance(interim.Means[i], response);
        }

        double unitVariance = outcomes.UnitVariance(mean, response) * observed / stated;
        return new Arm(-1, mean, error * error, 0, unitVariance / final.Weights[arm]);
    }

    private void Correlate(ArmEstimates interim)
    {
        LaneArray.Reserve(ref interimCovariance, Count * Count);
        LaneArray.Reserve(ref matrix, Count * Count);
        for (int entry = 0; entry < Count * Count; entry++)
        {
            (int i, int k) = Math.DivRem(entry, Count);
            bool seen = arms[i].Index >= 0 && arms[k].Index >= 0;
            interimCovariance[entry] = seen ? interim.Covariance(arms[i].Index, arms[k].Index) : 0;
            matrix[entry] = i == k
                ? arms[i].FinalVariance
                : ((arms[i].Fraction * arms[k].Fraction) + ToCome(i, k)) * interimCovariance[entry];
        }

        Expected.Correlate(matrix);
    }

    /// <param name="Index">Among the interim's estimates; −1 for an arm without outcomes.</param>
    /// <param name="RelativeVariance">Its outcomes' variance over the pooled one, if the test tells them apart.</param>
    protected readonly record struct Arm(
        int Index,
        double Mean,
        double Variance,
        double Fraction,
        double FinalVariance,
        double RelativeVariance = 1);
}
