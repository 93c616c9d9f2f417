using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics;

/// <summary>Estimates by arm from another program, taken as normal with a known covariance.</summary>
/// <param name="adjustsStages">Whether sets of estimates by stage get an intercept each.</param>
/// <param name="residualSd">See <see cref="EstimateSet.ResidualSd"/>.</param>
internal sealed class SuppliedEstimates(OutcomeModel outcomes, bool adjustsStages, double? residualSd = null)
    : FirstStageAnalysis(outcomes)
{
    /// <summary>
    /// The reference arm of differences has no variance. It gets this share of the least of the other variances, which
    /// forces the curve through its estimate and keeps the matrix regular.
    /// </summary>
    private const double ReferenceShare = 1e-8;

    public override string NotSimulated => "estimates from another analysis";

    public override bool KnowsPatientVariance => residualSd is not null;

    /// <summary>The covariance, made symmetric, and with a variance for any reference arm.</summary>
    public static Matrix<double> Regular(EstimateSet set)
    {
        Matrix<double> given = Matrix<double>.Build.DenseOfRows(set.Covariance);
        double least = ReferenceShare * given.Diagonal().Where(variance => variance > 0).DefaultIfEmpty(0).Min();
        return given.MapIndexed((i, j, entry) => i == j && entry == 0 ? least : (entry + given[j, i]) / 2);
    }

    /// <summary>Pools independent sets of estimates by generalised least squares: their precisions add.</summary>
    /// <param name="ownLevels">
    /// Whether each set has an intercept of its own. The pooled estimates then have the sets' weighted mean intercept.
    /// </param>
    public static EstimateSet Pool(IReadOnlyList<EstimateSet> sets, bool ownLevels = false)
    {
        if (sets is [var only])
        {
            return only;
        }

        double[] arms = [.. sets.SelectMany(set => set.Doses).Distinct().Order()];
        Matrix<double> precision = Matrix<double>.Build.Dense(arms.Length, arms.Length);
        Vector<double> weighted = Vector<double>.Build.Dense(arms.Length);
        Vector<double> allLevels = Vector<double>.Build.Dense(arms.Length);
        double sumOfLevels = 0;
        foreach (EstimateSet set in sets.Where(set => set.Doses.Count > 0))
        {
            Matrix<double> design =
                Matrix<double>.Build.Dense(set.Doses.Count, arms.Length, (i, arm) => set.Doses[i] == arms[arm] ? 1 : 0);
            Matrix<double> weights = Regular(set).Cholesky().Solve(design).Transpose();
            Vector<double> own = weights * Vector<double>.Build.DenseOfEnumerable(set.Values);
            precision += weights * design;
            weighted += own;

            // Differences from a reference arm have no intercept to remove.
            if (ownLevels && set.Covariance.Select((row, i) => row[i]).All(variance => variance > 0))
            {
                Vector<double> level = weights.RowSums();
                precision -= level.OuterProduct(level) / level.Sum();
                weighted -= level * (own.Sum() / level.Sum());
                (allLevels, sumOfLevels) = (allLevels + level, sumOfLevels + own.Sum());
            }
        }

        if (allLevels.Sum() > 0)
        {
            precision += allLevels.OuterProduct(allLevels) / allLevels.Sum();
            weighted += allLevels * (sumOfLevels / allLevels.Sum());
        }

        int PatientsAt(double arm) =>
            sets.Sum(set => set.Doses.Zip(set.Patients!).Sum(pair => pair.First == arm ? pair.Second : 0));
        Matrix<double> covariance = arms.Length == 0 ? precision : precision.Inverse();
        return new EstimateSet(arms, [.. covariance * weighted], covariance.ToRowArrays())
        {
            Patients = sets.All(set => set.Patients is not null) ? [.. arms.Select(PatientsAt)] : null,
            Pending = sets.SelectMany(set => set.Pending).GroupBy(pair => pair.Key)
                .ToDictionary(arm => arm.Key, arm => arm.Sum(pair => pair.Value)),
            ResidualSd = sets.Select(set => set.ResidualSd).FirstOrDefault(sd => sd is not null),
        };
    }

    public override void Analyse(StagedData data, AnalysedData result) => Analyse(
        data.Pooled,
        adjustsStages && data.Count > 1
            ? [Pool([.. Enumerable.Range(0, data.Count).SelectMany(stage => data[stage].Supplied)], ownLevels: true)]
            : data.Pooled.Supplied,
        result);

    public override void Analyse(SufficientStatistics groups, AnalysedData result) =>
        Analyse(groups, groups.Supplied, result);

    public override Likelihood CreateLikelihood() => new EstimateLikelihood(Outcomes);

    /// <summary>The null index of outcomes which would have given these estimates and variances.</summary>
    public override double NullIndex(AnalysedData data) => Outcomes.IsLocationScale
        ? 0.5 * Math.Log(UnitVariance(data.Estimates))
        : NullIndexBesideComparators(data);

    public override double ExcessVariance(AnalysedData data) => Outcomes.IsOverdispersed
        ? Math.Log(
            UnitVariance(data.Estimates)
            / data.Estimates.Means.ToArray().Average(mean => Outcomes.UnitVariance(mean, 0)))
        : 0;

    public override IEnumerable<string> Remarks(AnalysedData data, bool isPlanned) => [];

    private void Analyse(SufficientStatistics groups, List<EstimateSet> sets, AnalysedData result)
    {
        result.Begin(this, groups);
        if (groups.Patients > 0)
        {
            EstimateSet set = Pool(sets);
            Matrix<double> covariance = Regular(set);
            _ = result.Adjust([.. set.Values], covariance.ToRowMajorArray(), double.PositiveInfinity);
            if (ReferenceOf(covariance) is int reference)
            {
                Matrix<double> ofArms = OfArms(covariance, reference, [.. result.Estimates.Patients]);
                result.Estimates.Correlate(ofArms.ToRowMajorArray());
                result.Estimates.Reference = reference;
            }

            result.Estimates.PatientVariance = residualSd * residualSd ?? double.NaN;
        }
    }

    /// <summary>The mean over the arms of an estimate's variance times its patients.</summary>
    private static double UnitVariance(ArmEstimates estimates) =>
        Enumerable.Range(0, estimates.Count).Average(arm => estimates.Patients[arm] * estimates.Variances[arm]);

    /// <summary>
    /// The arm with next to no variance, from which the estimates are differences; null if there is none.
    /// </summary>
    private static int? ReferenceOf(Matrix<double> covariance)
    {
        double[] ascending = [.. covariance.Diagonal().Order()];
        return ascending is [double least, double next, ..] && least <= Math.Sqrt(ReferenceShare) * next
            ? covariance.Diagonal().MinimumIndex()
            : null;
    }

    /// <summary>
    /// Converts the covariance of differences from a reference arm into that of the arms' own means. The differences'
    /// common covariance is the reference arm's variance. Moving it there changes no contrast, and lets an interim
    /// project each arm's variance from its own future patients.
    /// </summary>
    private static Matrix<double> OfArms(Matrix<double> covariance, int reference, double[] patients)
    {
        Vector<double> variances = covariance.Diagonal();
        int[] others = [.. Enumerable.Range(0, variances.Count).Where(arm => arm != reference)];
        double shared = others is [int single]
            ? variances[single] * patients[single] / (patients[single] + patients[reference])
            : others.SelectMany(i => others.Where(j => j != i).Select(j => covariance[i, j])).Average();
        Matrix<double> ofArms = covariance.MapIndexed((i, j, entry) =>
            i != reference && j != reference ? entry - shared : i == j ? entry + shared : entry);
        return Cholesky.Factor(ofArms.ToRowMajorArray(), ofArms.RowCount) ? ofArms : covariance;
    }
}
