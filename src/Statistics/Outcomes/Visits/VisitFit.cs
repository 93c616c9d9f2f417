namespace DoseGrain.Statistics;

/// <summary>
/// A fit of the mixed model for repeated measures, outcome ~ visit × (arm + stage + baseline) + covariates, by REML.
/// Arms are those with enrolled patients, in the order of their keys. Visits are the study's, counted from 0. An arm's
/// mean is that of a patient with the enrolled patients' mean baseline, the analysed patients' mean covariates, and the
/// completers' mix of stages.
/// </summary>
internal abstract class VisitFit
{
    public abstract CovarianceStructure Structure { get; }

    /// <summary>
    /// What the sampling error of the mean baseline adds to the variance of every arm's mean at the last visit, as an
    /// estimate of the population's mean. It cancels in any difference between arms.
    /// </summary>
    public abstract double SharedVariance { get; }

    /// <summary>The analysed patients of an arm who have a visit; 0 for a visit that is not analysed.</summary>
    public abstract int Patients(int visit, int arm);

    /// <summary>The residual covariance of two visits; NaN unless both are analysed.</summary>
    public abstract double Covariance(int one, int other);

    /// <summary>
    /// The means at an analysed visit of the arms that have <see cref="Patients"/> there, and their covariance
    /// (XᵀV⁻¹X)⁻¹, row by row.
    /// </summary>
    /// <returns>Their number. A mean is NaN if it cannot be told apart from a stage or the baseline.</returns>
    public abstract int Estimate(int visit, Span<double> means, Span<double> covariance);

    /// <summary>
    /// Satterthwaite's degrees of freedom 2 v² / Var(v), where v is the variance of a combination of the means that
    /// <see cref="Estimate"/> gives. Var(v) comes from the observed information on the covariance parameters.
    /// </summary>
    public abstract double DegreesOfFreedom(int visit, ReadOnlySpan<double> combination);
}
