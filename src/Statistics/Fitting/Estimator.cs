namespace DoseGrain.Statistics;

/// <summary>
/// Fits one model to trials by maximum likelihood, nuisance parameters included. It is only a workspace for one
/// thread: each result is in the <see cref="CurveFit"/> that it is handed.
/// </summary>
internal sealed class Estimator
{
    private readonly bool alternates;
    private readonly Fitter fitter;
    private readonly Alternation alternation;
    private readonly ProbabilityRange? range;
    private readonly WiderSearch wider;
    private readonly Func<bool, BatchFitter>? createBatch;
    private BatchFitter? batch;
    private BatchFitter? correlatedBatch;

    /// <param name="levels">The doses that most trials keep to, if there are such.</param>
    public Estimator(
        FitSpace space,
        Likelihood likelihood,
        double tolerance = Fitter.UsualTolerance,
        IReadOnlyList<double>? levels = null)
    {
        Space = space;
        Likelihood = likelihood;
        DosesNeeded = space.Model.DosesNeeded;
        (Family as IdentityFamily)?.SoftenLimits();
        range = ProbabilityRange.For(space, Family);
        fitter = new Fitter(space, Family, tolerance, range);
        wider = new WiderSearch(space, Family, tolerance);
        alternates = likelihood.Alternates;
        FamilyVaries = alternates || range is not null;
        createBatch = Family.ComparesLaneByLane && range is null && tolerance >= Fitter.UsualTolerance
            ? correlated => new BatchFitter(this, fitter, tolerance, levels, correlated)
            : null;
        alternation = new Alternation(space.Model, likelihood, tolerance);
    }

    public FitSpace Space { get; }

    public Likelihood Likelihood { get; }

    /// <summary>With unit variance for one normal response. <see cref="CurveFit.Family"/> sets it to a fit.</summary>
    public Family Family => Likelihood.Family;

    /// <summary>Whether the family differs from fit to fit.</summary>
    public bool FamilyVaries { get; }

    /// <inheritdoc cref="Model.DosesNeeded"/>
    public int DosesNeeded { get; }

    /// <summary>In a study with regimens or comparators: the arms without which a fit fails.</summary>
    public NeededArms[] NeededArms { get; init; } = [];

    /// <summary>Whether it has one response, whose family takes a trial in each lane.</summary>
    public bool FitsInLanes => createBatch is not null && Family.Responses == 1;

    /// <inheritdoc cref="WiderSearch.BoundsOf"/>
    public FitSpace BoundsOf(CurveFit fit) => wider.BoundsOf(fit.Sample, fit.Values);

    /// <inheritdoc cref="WiderSearch.IntervalBoundsOf"/>
    public FitSpace IntervalBoundsOf(CurveFit fit) => wider.IntervalBoundsOf(fit.Sample, fit.Values, fit.Dispersion);

    public CurveFit Fit(AnalysedData data, CurveFit fit)
    {
        Observe(data, fit);
        if (data.Groups.Patients == 0)
        {
            fit.Keep(Space.Model.Values, double.PositiveInfinity);
            return fit;
        }

        fit.Sample.Baseline = Likelihood.Start(fit.Sample);
        fitter.Fit(fit.Sample);
        if (!alternates)
        {
            Likelihood.Conclude(fit.Sample, fitter.Deviance);
        }

        Conclude(fit, maximized: !alternates || alternation.SettleGlobally(fit, fitter), expansion: []);
        return fit;
    }

    /// <summary>Begins the fit to one trial of a batch. It is complete once <see cref="Finish"/> returns.</summary>
    public void Submit(AnalysedData data, CurveFit fit)
    {
        if (createBatch is null || !SuitsLanes(data))
        {
            _ = Fit(data, fit);
            return;
        }

        Observe(data, fit);
        fit.Sample.Baseline = Likelihood.Start(fit.Sample);
        (data.Adjusted is null ? batch ??= createBatch(false) : correlatedBatch ??= createBatch(true)).Submit(fit);
    }

    public void Finish()
    {
        batch?.Finish();
        correlatedBatch?.Finish();
    }

    /// <summary>Whether a batch can take these data, if it takes this estimator's family.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SuitsLanes(AnalysedData data) => data.Groups.ObservedDoses is > 0 and <= BatchSample.MostDoses
        && (data.Adjusted is null || (data.Adjusted.SuitsLanes && Family is NormalFamily { IsWhite: true }));

    /// <inheritdoc cref="Alternation.Reestimate"/>
    public double Reestimate(CurveFit fit, ReadOnlySpan<double> values) => alternation.Reestimate(fit, values);

    /// <summary>Gives the family the nuisance parameters that an unfinished fit of a batch has reached.</summary>
    public void Recall(CurveFit fit)
    {
        if (alternates && fit.Search.IsRefit)
        {
            _ = fit.Family();
        }
        else if (alternates)
        {
            Likelihood.Resume(fit.Sample);
        }
    }

    /// <summary>Takes a fit of a batch whose descents have ended, while the fitter holds it.</summary>
    /// <returns>False if the family has changed, so that the fit must descend once more.</returns>
    public bool Complete(CurveFit fit)
    {
        if (!fit.Search.IsRefit)
        {
            fitter.SearchAround(fit.Sample);
        }

        if (!alternates)
        {
            Likelihood.Conclude(fit.Sample, fitter.Deviance);
        }
        else if (Alternate(fit))
        {
            return false;
        }

        bool maximized = !alternates || alternation.Confirm(fit, fitter, fit.Course);
        Conclude(fit, maximized, fit.Search.LeastDeviance == fitter.Deviance ? fit.Search.Expansion : []);
        return true;
    }

    private void Observe(AnalysedData data, CurveFit fit)
    {
        (fit.HasRoot, fit.IsSeparated, fit.Status, fit.LimitDose) = (false, false, FitStatus.Failed, double.NaN);
        fit.Sample.Observe(data);
        if (range is not null)
        {
            _ = fit.Family();
        }
    }

    /// <summary>Takes a fit of a batch into its next round.</summary>
    /// <returns>Whether it needs that round.</returns>
    private bool Alternate(CurveFit fit)
    {
        Alternation.Course course = fit.Search.IsRefit ? fit.Course : alternation.Begin(fit, fitter);
        bool goesOn = alternation.Advance(fit, fitter, ref course);
        fit.Course = course;
        fit.Keep(fitter.Values, fitter.Deviance);
        return goesOn;
    }

    /// <summary>Keeps the minimum that the fitter has found, and gives it its status.</summary>
    /// <param name="expansion">Its <see cref="GlobalSearch.Expansion"/>, if it has one.</param>
    private void Conclude(CurveFit fit, bool maximized, ReadOnlySpan<double> expansion)
    {
        if (maximized && !fit.LacksDoses && fit.LackingArms() is null && double.IsFinite(fitter.Deviance))
        {
            bool atBound = Widen(fit, expansion);
            fit.IsSeparated = Family.CanSeparate && fit.Sample.Adjusted?.IsQuadratic != true
                && fitter.IsSeparated(fit.Sample);
            fit.LimitDose = range?.TouchingDose(fit.Sample, fitter.Values) ?? double.NaN;
            fit.Status = fit.IsSeparated ? FitStatus.Failed
                : atBound || !double.IsNaN(fit.LimitDose) ? FitStatus.AtBound
                : FitStatus.Converged;
        }

        fit.Keep(fitter.Values, fitter.Deviance);
    }

    /// <summary>Searches beyond the default bounds where the data call for it.</summary>
    /// <returns>Whether the fit ends at one of the bounds then in force.</returns>
    private bool Widen(CurveFit fit, ReadOnlySpan<double> expansion)
    {
        bool atBound = fitter.IsAtBound;
        if (!wider.MayImprove(fit.Sample, atBound) || wider.IsMerelyWeak(fit.Sample, expansion, fit.Dispersion))
        {
            return atBound;
        }

        Fitter final = wider.Improve(fitter, fit.Sample, fit.Dispersion);
        if (final != fitter)
        {
            if (alternates)
            {
                _ = alternation.Settle(fit, final);
            }

            Likelihood.Conclude(fit.Sample, final.Deviance);
            fitter.Resume(final.Values, final.Deviance);
        }

        return final.IsAtBound;
    }
}
