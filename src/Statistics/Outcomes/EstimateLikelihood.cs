namespace DoseGrain.Statistics;

/// <summary>
/// The normal likelihood of estimates whose covariance counts as known. The outcome model supplies only the link.
/// </summary>
internal sealed class EstimateLikelihood(OutcomeModel outcomes)
    : Likelihood(outcomes.CreateLikelihood().Family, nuisance: 0)
{
    public override double Start(Sample sample) => 1;

    /// <summary>Those of the estimates' covariance. They are infinite for estimates from another program.</summary>
    public override double DegreesOfFreedom(Sample sample, int parameters) => sample.Data.Estimates.DegreesOfFreedom;

    /// <summary>The generalised AIC, which compares only fits to the same estimates.</summary>
    public override double Aic(Sample sample, double deviance, int parameters) => deviance + (2 * parameters);
}
