using MathNet.Numerics;

namespace DoseGrain.Statistics;

/// <summary>One normal response. The curve is fitted with unit variance, so its deviance is a sum of squares.</summary>
internal sealed class NormalLikelihood() : Likelihood(UnitFamily(), nuisance: 1)
{
    public override ReadOnlySpan<double> Covariance => Nuisance;

    public override double Start(SufficientStatistics data, Sample sample) => data.Scatter[0];

    public override void Conclude(SufficientStatistics data, double deviance) =>
        Nuisance[0] = (data.Scatter[0] + deviance) / data.Patients;

    public override double DegreesOfFreedom(SufficientStatistics data, int parameters) => data.Patients - parameters;

    public override double Dispersion(SufficientStatistics data, int parameters) =>
        data.Patients <= parameters ? double.NaN : Nuisance[0] * data.Patients / (data.Patients - parameters);

    public override double Aic(SufficientStatistics data, Sample sample, double deviance, int parameters) =>
        Nuisance[0] > 0
            ? (data.Patients * (Math.Log(Math.Tau * Nuisance[0]) + 1)) + (2 * (parameters + 1))
            : double.NaN;

    /// <summary>By F, against pure error.</summary>
    public override double LackOfFit(SufficientStatistics data, Sample sample, double deviance, int excess)
    {
        int within = data.Patients - sample.Points.Count;
        double share = data.Scatter[0] / (data.Scatter[0] + Math.Max(deviance, 0));
        return within > 0 && share >= 0
            ? SpecialFunctions.BetaRegularized(within / 2.0, excess / 2.0, share)
            : double.NaN;
    }

    private static NormalFamily UnitFamily()
    {
        var family = new NormalFamily(1);
        _ = family.SetCovariance([1]);
        return family;
    }
}
