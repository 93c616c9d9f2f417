using MathNet.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// The likelihood of a trial's data, apart from the curve: the nuisance parameters, and what follows from a fit's
/// deviance. The nuisance parameters' estimates are kept in the fit's <see cref="Sample"/>. The base class has no
/// nuisance parameters, and uses large-sample inference.
/// </summary>
/// <param name="nuisance">How many numbers hold the estimates of the nuisance parameters.</param>
internal abstract class Likelihood(Family family, int nuisance)
{
    /// <summary>The family under which the curve is fitted. A fit changes its nuisance parameters.</summary>
    public Family Family => family;

    /// <summary>Whether the best curve depends on the nuisance parameters, so that the fit must alternate.</summary>
    public virtual bool Alternates => false;

    /// <summary>Creates the storage for one trial's data and nuisance parameters.</summary>
    public Sample NewSample() => new(family, nuisance);

    /// <summary>The residual sums of squares and products over the number of patients; empty unless normal.</summary>
    public virtual ReadOnlySpan<double> Covariance(Sample sample) => [];

    /// <summary>The estimated size of negative binomial counts; null where there is none, or it is infinite.</summary>
    public virtual double? Size(Sample sample) => null;

    /// <summary>Sets the family to first guesses of the nuisance parameters, from the arms alone.</summary>
    /// <returns>The sample's <see cref="Sample.Baseline"/>.</returns>
    public virtual double Start(Sample sample)
    {
        sample.Data.Regression?.Restart();
        sample.Origin = sample.Data.Regression?.LossOfArms ?? 0;
        return sample.Patients;
    }

    /// <summary>Sets the family to a sample's first guesses again, after it has served other samples.</summary>
    public virtual void Resume(Sample sample) => _ = Start(sample);

    /// <summary>Estimates the nuisance parameters from a fit, where the curve does not depend on them.</summary>
    public virtual void Conclude(Sample sample, double deviance)
    {
    }

    /// <summary>Where the fit <see cref="Alternates"/>: estimates the nuisance parameters given the curve.</summary>
    /// <param name="expected">The curve's expected outcomes, for each vector of the sample's doses by response.</param>
    /// <returns>−2 ln L for each patient, up to a constant; NaN if there is no maximum.</returns>
    public virtual double Reestimate(Sample sample, ReadOnlySpan<Lanes> expected) => double.NaN;

    /// <summary>
    /// A quicker <see cref="Reestimate(Sample, ReadOnlySpan{Lanes})"/> that finds no loss, where a single nuisance
    /// parameter is all that changes.
    /// </summary>
    /// <returns>
    /// Roughly the fall in −2 ln L for each patient that its change brings; null if nothing was done.
    /// </returns>
    public virtual double? ReestimateAlone(Sample sample, ReadOnlySpan<Lanes> expected) => null;

    /// <summary>Sets the family's nuisance parameters to their estimates at a regression's last fit.</summary>
    /// <returns>
    /// The regression's loss: the residual sum of squares for normal outcomes, and otherwise −2 ln L.
    /// </returns>
    public virtual double Reestimate(Regression regression, double deviance) => deviance;

    /// <summary>
    /// Sets the target family's nuisance parameters, such as the dispersion, to a sample's estimates.
    /// </summary>
    /// <returns>Whether the estimates are usable: a covariance must be positive definite.</returns>
    public virtual bool SetNuisanceOf(Family target, Sample sample) => true;

    /// <summary>The residual degrees of freedom of each response.</summary>
    public virtual double DegreesOfFreedom(Sample sample, int parameters) => double.PositiveInfinity;

    /// <summary>What the inverse of the family's information is multiplied by to give variances.</summary>
    public virtual double Dispersion(Sample sample, int parameters) => 1;

    /// <summary>The AIC as R computes it: nuisance parameters count, and every patient is one observation.</summary>
    public abstract double Aic(Sample sample, double deviance, int parameters);

    /// <summary>Warnings about the estimates of the nuisance parameters.</summary>
    public virtual IEnumerable<string> Remarks(Sample sample) => [];

    /// <summary>The p-value of a curve against a free mean for each arm, by the likelihood ratio.</summary>
    /// <param name="excess">How many more parameters the free means have.</param>
    public virtual double LackOfFit(Sample sample, double deviance, int excess) => double.IsNaN(deviance)
        ? double.NaN
        : SpecialFunctions.GammaUpperRegularized(excess / 2.0, Math.Max(deviance, 0) / 2);
}
