using static DoseGrain.Statistics.ScalarMath;

namespace DoseGrain.Statistics;

/// <summary>
/// The posterior of the true curve a + β μₖ, given normal outcomes on the levels. Here μₖ are candidate k's stated
/// effects, a has a flat prior, and β a normal prior with mean 1. Each update replaces the last.
/// </summary>
/// <param name="effectCv">The prior standard deviation of β.</param>
internal sealed class ShapePosterior(
    double[] levels, IReadOnlyList<Candidate> truths, double effectCv, double plannedSd)
{
    /// <summary>The prior degrees of freedom of the planned variance, since early data have few of their own.</summary>
    private const double PlannedDegrees = 2;

    private readonly double[] logPriors = [.. truths.Select(truth => Math.Log(truth.Weight))];
    private readonly double priorVariance = Math.Pow(effectCv, 2);
    private readonly double plannedVariance = Math.Pow(plannedSd, 2);

    public PossibleTruth[] Truths { get; } = [.. truths.Select(truth => new PossibleTruth(truth.Model, levels))];

    /// <summary>The patients of each level, with an outcome or not.</summary>
    public double[] Enrolled { get; } = new double[levels.Length];

    public double[] Observed { get; } = new double[levels.Length];

    /// <summary>Each level's sum of its outcomes' differences from the mean of all.</summary>
    public double[] Deviations { get; } = new double[levels.Length];

    /// <summary>The estimated standard deviation of an outcome, which is then treated as known.</summary>
    public double Sd { get; private set; }

    /// <summary>The posterior standard deviation of a, given β.</summary>
    public double InterceptSd { get; private set; }

    /// <summary>
    /// With q = Σ n (μ − μ̄)² / σ² and x = Σ n (μ − μ̄) ȳ / σ², β has the variance v = τ² / (1 + τ² q) and the mean
    /// 1 + v (x − q). A candidate's likelihood is exp(x − q / 2 + v (x − q)² / 2) / √(1 + τ² q).
    /// </summary>
    public void Update(AnalysedData data)
    {
        double patients = Read(data.Groups.Enrolled, data.Estimates);
        double variance = data.Adjusted is null ? VarianceWithinDoses(data.Groups) : VarianceBehind(data.Estimates);
        Sd = Math.Sqrt(variance);
        InterceptSd = Sd / Math.Sqrt(patients);
        for (int k = 0; k < Truths.Length; k++)
        {
            PossibleTruth truth = Truths[k];
            truth.Center = Dot(Observed, truth.Effects) / patients;
            double q = 0;
            for (int i = 0; i < levels.Length; i++)
            {
                q += Observed[i] * (truth.Effects[i] - truth.Center) * (truth.Effects[i] - truth.Center) / variance;
            }

            double x = Dot(Deviations, truth.Effects) / variance;
            double v = priorVariance / (1 + (priorVariance * q));
            (truth.Scale, truth.ScaleSd) = (1 + (v * (x - q)), Math.Sqrt(v));
            double forScale = (v * (x - q) * (x - q)) - Math.Log(1 + (priorVariance * q));
            truth.Probability = logPriors[k] + x + (0.5 * (forScale - q));
        }

        Normalize();
    }

    private double VarianceWithinDoses(SufficientStatistics data) =>
        ((PlannedDegrees * plannedVariance) + data.Scatter[0]) / (PlannedDegrees + data.Patients - data.ObservedDoses);

    /// <summary>
    /// Estimates from another analysis have a covariance V and no scatter. Plain means at their k doses would differ as
    /// much if (k − 1) σ² = Σ nᵢ Vᵢᵢ − Σ nᵢ nⱼ Vᵢⱼ / N, to which an error that they all share adds nothing.
    /// </summary>
    private double VarianceBehind(ArmEstimates estimates)
    {
        ReadOnlySpan<double> n = estimates.Patients;
        (double patients, double own, double shared) = (0, 0, 0);
        for (int i = 0; i < n.Length; i++)
        {
            patients += n[i];
            own += n[i] * estimates.Variances[i];
            for (int j = 0; j < n.Length; j++)
            {
                shared += n[i] * n[j] * estimates.Covariance(i, j);
            }
        }

        return n.Length < 2 ? plannedVariance : (own - (shared / patients)) / (n.Length - 1);
    }

    /// <summary>Reads the data by level. Real patients at doses between the levels are left out.</summary>
    /// <returns>The number of outcomes, at least 1.</returns>
    private double Read(DesignMeasure enrolled, ArmEstimates estimates)
    {
        double patients = 0;
        double sum = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            int group = enrolled.Doses.IndexOf(levels[i]);
            int seen = estimates.Doses.IndexOf(levels[i]);
            Enrolled[i] = group < 0 ? 0 : enrolled.Weights[group];
            Observed[i] = seen < 0 ? 0 : estimates.Patients[seen];
            Deviations[i] = seen < 0 ? 0 : Observed[i] * estimates.Means[seen];
            patients += Observed[i];
            sum += Deviations[i];
        }

        patients = Math.Max(patients, 1);
        for (int i = 0; i < levels.Length; i++)
        {
            Deviations[i] -= Observed[i] * sum / patients;
        }

        return patients;
    }

    private void Normalize()
    {
        double greatest = double.NegativeInfinity;
        foreach (PossibleTruth truth in Truths)
        {
            greatest = Math.Max(greatest, truth.Probability);
        }

        double total = 0;
        foreach (PossibleTruth truth in Truths)
        {
            truth.Probability = Math.Exp(truth.Probability - greatest);
            total += truth.Probability;
        }

        foreach (PossibleTruth truth in Truths)
        {
            truth.Probability /= total;
        }
    }
}

/// <summary>One candidate of a <see cref="ShapePosterior"/>, after its last update.</summary>
internal sealed class PossibleTruth(Model model, double[] levels)
{
    /// <summary>The candidate's stated differences from the lowest level, at every level.</summary>
    public double[] Effects { get; } = [.. levels.Select(dose => model.Mean(dose) - model.Mean(levels[0]))];

    /// <summary>The mean of the effects over the patients with an outcome.</summary>
    public double Center { get; set; }

    public double Probability { get; set; }

    /// <summary>The mean of β.</summary>
    public double Scale { get; set; }

    public double ScaleSd { get; set; }
}
