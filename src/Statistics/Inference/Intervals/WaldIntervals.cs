namespace DoseGrain.Statistics;

/// <summary>Standard errors and intervals at a fit, from the expected information and the delta method.</summary>
internal sealed class WaldIntervals : IFittedCurve
{
    private readonly Predictor predictor;
    private readonly InformationMatrix information;
    private readonly AdjustedInformation adjusted;
    private readonly Targets targets;
    private readonly ConfidenceLevel level;
    private readonly int[] free;
    private readonly double[] gradient;

    /// <summary>The comparators' keys, with the places of their means among the free parameters.</summary>
    private readonly (int Place, double? Key)[] comparators;
    private CurveFit fit = null!;
    private double dispersion;
    private double critical;

    public WaldIntervals(Estimator estimator, IntervalPlan plan)
    {
        predictor = new Predictor(estimator.Space.Model);
        information = new InformationMatrix(new Jacobian(predictor, estimator.Family));
        adjusted = new AdjustedInformation(predictor);
        targets = plan.TargetsOf(predictor, estimator.Family);
        level = new ConfidenceLevel(plan.Level);
        free = predictor.Model.Free;
        gradient = new double[free.Length];
        comparators = [.. free.Select(predictor.Model.ComparatorOf).Index().Where(pair => pair.Item is not null)];
    }

    public Predictor Predictor => predictor;

    /// <summary>Loads one of the estimator's fits. The result is valid until the next call.</summary>
    public WaldIntervals At(CurveFit curveFit)
    {
        fit = curveFit;
        if (fit.Status != FitStatus.Failed)
        {
            predictor.Set(fit.Values);
            dispersion = fit.HasRoot || Factor() ? fit.Dispersion : double.NaN;
            critical = level.Critical(fit.DegreesOfFreedom);
        }

        return this;
    }

    /// <param name="estimates">Gets one for each free parameter.</param>
    public void FindParameters(Span<Estimate> estimates)
    {
        if (fit.Status == FitStatus.Failed)
        {
            estimates.Fill(Estimate.Missing);
            return;
        }

        for (int i = 0; i < estimates.Length; i++)
        {
            double variance = fit.HasRoot ? SquaresOfRow(fit.Root, i) : VarianceOfParameter(i);
            estimates[i] = Interval(predictor.Values[free[i]], variance);
        }

        foreach ((int place, double? key) in comparators)
        {
            estimates[place] = fit.Sample.Points.Doses.Contains(key!.Value) ? estimates[place] : Estimate.Missing;
        }
    }

    public Estimate Target(int index)
    {
        if (fit.Status == FitStatus.Failed
            || targets.Locate(index) is not (Obstacle.None or Obstacle.TargetKnown))
        {
            return Estimate.Missing;
        }

        targets.Gradient(index).CopyTo(gradient);
        return Interval(targets.Values[index], Variance());
    }

    public Estimate Around(double value, ReadOnlySpan<double> derivatives)
    {
        for (int k = 0; k < gradient.Length; k++)
        {
            gradient[k] = derivatives[free[k]];
        }

        return Interval(value, Variance());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquaresOfRow(ReadOnlySpan<double> root, int row)
    {
        double sum = 0;
        for (int k = row, at = BatchLdl.Entries(row) + row; at < root.Length; at += ++k)
        {
            sum += root[at] * root[at];
        }

        return sum;
    }

    /// <returns>Whether the information is regular.</returns>
    private bool Factor()
    {
        _ = fit.Family();
        information.Begin(DesignMeasure.None, 0);
        return fit.Sample.Adjusted is null ? information.Factor(fit.Sample.Points) : adjusted.Factor(fit.Sample);
    }

    private double VarianceOfParameter(int index)
    {
        gradient.AsSpan().Clear();
        gradient[index] = 1;
        return Variance();
    }

    /// <summary>cᵀM⁻¹c for the gradient c.</summary>
    private double Variance() => fit.HasRoot ? VarianceByRoot()
        : fit.Sample.Adjusted is null ? information.Standardize(gradient)
        : adjusted.Variance(gradient);

    /// <summary>|Rᵀ c|².</summary>
    private double VarianceByRoot()
    {
        double variance = 0;
        for (int k = 0; k < gradient.Length; k++)
        {
            double part = ScalarMath.Dot(fit.Root.AsSpan(BatchLdl.Entries(k), k + 1), gradient);
            variance += part * part;
        }

        return variance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Estimate Interval(double value, double variance)
    {
        double se = Math.Sqrt(dispersion * variance);
        se = double.IsFinite(se) ? se : double.NaN;
        return new Estimate(value, se, value - (critical * se), value + (critical * se));
    }
}
