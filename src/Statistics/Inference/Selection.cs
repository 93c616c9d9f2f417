namespace DoseGrain.Statistics;

/// <summary>Candidate curves refitted to a trial, each weighted by its prior weight times exp(−AIC / 2).</summary>
internal sealed class Selection
{
    private readonly Candidate[] candidates;
    private readonly VariableProjection[] ownShapes;

    /// <param name="estimatorOf">Gives equal models the same estimator.</param>
    public Selection(Robustness robust, Func<Model, Estimator> estimatorOf)
    {
        candidates = [.. robust.Candidates];
        Names = robust.CandidateNames;
        Estimators = [.. candidates.Select(candidate => estimatorOf(candidate.Model))];
        ownShapes = [.. Estimators.Select(e => new VariableProjection(e.Fitter.Space, e.Family, Fitter.Statistical))];
        Weights = new double[candidates.Length];
    }

    public string[] Names { get; }

    public Estimator[] Estimators { get; }

    /// <summary>They sum to 1, or are all 0 where no candidate could be fitted.</summary>
    public double[] Weights { get; }

    /// <summary>The candidate of greatest weight, or −1.</summary>
    public int Selected { get; private set; }

    /// <summary>Weighs the estimators' last fits.</summary>
    public void Update()
    {
        Selected = -1;
        for (int i = 0; i < candidates.Length; i++)
        {
            double score = Math.Log(candidates[i].Weight) - (0.5 * Estimators[i].Aic);
            bool usable = Estimators[i].Status != FitStatus.Failed && double.IsFinite(score);
            Weights[i] = usable ? score : double.NegativeInfinity;
            Selected = usable && (Selected < 0 || Beats(i, Selected)) ? i : Selected;
        }

        double best = Selected < 0 ? 0 : Weights[Selected];
        double total = 0;
        for (int i = 0; i < Weights.Length; i++)
        {
            total += Weights[i] = Math.Exp(Weights[i] - best);
        }

        for (int i = 0; i < Weights.Length && total > 0; i++)
        {
            Weights[i] /= total;
        }
    }

    /// <summary>
    /// Candidates of one type refit to the same curve. Then the one whose stated shape fits best wins.
    /// </summary>
    private bool Beats(int one, int other) => Math.Abs(Weights[one] - Weights[other]) > 1e-7
        ? Weights[one] > Weights[other]
        : OwnDeviance(one) < OwnDeviance(other);

    private double OwnDeviance(int candidate)
    {
        VariableProjection profile = ownShapes[candidate];
        profile.Predictor.Set(candidates[candidate].Model.Values);
        profile.Restart(Estimators[candidate].Sample);
        return profile.Evaluate(Estimators[candidate].Sample);
    }
}
