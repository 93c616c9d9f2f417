namespace DoseGrain.Statistics;

/// <summary>
/// A shortcut for coverage, where a simulation's true curve has the form of a fitted one. If the confidence region
/// holds the true curve, or its shape with the linear parameters refitted, one pass over the data can show that an
/// interval covers the truth. No constrained fit is then needed.
/// </summary>
internal sealed class TruthWitness(Estimator estimator, double[] truth)
{
    /// <summary>A quantity short of the truth by this share of the way from its estimate has reached it.</summary>
    private const double Rounding = 1e-7;

    private readonly VariableProjection projection = new(estimator.Space, estimator.Family, Fitter.UsualTolerance);
    private readonly Lanes[] rows = new Lanes[estimator.Family.Responses];
    private readonly double[] gradient = new double[truth.Length];
    private Sample sample = null!;
    private double loss;
    private double? refittedLoss;

    /// <returns>Null unless the estimator could arrive at the truth, within its default bounds.</returns>
    public static TruthWitness? For(Estimator estimator, Model truth)
    {
        FitSpace space = estimator.Space;
        bool Agrees(int k) => space.Columns.Contains(k) || truth.Values[k] == space.Model.Values[k];
        bool applies = space.Model.SameForm(truth) && space.Holds(truth.Values)
            && Enumerable.Range(0, truth.Values.Length).All(Agrees);
        return applies ? new TruthWitness(estimator, truth.Values) : null;
    }

    /// <summary>Starts on the sample that the constrained fit has just started on.</summary>
    public void Begin(Sample data, ConstrainedFit fit)
    {
        sample = data;
        projection.Predictor.Set(truth);
        bool alternates = estimator.Likelihood.Alternates;
        loss = alternates ? fit.LossAt(truth) : sample.Adjusted is null ? Deviance() : double.PositiveInfinity;

        // Refitting the linear parameters would ignore the nuisance parameters, and the limits of a probability.
        refittedLoss = alternates || estimator.Family is IdentityFamily ? double.PositiveInfinity : null;
    }

    /// <summary>True if the region is sure to reach a quantity's true value. False leaves the question open.</summary>
    /// <param name="best">The parameters of the best fit.</param>
    public bool Shows(Aim aim, double threshold, ReadOnlySpan<double> best)
    {
        if (loss <= threshold)
        {
            return true;
        }

        refittedLoss ??= projection.Evaluate(sample);
        if (!(refittedLoss <= threshold))
        {
            return false;
        }

        aim.Quantity.Begin(best);
        double beyond = aim.Side * aim.Quantity.Margin(projection.Predictor.Values, aim.Value, gradient);
        return beyond >= 0 || -beyond <= Rounding * Math.Abs(aim.Quantity.Margin(best, aim.Value, gradient));
    }

    private double Deviance()
    {
        Lanes deviance = Lanes.Zero;
        for (int v = 0; v < sample.Points.Vectors; v++)
        {
            projection.Predictor.Linearize(sample.Points.DoseLanes[v], [], rows);
            deviance += sample.Points.WeightLanes[v] * estimator.Family.Compare(rows, 1, sample.Observation(v));
        }

        return LaneMath.Sum(deviance);
    }
}
