namespace DoseGrain.Statistics;

/// <summary>
/// The first part of <see cref="Fitter.Fit"/> for a batch of trials: each one's grid search, and its descents from the
/// promising starts, one after another, beside those of other trials. Where the likelihood alternates, the refits
/// follow in the same way, each lane with its own nuisance parameters.
/// </summary>
internal sealed class BatchFitter
{
    private readonly Fitter fitter;
    private readonly Estimator estimator;
    private readonly BatchGridSearch? grid;
    private readonly BatchDescent descent;
    private readonly Nodes? nodes;
    private readonly double[] position;
    private readonly double[] start;

    /// <param name="fitter">Compares the minima, and takes over the descents that the lanes give up.</param>
    /// <param name="levels">The doses that most trials keep to, if there are such.</param>
    /// <param name="correlated">As for <see cref="BatchSample"/>.</param>
    public BatchFitter(
        Estimator estimator,
        Fitter fitter,
        double tolerance,
        IReadOnlyList<double>? levels,
        bool correlated)
    {
        this.estimator = estimator;
        this.fitter = fitter;
        (FitSpace space, Family family) = (estimator.Space, estimator.Family);
        ScaledShape? shape = family is NormalFamily { IsWhite: false } ? null : ScaledShape.Of(space, 0);
        BatchProjection projection = shape is null || correlated
            ? new GeneralBatchProjection(space, family.ForLanes(), tolerance, correlated)
            : new ShapeBatchProjection(space, family.ForLanes(), shape, tolerance);
        descent = new BatchDescent(space, projection, tolerance);
        position = new double[space.Searched.Length];
        start = [.. space.Model.Values];
        nodes = position.Length > 0 ? fitter.Cover.GridSearch.Nodes : null;
        grid = nodes is null || shape is null || levels is null || !family.IsQuadratic
            ? null
            : BatchGridSearch.For(space, nodes, shape, levels, correlated);
    }

    /// <summary>Takes a fit whose sample is ready. It has its values once <see cref="Finish"/> returns.</summary>
    public void Submit(CurveFit fit)
    {
        GlobalSearch search = fit.Search;
        fit.Keep(fitter.Space.Model.Values, double.PositiveInfinity);
        search.Descents = 0;
        search.IsRefit = false;
        search.RunnerUp = double.PositiveInfinity;
        search.LeastDeviance = double.PositiveInfinity;
        search.Starts.Clear();
        if (grid?.Admit(search) == true)
        {
            if (grid.IsFull)
            {
                Begin(grid.Run());
            }

            return;
        }

        if (nodes is null)
        {
            search.Starts.Add(default);
        }
        else
        {
            fitter.Cover.Find(fit.Sample, search.Starts);
        }

        Begin([search]);
    }

    public void Finish()
    {
        Begin(grid is null ? [] : grid.Run());
        while (descent.IsBusy)
        {
            Advance();
        }
    }

    private void Begin(ReadOnlySpan<GlobalSearch> searches)
    {
        foreach (GlobalSearch search in searches)
        {
            while (descent.IsFull)
            {
                Advance();
            }

            estimator.Recall(search.Fit);
            Descend(search);
        }
    }

    /// <summary>A descent that ends frees the lane for its search's next.</summary>
    private void Advance()
    {
        for (uint ended = descent.Advance(); descent.Release(ref ended, out GlobalSearch search);)
        {
            estimator.Recall(search.Fit);
            RecordDescent(search);
            Descend(search);
        }
    }

    /// <summary>Goes on with a search, if it has a start left that may beat its fit.</summary>
    private void Descend(GlobalSearch search)
    {
        CurveFit fit = search.Fit;
        double toBeat = fit.Deviance - Fitter.Margin(fit.Sample, fit.Deviance);
        if (search.Descents++ < Fitter.MostDescents && search.Starts.TakeNext(toBeat))
        {
            ref readonly Start next = ref search.Starts.Taken;
            nodes?.GetPositions(next.Node, next.Offset, position);
            descent.Submit(search, position);
            return;
        }

        fitter.Resume(fit.Values, fit.Deviance);
        fitter.RunnerUp = double.MinNative(search.RunnerUp, search.Starts.LeastLowerBound);
        if (!estimator.Complete(fit))
        {
            Refit(search);
        }
    }

    /// <summary>As <see cref="Fitter.Refit"/>. Deviances under the earlier nuisance parameters are dropped.</summary>
    private void Refit(GlobalSearch search)
    {
        FitSpace space = fitter.Space;
        for (int a = 0; a < position.Length; a++)
        {
            position[a] = space.Axes[a].Position(fitter.Values[space.Searched[a]]);
        }

        search.Fit.Keep(fitter.Values, double.PositiveInfinity);
        search.IsRefit = true;
        search.LeastDeviance = double.PositiveInfinity;
        search.Starts.Clear();
        descent.Submit(search, position);
    }

    private void RecordDescent(GlobalSearch search)
    {
        CurveFit fit = search.Fit;
        if (double.IsPositiveInfinity(fit.Deviance) && !double.IsNaN(search.Deviance))
        {
            fit.Keep(search.Minimum, search.Deviance);
            return;
        }

        fitter.Resume(fit.Values, fit.Deviance);
        fitter.RunnerUp = search.RunnerUp;
        if (search.IsRefit)
        {
            fitter.Refit(fit.Sample);
        }
        else if (double.IsNaN(search.Deviance))
        {
            nodes?.Get(search.Starts.Taken.Node, search.Starts.Taken.Offset, start);
            fitter.Challenge(fit.Sample, start);
        }
        else
        {
            fitter.KeepIfBetter(fit.Sample, search.Minimum, search.Deviance);
        }

        fit.Keep(fitter.Values, fitter.Deviance);
        search.RunnerUp = fitter.RunnerUp;
    }
}
