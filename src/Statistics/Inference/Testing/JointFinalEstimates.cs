namespace DoseGrain.Statistics;

/// <summary>
/// The distribution of a trial's final estimates, seen from an interim, where the arms cannot be projected one by one:
/// each stage has an intercept, or the estimates so far draw on more than their own patients' final outcomes, as a
/// mixed model's do. For differences from the control, let the estimates so far have the precision P, and the final
/// ones the covariance S. Given the true differences μ, the final ones have the mean μ̂ + R (μ − μ̂) with R = I − S P,
/// and the covariance R S. For predictive power, where μ is unknown, R V Rᵀ is added, where V is the covariance of μ̂.
/// </summary>
internal sealed class JointFinalEstimates(TestPlan plan) : FinalEstimates(plan)
{
    private readonly OutcomeModel outcomes = plan.CreateOutcomes();
    private readonly int response = plan.Tested;
    private readonly ExpectedEstimates design = new(plan);
    private double[] variances = [];
    private double[] work = [];

    /// <summary>Over all arms, with 0 in the control's row and column: S, V, P and R.</summary>
    private double[] final = [];
    private double[] sofar = [];
    private double[] precision = [];
    private double[] remaining = [];

    /// <summary>The patients with an outcome so far, by stage. The caller sets them before each update.</summary>
    public DesignMeasure Observed { get; } = new();

    public override bool Update(ArmEstimates interim, DesignMeasure finalPatients, IFittedCurve? fitted)
    {
        if (!base.Update(interim, finalPatients, fitted) || Arms[0].Index != 0 || !FindFinal(interim, finalPatients))
        {
            return false;
        }

        for (int entry = 0; entry < Count * Count; entry++)
        {
            (int i, int j) = Math.DivRem(entry, Count);
            final[entry] = Expected.CovarianceOfEffects(i, j);
            sofar[entry] = Arms[i].Index >= 0 && Arms[j].Index >= 0
                ? interim.CovarianceOfEffects(Arms[i].Index, Arms[j].Index)
                : i == 0 || j == 0 ? 0 : interim.Variances[0] + (i == j ? Arms[i].Variance : 0);
        }

        if (!FindPrecision(interim))
        {
            return false;
        }

        for (int entry = 0; entry < Count * Count; entry++)
        {
            (int i, int j) = Math.DivRem(entry, Count);
            remaining[entry] = i == j && i > 0 ? 1 : 0;
            for (int k = 1; k < Count; k++)
            {
                remaining[entry] -= final[(i * Count) + k] * precision[(k * Count) + j];
            }
        }

        return true;
    }

    public override void Means(FutilityPower power, Span<double> means)
    {
        for (int i = 0; i < Count; i++)
        {
            means[i] = Arms[i].Mean;
            for (int j = 1; j < Count; j++)
            {
                means[i] += remaining[(i * Count) + j] * AssumedShift(power, j);
            }
        }
    }

    public override double Covariance(FutilityPower power, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 1; i < Count; i++)
        {
            double one = Carried(first, i);
            for (int j = 1; j < Count; j++)
            {
                double unknown = power == FutilityPower.Predictive ? sofar[(i * Count) + j] * Carried(second, j) : 0;
                sum += one * ((final[(i * Count) + j] * second[j]) + unknown);
            }
        }

        return sum;
    }

    /// <summary>An entry of Rᵀc.</summary>
    private double Carried(ReadOnlySpan<double> contrast, int arm)
    {
        double sum = 0;
        for (int i = 1; i < Count; i++)
        {
            sum += contrast[i] * remaining[(i * Count) + arm];
        }

        return sum;
    }

    /// <summary>
    /// Gives the expected estimates the covariance of the whole trial's stages. One patient's variance is the
    /// analysis's, if it gives one. Otherwise it is the model's, times the factor by which the differences so far vary
    /// more or less than the model says.
    /// </summary>
    private bool FindFinal(ArmEstimates interim, DesignMeasure finalPatients)
    {
        LaneArray.Reserve(ref variances, Count);
        LaneArray.Reserve(ref work, Count * Count);
        LaneArray.Reserve(ref final, Count * Count);
        LaneArray.Reserve(ref sofar, Count * Count);
        LaneArray.Reserve(ref precision, Count * Count);
        LaneArray.Reserve(ref remaining, Count * Count);
        bool known = interim.PatientVariance > 0;
        for (int i = 0; i < Count; i++)
        {
            variances[i] = known ? 1 : outcomes.UnitVariance(Arms[i].Mean, response);
        }

        double factor = known ? interim.PatientVariance : FactorSoFar(interim);
        bool regular = Cholesky.TryInvert(design.Information(finalPatients, Expected.Doses, variances), Count, work);
        ScalarMath.Scale(work, factor);
        Expected.Correlate(work);
        return regular && factor > 0;
    }

    /// <summary>
    /// For the model's information H on the differences, tr(H V) is their number if V is its inverse.
    /// </summary>
    private double FactorSoFar(ArmEstimates interim)
    {
        Span<double> information = design.Information(Observed, Expected.Doses, variances, withLevel: false);
        double factor = 0;
        for (int entry = 0; entry < Count * Count; entry++)
        {
            (int i, int j) = Math.DivRem(entry, Count);
            factor += Arms[i].Index > 0 && Arms[j].Index > 0
                ? information[entry] * interim.CovarianceOfEffects(Arms[i].Index, Arms[j].Index) / (interim.Count - 1)
                : 0;
        }

        return factor;
    }

    /// <summary>The inverse of V among the arms that have outcomes.</summary>
    private bool FindPrecision(ArmEstimates interim)
    {
        int size = interim.Count - 1;
        for (int entry = 0; entry < size * size; entry++)
        {
            work[entry] = interim.CovarianceOfEffects(1 + (entry / size), 1 + (entry % size));
        }

        bool regular = Cholesky.TryInvert(work, size, remaining);
        for (int entry = 0; entry < Count * Count; entry++)
        {
            (int i, int j) = (Arms[entry / Count].Index - 1, Arms[entry % Count].Index - 1);
            precision[entry] = i >= 0 && j >= 0 ? remaining[(i * size) + j] : 0;
        }

        return regular;
    }
}
