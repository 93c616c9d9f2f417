namespace DoseGrain.Statistics;

/// <summary>The estimates that a design is expected to give, adjusted for any stages that it keeps apart.</summary>
internal sealed class ExpectedEstimates(TestPlan plan)
{
    private readonly OutcomeModel outcomes = plan.CreateOutcomes();
    private double[] unitVariances = [];
    private double[] weights = [];
    private double[] totals = [];
    private double[] precision = [];
    private double[] covariance = [];

    public ArmEstimates Estimates { get; } = new();

    /// <summary>The degrees of freedom of a design's estimates.</summary>
    public double DegreesOfFreedom(DesignMeasure patients) =>
        outcomes.DegreesOfFreedom(
            plan.Analysis.Analysed(patients),
            patients.SupportSize + Math.Max(patients.StageCount - 1, 0) + plan.Analysis.Coefficients);

    /// <summary>The true means at a design's doses, and the covariance of their estimates.</summary>
    /// <param name="multiple">Multiplies the patients.</param>
    public ArmEstimates Under(Model truth, DesignMeasure patients, double degrees, double multiple = 1)
    {
        Estimates.Clear(degrees);
        for (int i = 0; i < patients.Count; i++)
        {
            if (multiple * patients.Weights[i] is > 0 and double count)
            {
                double dose = patients.Doses[i];
                double mean = plan.Analysis.Mean(truth.Mean(dose, plan.Tested), dose);
                double variance = outcomes.UnitVariance(mean, plan.Tested) * plan.Analysis.VarianceFactor(dose);
                Estimates.Add(dose, mean, variance / count, count);
            }
        }

        if (patients.StageCount > 1)
        {
            AdjustForStages(patients, multiple);
        }

        return Estimates;
    }

    /// <summary>
    /// Gives independent <see cref="Estimates"/> the covariance H⁻¹ of the model arm + stage. With wₛ the information
    /// of each arm in stage s and w their sum, H = diag(w) − Σ wₛwₛᵀ / Σwₛ + wwᵀ / Σw.
    /// </summary>
    private void AdjustForStages(DesignMeasure patients, double multiple)
    {
        int size = Estimates.Count;
        LaneArray.Reserve(ref unitVariances, size);
        LaneArray.Reserve(ref covariance, size * size);
        for (int i = 0; i < size; i++)
        {
            unitVariances[i] = Estimates.Variances[i] * Estimates.Patients[i] / multiple;
        }

        _ = Cholesky.TryInvert(Information(patients, Estimates.Doses, unitVariances), size, covariance);
        Estimates.Correlate(covariance);
    }

    /// <summary>The H of <see cref="AdjustForStages"/>, row by row. It lasts until the next call.</summary>
    /// <param name="arms">All that have patients, and perhaps others.</param>
    /// <param name="variances">For each arm, the variance of its estimate times its patients.</param>
    /// <param name="withLevel">If false, the last term is left out, and H informs only on differences.</param>
    public Span<double> Information(
        DesignMeasure patients,
        ReadOnlySpan<double> arms,
        ReadOnlySpan<double> variances,
        bool withLevel = true)
    {
        int size = arms.Length;
        LaneArray.Reserve(ref weights, size);
        LaneArray.Reserve(ref totals, size);
        LaneArray.Reserve(ref precision, size * size);
        precision.AsSpan().Clear();
        totals.AsSpan().Clear();
        foreach (DesignMeasure stage in patients.StageCount > 0 ? patients.Stages : [patients])
        {
            for (int i = 0; i < size; i++)
            {
                weights[i] = stage.WeightAt(arms[i]) is > 0 and double count ? count / variances[i] : 0;
                totals[i] += weights[i];
                precision[i * (size + 1)] += weights[i];
            }

            AddLevel(weights.AsSpan(0, size), -1);
        }

        AddLevel(totals.AsSpan(0, size), withLevel ? 1 : 0);
        return precision.AsSpan(0, size * size);
    }

    private void AddLevel(ReadOnlySpan<double> byArm, double sign)
    {
        double sum = ScalarMath.Sum(byArm);
        for (int entry = 0; entry < byArm.Length * byArm.Length && sum > 0; entry++)
        {
            precision[entry] += sign * byArm[entry / byArm.Length] * byArm[entry % byArm.Length] / sum;
        }
    }
}
