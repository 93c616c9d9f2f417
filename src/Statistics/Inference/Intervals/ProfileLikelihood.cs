namespace DoseGrain.Statistics;

/// <summary>
/// One curve's confidence region: the parameters whose loss is at most a threshold. The least and greatest value of a
/// quantity in the region are its profile-likelihood limits (Venzon and Moolgavkar 1988).
/// </summary>
internal sealed class ProfileLikelihood
{
    /// <summary>
    /// Grid nodes miss the exact minima, so a start may exceed the least loss by this multiple of the region's depth.
    /// </summary>
    private const double StartReach = 1.25;

    private readonly RegionStarts? starts;
    private readonly HeldParameterGrid? held;
    private readonly double[] start;
    private CurveFit best = null!;

    public ProfileLikelihood(Estimator estimator, IntervalPlan plan)
    {
        Estimator = estimator;
        FitSpace space = estimator.Space;
        Fit = new ConstrainedFit(estimator);
        Curve = new Predictor(space.Model);
        starts = space.Searched.Length > 0 ? new RegionStarts(space, estimator.Family) : null;
        held = HeldParameterGrid.For(estimator);
        start = new double[space.Model.Values.Length];
        Parameters = [.. space.Model.Free.Select(k => new ParameterQuantity(Curve, k, Fit.Bounds.AxisOf(k)))];
        Targets =
        [
            .. Statistics.Targets.GoalsOf(plan.Criterion)
                .Select(goal => TargetQuantity.Of(Curve, (TargetCriterion)goal.Criterion, estimator.Family, plan)),
        ];
    }

    public Estimator Estimator { get; }

    public ConstrainedFit Fit { get; }

    /// <summary>The workspace that the curve's quantities share.</summary>
    public Predictor Curve { get; }

    /// <summary>The curve's free parameters.</summary>
    public Quantity[] Parameters { get; }

    public Quantity[] Targets { get; }

    /// <summary>Whether there is a region: a region needs a fit, and some residual variance.</summary>
    public bool Exists { get; private set; }

    /// <summary>The threshold of the region when this curve is taken to be the right one.</summary>
    public double Threshold => Fit.BestLoss + Fit.Allowance;

    /// <summary>In a simulation whose true curve has this curve's form: a shortcut for checking coverage.</summary>
    public TruthWitness? Witness { get; set; }

    /// <summary>Moves to the region around one of the estimator's fits.</summary>
    public void Begin(CurveFit fit, ConfidenceLevel level)
    {
        best = fit;
        Exists = fit.Status != FitStatus.Failed;
        if (Exists)
        {
            Fit.Begin(fit, level.Critical(fit.DegreesOfFreedom));
            Exists = Fit.Allowance > 0 && double.IsFinite(Threshold);
        }
    }

    /// <summary>Whether the <see cref="Witness"/> alone shows that the region reaches a true value.</summary>
    public bool IsSeenToReach(Aim aim, double threshold) => Exists && Witness?.Shows(aim, threshold, Fit.Best) == true;

    /// <summary>Whether a parameter's own interval holds its true value, by the quickest means that tells.</summary>
    public bool Covers(Aim aim) => IsSeenToReach(aim, Threshold)
        || (held?.Reaches(best.Sample, aim, Threshold, Fit) ?? Reaches(aim, Threshold, []));

    /// <summary>
    /// Whether some curve of the region has the quantity at a value or beyond it. If so, <see cref="Fit"/> holds one.
    /// Usually one constrained fit finds such a curve. Further starts are tried only if it does not.
    /// </summary>
    /// <param name="near">Parameters to start from; empty for the best fit's.</param>
    public bool Reaches(Aim aim, double threshold, ReadOnlySpan<double> near)
    {
        if (!Exists || Fit.BestLoss > threshold)
        {
            return false;
        }

        Fit.Confine();
        Interval range = aim.Quantity.Range;
        if (aim.Side > 0 ? aim.Value > range.High : aim.Value < range.Low)
        {
            return false;
        }

        aim.Quantity.Begin(Fit.Best);
        var decisive = new Interval(threshold, threshold);

        // Only a simulation's check of coverage starts at the best fit. With one nonlinear parameter, that
        // check may take shortcuts.
        bool isQuick = near.IsEmpty && Estimator.Space.Searched.Length == 1;
        if (Fit.Run(aim, near, decisive, mayGiveUp: isQuick) <= threshold)
        {
            return true;
        }

        double least = best.Deviance;
        var region = new Interval(least, least + (StartReach * (threshold - Fit.BestLoss)));
        foreach (int node in starts is null ? [] : starts.Find(best.Sample, region, withBest: !isQuick))
        {
            Fit.Best.CopyTo(start);
            starts!.Get(node, start);
            if (Fit.Run(aim, start, decisive, isFar: true, isQuick) <= threshold)
            {
                return true;
            }
        }

        return false;
    }
}
