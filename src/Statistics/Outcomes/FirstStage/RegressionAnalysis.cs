namespace DoseGrain.Statistics;

/// <summary>
/// Adjusts for covariates, and for the stage, which add to the arms' means on the link's scale: the analysis of
/// covariance, or a generalised linear model. A covariate that is constant or collinear in a part of a trial, such as
/// one stage, drops out there.
/// </summary>
/// <param name="covariates">The covariates' names.</param>
/// <param name="stages">The stages that get an intercept each; 1 where they are pooled.</param>
internal sealed class RegressionAnalysis(
    OutcomeModel outcomes,
    IReadOnlyList<string> covariates,
    int stages,
    CancellationToken cancellation) : FirstStageAnalysis(outcomes)
{
    /// <summary>
    /// An overdispersion and the coefficients are orthogonal, so a few alternations between them converge.
    /// </summary>
    private const int MostAlternations = 50;

    private const double Tolerance = 1e-9;

    /// <summary>
    /// An intercept could carry a probability past 0 or 1 under the identity link, so there the stages' rates are
    /// combined by weighted least squares, as if they were normal.
    /// </summary>
    private readonly OutcomeModel fitted =
        outcomes.Family is IdentityFamily ? new NormalResponse([1]).CreateOutcomes(1) : outcomes;

    private readonly Covariate[] stageFactor = [StageRows.Factor(stages)];
    private (double Patients, double Exposure, double Sum)[] byArm = [];
    private double[] byRow = [];
    private double[] means = [];
    private StageAnova? anova;

    /// <summary>
    /// Whether the trials are simulated, which allows shortcuts to the same estimates. The checks of real data read the
    /// regression itself, with a row for each count and exposure.
    /// </summary>
    public bool IsSimulated { get; init; }

    public override string? NotSimulated => covariates.Count > 0 ? "covariates" : null;

    private Likelihood Likelihood => field ??= fitted.CreateLikelihood();

    private Family Family => Likelihood.Family;

    public override void Analyse(StagedData data, AnalysedData result)
    {
        int observed = 0;
        for (int s = 0; stages > 1 && s < data.Count; s++)
        {
            observed += data[s].Patients > 0 ? 1 : 0;
        }

        if (observed < 2)
        {
            Analyse(data.Pooled, result);
            return;
        }

        result.Begin(this, data.Pooled);
        if (IsSimulated && Outcomes.HasScatter && !VariancesByArm
            && (anova ??= new StageAnova(stages)).TryAnalyse(data, result))
        {
            return;
        }

        RegressionTable table = result.RegressionWorkspace.Table;
        if (covariates.Count > 0)
        {
            FillWithPatients(table, data, [.. result.Estimates.Doses]);
        }
        else
        {
            table.Reset(result.Estimates.Count, stageFactor);
            StageRows.Fill(table, data, Outcomes, result.Estimates, mergesCounts: IsSimulated);
        }

        Fit(result);
    }

    public override void Analyse(SufficientStatistics groups, AnalysedData result)
    {
        result.Begin(this, groups);
        if (groups.Patients > 0 && covariates.Count > 0)
        {
            Covariate[] coded = PatientRows.CovariatesOf(groups.Rows, covariates);
            PatientRows.Fill(result.RegressionWorkspace.Table, groups.Rows, coded, [.. result.Estimates.Doses]);
            Fit(result);
        }
    }

    /// <summary>
    /// For normal outcomes, the null index comes from the residual scatter after adjustment, since an interim sees
    /// adjusted estimates.
    /// </summary>
    public override double NullIndex(AnalysedData data) =>
        Outcomes.HasScatter && double.IsPositiveInfinity(LastDose) && data.Adjusted is { } loss
            ? 0.5 * Math.Log(
                (data.ResidualSquares + loss.OfBestConstant()) / (data.Groups.Patients - 1 - data.Coefficients))
            : base.NullIndex(data);

    /// <summary>Uses the overdispersion that remains after adjustment.</summary>
    public override double ExcessVariance(AnalysedData data) => Outcomes.IsOverdispersed && data.Regression is { } fit
        ? Math.Log((Math.Exp(-NullIndex(data)) + fit.Overdispersion) / Outcomes.UnitVariance(NullIndex(data), 0))
        : base.ExcessVariance(data);

    /// <summary>
    /// Counts are checked for overdispersion after each patient's exposure is multiplied by the covariates' effect.
    /// </summary>
    public override IEnumerable<string> Remarks(AnalysedData data, bool isPlanned)
    {
        var adjusted = new SufficientStatistics(1);
        adjusted.CopyFrom(data.Groups);
        if (adjusted.Frequencies.Count > 0 && data.Regression is { LossOfArms: < double.PositiveInfinity } regression)
        {
            regression.Restart();
            adjusted.Frequencies.Clear();
            foreach ((int i, RegressionTable.Row row) in regression.Table.Rows.ToArray().Index())
            {
                double exposure = Math.Exp(regression.Predictors[i] - regression.ArmValues[row.Arm]);
                adjusted.Frequencies.Add(new(data.Estimates.Doses[row.Arm], row.Outcome, exposure, (int)row.Patients));
            }
        }

        return Outcomes.Remarks(adjusted, isPlanned);
    }

    private void FillWithPatients(RegressionTable table, StagedData data, double[] arms)
    {
        PatientRow[] rows =
        [
            .. Enumerable.Range(0, data.Count).SelectMany(stage => data[stage].Rows.Select(row =>
                row with { Covariates = [.. row.Covariates, new(stage, stageFactor[0].Levels![stage])] })),
        ];
        PatientRows.Fill(table, rows, [.. PatientRows.CovariatesOf(rows, covariates), stageFactor[0]], arms);
    }

    /// <summary>Fits the filled table with a free value for each arm, and makes those the result's estimates.</summary>
    private void Fit(AnalysedData result)
    {
        Regression regression = result.RegressionWorkspace;
        RegressionTable table = regression.Table;
        regression.Cancellation = cancellation;
        table.Complete(fitted);
        regression.Begin(result.Estimates.Means);
        bool hasExtremeArm = SumByArm(table);
        Observe(regression, corrected: false);
        FitArms(regression);
        if (hasExtremeArm)
        {
            regression.Begin(result.Estimates.Means);
            Observe(regression, corrected: true);
            _ = regression.FitArms(Family);
        }

        LaneArray.Reserve(ref means, table.Arms);
        regression.ArmValues.CopyTo(means);
        bool exists = regression.FindInformation(Family, means.AsSpan(0, table.Arms));
        if (StageRows.IsConfounded(table))
        {
            means.AsSpan().Fill(double.NaN);
            exists = false;
        }

        double degrees = Outcomes.DegreesOfFreedom(result.Groups.Patients, table.Arms + table.Columns);
        double variance = !(exists && degrees > 0 && double.IsFinite(regression.LossOfArms)) ? double.NaN
            : Outcomes.HasScatter ? regression.LossOfArms / degrees
            : 1;
        result.Adjust(regression, means.AsSpan(0, table.Arms), variance, degrees, Family.IsQuadratic);
        if (hasExtremeArm)
        {
            Observe(regression, corrected: false);
        }
    }

    private void FitArms(Regression regression)
    {
        Family.Overdispersion = 0;
        double loss = double.PositiveInfinity;
        for (int round = 0; round < (Likelihood.Alternates ? MostAlternations : 1); round++)
        {
            double previous = loss;
            loss = Likelihood.Reestimate(regression, regression.FitArms(Family));
            if (!(previous - loss > Tolerance))
            {
                break;
            }
        }

        regression.KeepAsFitOfArms(loss, Family.Overdispersion);
    }

    /// <returns>Whether some arm has no finite estimate without a correction.</returns>
    private bool SumByArm(RegressionTable table)
    {
        LaneArray.Reserve(ref byArm, table.Arms);
        byArm.AsSpan().Clear();
        foreach (RegressionTable.Row row in table.Rows)
        {
            byArm[row.Arm].Patients += row.Patients;
            byArm[row.Arm].Exposure += row.Patients * row.Exposure;
            byArm[row.Arm].Sum += row.Patients * row.Outcome;
        }

        bool extreme = false;
        foreach ((double patients, _, double sum) in byArm.AsSpan(0, table.Arms))
        {
            extreme |= fitted.IsExtreme(sum, patients);
        }

        return extreme;
    }

    /// <param name="corrected">
    /// Whether an arm with no events, or only responders, gets the same continuity correction as without covariates.
    /// </param>
    private void Observe(Regression regression, bool corrected)
    {
        LaneArray.Reserve(ref byRow, regression.Table.Count);
        for (int i = 0; i < regression.Table.Count; i++)
        {
            RegressionTable.Row row = regression.Table.Rows[i];
            (double patients, double exposure, double sum) = byArm[row.Arm];
            byRow[i] = corrected && fitted.IsExtreme(sum, patients)
                ? fitted.Corrected(sum, patients, row.Exposure / exposure)
                : row.Outcome;
        }

        regression.Observe(Family, byRow);
    }
}
