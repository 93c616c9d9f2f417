using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>Yes-or-no outcomes, whose shares of responders are sufficient.</summary>
internal sealed class BinaryOutcomes(Link link) : OutcomeModel(FamilyOf(link))
{
    private readonly BinomialTables binomials = new();

    public override double FitCost => 3;

    public override string MeanRemedy => "Give a share of responders between 0 and 1.";

    public override bool IsPossible(double mean) => mean is >= 0 and <= 1;

    public override void Draw(
        ref RandomStream random,
        double dose,
        int patients,
        Span<double> means,
        SufficientStatistics data) =>
        means[0] = (double)binomials.Draw(ref random, patients, Math.Clamp(means[0], 0, 1)) / patients;

    public override Likelihood CreateLikelihood() => new BinaryLikelihood(FamilyOf(link));

    /// <summary>
    /// Each arm's share of responders on the link's scale. An arm with no or only responders gets half a responder and
    /// half a non-responder more, which for the logit is Firth's correction.
    /// </summary>
    public override void Estimate(SufficientStatistics data, int response, ArmEstimates estimates)
    {
        estimates.Clear(double.PositiveInfinity);
        for (int i = 0; i < data.Enrolled.Count; i++)
        {
            if (data.Observed(i) is > 0 and double patients)
            {
                double responders = data.Means(i)[0] * patients;
                double share = IsExtreme(responders, patients) ? Corrected(responders, patients, 0) : data.Means(i)[0];
                double curve = CurveAt(share);
                estimates.Add(data.Enrolled.Doses[i], curve, UnitVariance(curve, share) / patients, patients);
            }
        }
    }

    /// <summary>The log odds of all patients together, with half a responder and half a non-responder added.</summary>
    public override double NullIndexOfMean(double mean, double patients) =>
        Math.Log(((mean * patients) + 0.5) / (patients - (mean * patients) + 0.5));

    public override bool IsExtreme(double sum, double patients) => Math.Min(sum, patients - sum) < 1e-6;

    public override double Corrected(double sum, double patients, double shareOfExposure) =>
        (sum + 0.5) / (patients + 1);

    public override (double Curve, Response Response) FlatTruth(double index, double excess, double planned) =>
        (CurveAt(1 / (1 + Math.Exp(-index))), new BinaryResponse(link));

    public override double UnitVariance(double curve, int response) =>
        UnitVariance(curve, Family.Expected(Lanes.Of(curve))[0]);

    private static BinaryFamily FamilyOf(Link link) => link switch
    {
        Link.Logit => new LogitFamily(),
        Link.Probit => new ProbitFamily(),
        _ => new IdentityFamily(),
    };

    private double CurveAt(double probability) => link switch
    {
        Link.Logit => Math.Log(probability / (1 - probability)),
        Link.Probit => Normal.InvCDF(0, 1, probability),
        _ => probability,
    };

    /// <summary>π (1 − π) / π′².</summary>
    private double UnitVariance(double curve, double probability) => link switch
    {
        Link.Logit => 1 / (probability * (1 - probability)),
        Link.Probit => probability * (1 - probability) * Math.Tau * Math.Exp(curve * curve),
        _ => probability * (1 - probability),
    };

    private sealed class BinaryLikelihood(BinaryFamily family) : Likelihood(family, nuisance: 0)
    {
        public override double Aic(Sample sample, double deviance, int parameters)
        {
            if (sample.Data.Regression is { } regression)
            {
                return deviance + regression.LossOfArms + (2 * (parameters + sample.Data.Coefficients));
            }

            double saturated = 0;
            for (int v = 0; v < sample.Points.Vectors; v++)
            {
                saturated += 2 * LaneMath.Sum(sample.Points.WeightLanes[v] * sample.Observation(v)[1]);
            }

            return deviance + saturated + (2 * parameters);
        }
    }
}
