namespace DoseGrain.Statistics;

/// <summary>
/// The first part of <see cref="Fitter.Fit"/> for a batch of trials: each one's grid search, and then rounds in which
/// all that still have a promising start descend from it together.
/// </summary>
/// <param name="fitter">Weighs the minima, and takes over the descents that the lanes give up.</param>
internal sealed class BatchFitter(Fitter fitter, Family family, double tolerance)
{
    private readonly FitSpace space = fitter.Space;
    private readonly BatchDescent descent = new(fitter.Space, family, tolerance);
    private readonly double[] position = new double[fitter.Space.Searched.Length];
    private readonly double[] start = [.. fitter.Space.Model.Values];
    private GlobalSearch[] open = [];
    private int count;

    private Nodes? Nodes => position.Length > 0 ? fitter.Cover.GridSearch.Nodes : null;

    /// <summary>Takes a fit whose sample is ready. It has its values once <see cref="Finish"/> returns.</summary>
    public void Submit(CurveFit fit)
    {
        GlobalSearch search = fit.Search;
        fit.Keep(space.Model.Values, double.PositiveInfinity, []);
        if (position.Length > 0)
        {
            fitter.Cover.Find(fit.Sample, search.Starts);
        }
        else
        {
            search.Starts.Clear();
            search.Starts.Add(default);
        }

        LaneArray.Reserve(ref open, count + 1);
        Descend(search);
    }

    public void Finish()
    {
        for (int round = 1; count > 0; round++)
        {
            descent.Finish();
            int ended = count;
            count = 0;
            for (int i = 0; i < ended; i++)
            {
                Weigh(open[i]);
                if (round < Fitter.MostDescents)
                {
                    Descend(open[i]);
                }
            }
        }
    }

    /// <summary>Keeps a search open, if it has a start left that may beat its fit.</summary>
    private void Descend(GlobalSearch search)
    {
        CurveFit fit = search.Fit;
        if (search.Starts.TakeNext(fit.Deviance - Fitter.Margin(fit.Sample, fit.Deviance), out Start next))
        {
            search.Start = next;
            open[count++] = search;
            Nodes?.GetPositions(next.Node, next.Offset, position);
            descent.Submit(search, position);
        }
    }

    private void Weigh(GlobalSearch search)
    {
        CurveFit fit = search.Fit;
        if (double.IsPositiveInfinity(fit.Deviance) && !double.IsNaN(search.Deviance))
        {
            fit.Keep(search.Minimum, search.Deviance, []);
            return;
        }

        fitter.Resume(fit.Values, fit.Deviance);
        if (double.IsNaN(search.Deviance))
        {
            Nodes?.Get(search.Start.Node, search.Start.Offset, start);
            fitter.Challenge(fit.Sample, start);
        }
        else
        {
            fitter.Weigh(fit.Sample, search.Minimum, search.Deviance);
        }

        fit.Keep(fitter.Values, fitter.Deviance, []);
    }
}
