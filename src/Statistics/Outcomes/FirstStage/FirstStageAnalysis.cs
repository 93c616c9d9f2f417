namespace DoseGrain.Statistics;

/// <summary>
/// Turns a trial's data, real or simulated, into an estimate for each arm with their covariance. The test, the curves
/// and the rules of a look read only that result (Pinheiro, Bornkamp, Glimm and Bretz 2014). This class is the fast
/// case, in which each arm's own outcomes give its estimate. It holds a workspace, and is not thread-safe. "First
/// stage" means the first step of the analysis, not a stage of the trial.
/// </summary>
/// <param name="response">The index of the response that is estimated, where there are several.</param>
internal class FirstStageAnalysis(OutcomeModel outcomes, int response = 0)
{
    public OutcomeModel Outcomes => outcomes;

    /// <summary>Whether the estimates come with each arm's own variance.</summary>
    public bool VariancesByArm { get; init; }

    /// <summary>The greatest key of an arm that has a dose. Comparators have greater keys.</summary>
    public double LastDose { get; init; } = double.PositiveInfinity;

    /// <summary>What this analysis reads that simulated trials lack, such as "covariates"; otherwise null.</summary>
    public virtual string? NotSimulated => null;

    /// <summary>Whether the estimates come with their <see cref="ArmEstimates.PatientVariance"/>.</summary>
    public virtual bool KnowsPatientVariance => false;

    /// <summary>Analyses all the stages so far.</summary>
    public virtual void Analyse(StagedData data, AnalysedData result) => Analyse(data.Pooled, result);

    /// <summary>Analyses one stage, or several pooled.</summary>
    public virtual void Analyse(SufficientStatistics groups, AnalysedData result) => result.Begin(this, groups);

    /// <summary>A new likelihood under which to fit a curve to this analysis's results.</summary>
    public virtual Likelihood CreateLikelihood() => outcomes.CreateLikelihood();

    /// <inheritdoc cref="OutcomeModel.NullIndex"/>
    public virtual double NullIndex(AnalysedData data) =>
        double.IsPositiveInfinity(LastDose) ? outcomes.NullIndex(data.Groups) : NullIndexBesideComparators(data);

    /// <inheritdoc cref="OutcomeModel.ExcessVariance"/>
    public virtual double ExcessVariance(AnalysedData data) => outcomes.ExcessVariance(data.Groups, LastDose);

    /// <inheritdoc cref="OutcomeModel.Remarks"/>
    public virtual IEnumerable<string> Remarks(AnalysedData data, bool isPlanned) =>
        outcomes.Remarks(data.Groups, isPlanned);

    /// <summary>Estimates each arm from its own outcomes alone.</summary>
    public void EstimateUnadjusted(SufficientStatistics groups, ArmEstimates estimates) =>
        outcomes.Estimate(groups, response, estimates);

    /// <summary>
    /// The null index of a trial with comparators. A comparator has its effect even under the null hypothesis, so its
    /// mean must not enter the standard deviation or the rate.
    /// </summary>
    protected double NullIndexBesideComparators(AnalysedData data)
    {
        SufficientStatistics groups = data.Groups;
        if (groups.Frequencies.Count > 0)
        {
            // The groups' means are per unit of exposure, and a null trial's patient has an exposure of 1.
            return CountOutcomes.NullIndex(groups, LastDose);
        }

        (double patients, double sum) = (0, 0);
        for (int i = 0; i < groups.Enrolled.Count && groups.Enrolled.Doses[i] <= LastDose; i++)
        {
            (patients, sum) = (patients + groups.Observed(i), sum + (groups.Observed(i) * groups.Means(i)[0]));
        }

        return outcomes.IsLocationScale
            ? 0.5 * Math.Log(data.ResidualSquares / data.Estimates.DegreesOfFreedom)
            : outcomes.NullIndexOfMean(sum / patients, patients);
    }
}
