using MathNet.Numerics;

namespace DoseGrain.Statistics;

/// <summary>The maximum-likelihood fit of one model to a trial, the responses' covariance included.</summary>
internal sealed class Estimator
{
    private readonly int responses;
    private readonly int parameters;
    private readonly int dosesNeeded;
    private readonly double[] planned;
    private readonly double[] factor;
    private readonly double[] scratch;
    private readonly Predictor fitted;
    private readonly LaneArray residuals;
    private SufficientStatistics data;

    public Estimator(FitSpace space, Response response, double tolerance = Fitter.Statistical)
    {
        Model model = space.Model;
        responses = model.Components.Count;
        parameters = model.Free.Length;
        dosesNeeded = model.DosesNeeded;
        planned = responses > 1 ? ((NormalResponse)response).Covariance(responses) : [1];
        Family =
            (response is NormalResponse && responses == 1 ? new NormalResponse([1]) : response).CreateFamily(responses);
        Fitter = new Fitter(space, Family, tolerance);
        Sample = new Sample(Family);
        Covariance = new double[responses * responses];
        factor = new double[responses * responses];
        scratch = new double[model.Values.Length];
        fitted = new Predictor(model);
        residuals = new LaneArray(responses);
        data = new SufficientStatistics(responses);
    }

    /// <summary>With unit variance for one normal response, and the estimated covariance for several.</summary>
    public Family Family { get; }

    public Fitter Fitter { get; }

    public Sample Sample { get; }

    public FitStatus Status { get; private set; }

    public bool IsSeparated { get; private set; }

    /// <summary>Whether there are fewer doses with outcomes than the curve has parameters.</summary>
    public bool LacksDoses => Sample.Points.Count < dosesNeeded;

    /// <summary>The residual sums of squares and products over the number of patients.</summary>
    public double[] Covariance { get; }

    /// <summary>The residual degrees of freedom of each response.</summary>
    public double DegreesOfFreedom => data.Patients - ((double)parameters / responses);

    /// <summary>
    /// What the inverse of the <see cref="Family"/>'s information is multiplied by to give variances.
    /// </summary>
    public double Dispersion => !Family.IsQuadratic ? 1
        : DegreesOfFreedom < 1 ? double.NaN
        : (responses == 1 ? Covariance[0] : 1) * data.Patients / DegreesOfFreedom;

    public double Critical => Family.IsQuadratic ? CriticalValue.Student((int)DegreesOfFreedom) : CriticalValue.Normal;

    /// <summary>As in R: variances and covariances count as parameters, and binary outcomes one by one.</summary>
    public double Aic => !double.IsFinite(Fitter.Deviance) || data.Patients == 0 ? double.NaN
        : Family.IsQuadratic
            ? (data.Patients * ((responses * (Math.Log(Math.Tau) + 1)) + LogDeterminant(Covariance, 1)))
                + (2 * parameters) + (responses * (responses + 1))
            : Fitter.Deviance + SaturatedLoss() + (2 * parameters);

    public void Fit(SufficientStatistics statistics)
    {
        data = statistics;
        Sample.Observe(statistics);
        IsSeparated = false;
        Status = FitStatus.Failed;
        if (statistics.Patients == 0)
        {
            return;
        }

        bool fits = responses > 1 ? FitSeveral((NormalFamily)Family) : FitOne();
        if (fits && !LacksDoses && double.IsFinite(Fitter.Deviance))
        {
            IsSeparated = !Family.IsQuadratic && Fitter.IsSeparated(Sample);
            Status = IsSeparated ? FitStatus.Failed : Fitter.IsAtBound ? FitStatus.AtBound : FitStatus.Converged;
        }
    }

    /// <summary>
    /// The p-value against free group means: by F for one normal response, else by the likelihood ratio.
    /// </summary>
    public double LackOfFit()
    {
        int excess = (Sample.Points.Count * responses) - parameters;
        int within = data.Patients - Sample.Points.Count;
        if (excess < 1 || !double.IsFinite(Fitter.Deviance))
        {
            return double.NaN;
        }

        if (Family.IsQuadratic && responses == 1)
        {
            double share = data.Scatter[0] / (data.Scatter[0] + Math.Max(Fitter.Deviance, 0));
            return within > 0 && share >= 0
                ? SpecialFunctions.BetaRegularized(within / 2.0, excess / 2.0, share)
                : double.NaN;
        }

        double ratio = Family.IsQuadratic
            ? data.Patients * (LogDeterminant(Covariance, 1) - LogDeterminant(data.Scatter, 1.0 / data.Patients))
            : Fitter.Deviance;
        return double.IsNaN(ratio)
            ? ratio
            : SpecialFunctions.GammaUpperRegularized(excess / 2.0, Math.Max(ratio, 0) / 2);
    }

    private bool FitOne()
    {
        Sample.Baseline = Family.IsQuadratic ? data.Scatter[0] : data.Patients;
        Fitter.Fit(Sample);
        Covariance[0] = (data.Scatter[0] + Fitter.Deviance) / data.Patients;
        return true;
    }

    /// <summary>Alternates between the curves and their covariance, and searches again once that has settled.</summary>
    private bool FitSeveral(NormalFamily normal)
    {
        int within = data.Patients - Sample.Points.Count;
        Sample.Baseline = data.Patients;
        if (within <= responses || !normal.SetCovariance(data.Scatter, 1.0 / within))
        {
            _ = normal.SetCovariance(planned);
        }

        Fitter.Fit(Sample);

        // The final covariance differs from the first by about deviance / within, and so do the other minima's heights.
        bool unrivalled =
            within > responses && Fitter.RunnerUp * (1 - (2 * (Fitter.Deviance + 1) / within)) > Fitter.Deviance;
        bool settled = Alternate(normal);
        if (unrivalled || !settled)
        {
            return settled;
        }

        Fitter.Values.CopyTo(scratch);
        Fitter.Fit(Sample);
        Fitter.Challenge(Sample, scratch);
        return Alternate(normal);
    }

    private bool Alternate(NormalFamily normal)
    {
        double previous = double.PositiveInfinity;
        for (int round = 0; round < 200 && double.IsFinite(Fitter.Deviance); round++)
        {
            MeasureCovariance();
            if (!normal.SetCovariance(Covariance))
            {
                return false;
            }

            double size = Cholesky.LogDeterminant(normal.Root, responses);
            Fitter.FitLocally(Sample, Fitter.Values);
            if (previous - size < 1e-11)
            {
                break;
            }

            previous = size;
        }

        return true;
    }

    private void MeasureCovariance()
    {
        fitted.Set(Fitter.Values);
        data.Scatter.CopyTo(Covariance, 0);
        for (int v = 0; v < Sample.Points.Vectors; v++)
        {
            for (int r = 0; r < responses; r++)
            {
                residuals[r] = Sample.Observation(v)[r] - fitted.Mean(Sample.Points.DoseLanes[v], r);
            }

            for (int i = 0; i < Covariance.Length; i++)
            {
                Covariance[i] +=
                    LaneMath.Sum(Sample.Points.WeightLanes[v] * (residuals[i / responses] * residuals[i % responses]));
            }
        }

        for (int i = 0; i < Covariance.Length; i++)
        {
            Covariance[i] /= data.Patients;
        }
    }

    private double LogDeterminant(double[] matrix, double scale)
    {
        matrix.CopyTo(factor, 0);
        return Cholesky.Factor(factor, responses)
            ? Cholesky.LogDeterminant(factor, responses) + (responses * Math.Log(scale))
            : double.NaN;
    }

    private double SaturatedLoss()
    {
        double loss = 0;
        for (int v = 0; v < Sample.Points.Vectors; v++)
        {
            loss += 2 * LaneMath.Sum(Sample.Points.WeightLanes[v] * Sample.Observation(v)[1]);
        }

        return loss;
    }
}
