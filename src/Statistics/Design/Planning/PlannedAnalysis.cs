namespace DoseGrain.Statistics;

/// <summary>
/// The mean and variance of an arm's estimate under a baseline, visits or non-responder imputation, in a large trial
/// whose patients drop out at random. In any other study the patients of a plan are those who give an outcome, so the
/// mean is the curve's and the variance factor is 1.
/// </summary>
/// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
internal sealed class PlannedAnalysis(Scenario scenario)
{
    private readonly VisitCovariance? visits = scenario.Visits is null ? null : new(scenario.Visits);
    private readonly ByArm dropout = !scenario.PowerAllowsForDropout ? new ByArm(0)
        : scenario.ExpectedDropoutByDose is { } byArm ? new ByArm(scenario.Doses.Levels!, byArm)
        : new ByArm(scenario.ExpectedDropout);

    /// <summary>The coefficients beside the arms' and the stages'.</summary>
    public int Coefficients => scenario.Visits is { Baseline: true } ? 1 : 0;

    /// <summary>The expected estimate of an arm whose true curve has this value. Imputation lowers it.</summary>
    public double Mean(double curve, double dose) =>
        scenario.Fit.Missing == MissingOutcomes.NonResponder && dropout.At(dose) is > 0 and double lost
            ? scenario.Response.OnLinkScale(scenario.Response.Expected(curve) * (1 - lost))
            : curve;

    /// <summary>The variance of an arm's estimate, as a multiple of that of a plain mean of all its patients.</summary>
    public double VarianceFactor(double dose) => visits?.OfEstimate(scenario.Fit.Analysis, dropout.At(dose)) ?? 1;

    /// <summary>A design whose plain means would be as precise as this design's estimates.</summary>
    public DesignMeasure Equivalent(DesignMeasure design)
    {
        if (visits is null)
        {
            return design;
        }

        var equivalent = new DesignMeasure();
        foreach (DesignMeasure stage in design.StageCount > 0 ? design.Stages : [design])
        {
            double[] doses = [.. stage.Doses];
            DesignMeasure own =
                DesignMeasure.Of(doses, doses.Select(dose => stage.WeightAt(dose) / VarianceFactor(dose)));
            equivalent.AddStage(own, 1, apart: design.StageCount > 0);
        }

        return equivalent;
    }

    /// <summary>The patients who leave residual degrees of freedom: with visits, the completers.</summary>
    public double Analysed(DesignMeasure patients) =>
        visits is null
        ? patients.Total
        : Math.Floor(patients.Doses.ToArray().Sum(dose => patients.WeightAt(dose) * (1 - dropout.At(dose))) + 1e-9);
}
