namespace DoseGrain.Statistics;

/// <summary>
/// The analysis of a trial with visits. It fits the mixed model to all visits, or to the last alone, which is the
/// analysis of covariance of the completers. The last visit's means and their covariance are the estimates.
/// </summary>
/// <param name="covariates">The covariates' names; none in a simulated trial.</param>
/// <param name="stages">The stages that get an intercept at each visit; 1 where they are pooled.</param>
internal sealed class RepeatedMeasuresAnalysis(
    OutcomeModel outcomes,
    Visits visits,
    FitSettings settings,
    IReadOnlyList<string> covariates,
    int stages,
    CancellationToken cancellation) : FirstStageAnalysis(outcomes)
{
    private readonly int last = visits.Times.Count - 1;
    private readonly double plannedGivenBaseline = new VisitCovariance(visits).GivenBaseline;
    private readonly DropoutSums sums = new(
        visits.Times.Count, settings.Analysis == VisitAnalysis.Completers ? visits.Times.Count - 1 : 0, stages);

    private double[] means = [];
    private double[] covariance = [];

    public override string? NotSimulated => covariates.Count > 0 ? "covariates" : null;

    public override bool KnowsPatientVariance => true;

    /// <summary>Whether visits before the last enter the estimates.</summary>
    public bool UsesEarlyVisits => sums.FirstVisit < last;

    private RepeatedMeasuresAnalysis Completers => field ??= new(
        Outcomes, visits, settings with { Analysis = VisitAnalysis.Completers }, covariates, stages, cancellation);

    private AnalysedData OfCompleters => field ??= new AnalysedData();

    private RestrictedLikelihood Workspace => field ??= new RestrictedLikelihood();

    public override void Analyse(SufficientStatistics groups, AnalysedData result)
    {
        result.Begin(this, groups);
        if (groups.Patients == 0)
        {
            return;
        }

        int arms = groups.ObservedDoses;
        LaneArray.Reserve(ref means, arms);
        LaneArray.Reserve(ref covariance, arms * arms);
        VisitFit? fit = Fit(groups, result);
        if (fit is null)
        {
            means.AsSpan().Fill(double.NaN);
            covariance.AsSpan().Fill(double.NaN);
        }

        _ = fit?.Estimate(last, means, covariance);
        double degrees = fit is null ? double.NaN : DegreesOfTopArm(fit, arms);
        _ = result.Adjust(means.AsSpan(0, arms), covariance, degrees, fit?.SharedVariance ?? 0);
        result.Estimates.SetVisits(fit, last);
    }

    public override Likelihood CreateLikelihood() => new EstimateLikelihood(Outcomes);

    /// <summary>
    /// The log SD of one measurement at which simulated trials, with the planned correlation, would have the residual
    /// variance that these data have under a flat curve.
    /// </summary>
    public override double NullIndex(AnalysedData data)
    {
        ArmEstimates estimates = data.Estimates;
        double degrees = estimates.DegreesOfFreedom;
        double underFlat = double.IsPositiveInfinity(LastDose) && data.Adjusted is { } loss
            ? (degrees + loss.OfBestConstant()) / (degrees + estimates.Count - 1)
            : 1;
        return 0.5 * Math.Log(estimates.PatientVariance * underFlat / plannedGivenBaseline);
    }

    /// <summary>
    /// The information that the early visits of patients without a last visit add, as a share of the completers'. Both
    /// are those of the differences from the control, at the same residual variance.
    /// </summary>
    public double InformationGain(AnalysedData data)
    {
        static double OfDifferences(ArmEstimates estimates)
        {
            double sum = 0;
            for (int arm = 1; arm < estimates.Count; arm++)
            {
                sum += estimates.CovarianceOfEffects(arm, arm);
            }

            return sum / estimates.PatientVariance;
        }

        Completers.Analyse(data.Groups, OfCompleters);
        return (OfDifferences(OfCompleters.Estimates) / OfDifferences(data.Estimates)) - 1;
    }

    /// <summary>The design matrix of some data, which must have a completer.</summary>
    public MixedModelDesign DesignOf(SufficientStatistics groups)
    {
        MixedModelDesign design = NewDesign();
        design.Read(groups.Visits!, groups.Enrolled.Doses);
        return design;
    }

    /// <summary>Fits the mixed model by iteration, even where it has a closed form.</summary>
    /// <returns>Null if the structure cannot be estimated.</returns>
    public IteratedFit? Iterate(SufficientStatistics groups, CovarianceStructure structure)
    {
        VisitTable table = groups.Visits!;
        (VisitAnalysis, CovarianceStructure, int, int) model = (settings.Analysis, structure, stages, covariates.Count);
        if (!table.Fits.TryGetValue(model, out IteratedFit? fit))
        {
            table.Fits[model] = fit = new IteratedFit(NewDesign(), structure);
        }

        return fit.Fit(table, groups.Enrolled.Doses, Workspace, cancellation) ? fit : null;
    }

    private MixedModelDesign NewDesign() => new(new MixedModelData(sums.FirstVisit, stages, covariates));

    /// <summary>
    /// Tries the study's structures in order. One visit alone has only a variance, under any structure.
    /// </summary>
    /// <returns>Null if none can be estimated.</returns>
    private VisitFit? Fit(SufficientStatistics groups, AnalysedData result)
    {
        for (int i = 0; i < (UsesEarlyVisits ? settings.Covariance.Count : 1); i++)
        {
            CovarianceStructure structure = UsesEarlyVisits ? settings.Covariance[i] : CovarianceStructure.Unstructured;
            if (structure == CovarianceStructure.Unstructured && covariates.Count == 0
                && sums.Gather(groups.Visits!, groups.Enrolled.Doses))
            {
                if (result.ClosedFormWorkspace(sums) is var closed && closed.Fit())
                {
                    return closed;
                }
            }
            else if (Iterate(groups, structure) is { } iterated)
            {
                return iterated;
            }
        }

        return null;
    }

    /// <summary>
    /// The degrees of freedom of the last arm's difference from the first, which a curve's intervals use.
    /// </summary>
    private double DegreesOfTopArm(VisitFit fit, int arms)
    {
        Span<double> difference = stackalloc double[arms];
        (difference[0], difference[^1]) = (-1, 1);
        return Math.Max(Math.Floor(fit.DegreesOfFreedom(last, difference) + ArmEstimates.RoundingOfDegrees), 1);
    }
}
