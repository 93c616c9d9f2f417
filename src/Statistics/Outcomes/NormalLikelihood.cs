using MathNet.Numerics;

namespace DoseGrain.Statistics;

/// <summary>One normal response. The curve is fitted with unit variance, so its deviance is a sum of squares.</summary>
internal sealed class NormalLikelihood() : Likelihood(UnitFamily(), nuisance: 1)
{
    public override ReadOnlySpan<double> Covariance(Sample sample) => sample.Nuisance;

    public override double Start(Sample sample) => sample.Data.ResidualSquares;

    /// <remarks>The sample's baseline is its residual sum of squares.</remarks>
    public override void Conclude(Sample sample, double deviance) =>
        sample.Nuisance[0] = (sample.Baseline + deviance) / sample.Patients;

    public override double DegreesOfFreedom(Sample sample, int parameters) =>
        sample.Patients - parameters - sample.Data.Coefficients;

    public override double Dispersion(Sample sample, int parameters) =>
        DegreesOfFreedom(sample, parameters) is > 0 and double degrees
            ? sample.Nuisance[0] * sample.Patients / degrees
            : double.NaN;

    public override double Aic(Sample sample, double deviance, int parameters) => sample.Nuisance[0] > 0
        ? (sample.Patients * (Math.Log(Math.Tau * sample.Nuisance[0]) + 1))
            + (2 * (parameters + sample.Data.Coefficients + 1))
        : double.NaN;

    /// <summary>By the F test against the pure error.</summary>
    public override double LackOfFit(Sample sample, double deviance, int excess)
    {
        double within = DegreesOfFreedom(sample, sample.Points.Count);
        double share = sample.Data.ResidualSquares / (sample.Data.ResidualSquares + Math.Max(deviance, 0));
        return within > 0 && share >= 0
            ? SpecialFunctions.BetaRegularized(within / 2, excess / 2.0, share)
            : double.NaN;
    }

    private static NormalFamily UnitFamily()
    {
        var family = new NormalFamily(1);
        _ = family.SetCovariance([1]);
        return family;
    }
}
