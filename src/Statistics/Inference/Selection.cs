namespace DoseGrain.Statistics;

/// <summary>Chooses among a trial's fitted candidates, each weighted by its prior weight times exp(−AIC / 2).</summary>
/// <param name="estimators">By candidate.</param>
internal sealed class Selection(IReadOnlyList<Candidate> candidates, Estimator[] estimators)
{
    /// <summary>Log weights that differ by less than this are tied, as those of one fitted curve are.</summary>
    private const double Tie = 1e-7;

    private readonly double[] logPriors = [.. candidates.Select(candidate => Math.Log(candidate.Weight))];
    private readonly VariableProjection[] statedShapes =
        [.. estimators.Select(one => new VariableProjection(one.Space, one.Family, Fitter.UsualTolerance))];

    /// <summary>Sets the fit's weights, and selects the candidate of greatest weight.</summary>
    /// <param name="significantIn">A test's outcome, if only the candidates that it finds significant count.</param>
    public void ChooseByAic(TrialFit fit, TestOutcome? significantIn = null)
    {
        double[] weights = fit.Weights;
        fit.Selected = -1;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = LogWeight(fit, i, significantIn);
            bool usable = double.IsFinite(weights[i]);
            fit.Selected = usable && (fit.Selected < 0 || Beats(fit, i, fit.Selected)) ? i : fit.Selected;
        }

        double best = fit.Selected < 0 ? 0 : weights[fit.Selected];
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            total += weights[i] = Math.Exp(weights[i] - best);
        }

        for (int i = 0; i < weights.Length && total > 0; i++)
        {
            weights[i] /= total;
        }
    }

    /// <summary>Chooses again after the final test, where the study selects by the candidates' contrasts.</summary>
    public void ChooseByTest(TrialFit fit, FitSettings settings, TestOutcome test)
    {
        TestOutcome? significantIn = settings.Among == SelectionPool.Significant && test.Rejected ? test : null;
        ChooseByAic(fit, significantIn);
        if (fit.Selected < 0)
        {
            ChooseByAic(fit, significantIn = null);
        }

        for (int i = 0; settings.Select == SelectionRule.MaxT && fit.Selected >= 0 && i < logPriors.Length; i++)
        {
            (double own, double best) = (test.Strengths[i], test.Strengths[fit.Selected]);
            bool stronger = own > best || (double.IsNaN(best) && !double.IsNaN(own));
            fit.Selected = stronger && double.IsFinite(LogWeight(fit, i, significantIn)) ? i : fit.Selected;
        }
    }

    /// <returns>−∞ for a candidate that has no AIC, or that is not significant where it must be.</returns>
    private double LogWeight(TrialFit fit, int candidate, TestOutcome? significantIn) =>
        significantIn?.Significant[candidate] != false
        && logPriors[candidate] - (0.5 * fit.Candidates[candidate].Aic) is var score && double.IsFinite(score)
            ? score
            : double.NegativeInfinity;

    /// <summary>
    /// Candidates of one type refit to the same curve. Then the one whose stated shape fits best wins.
    /// </summary>
    private bool Beats(TrialFit fit, int one, int other) => Math.Abs(fit.Weights[one] - fit.Weights[other]) > Tie
        ? fit.Weights[one] > fit.Weights[other]
        : DevianceOfStatedShape(fit, one) < DevianceOfStatedShape(fit, other);

    private double DevianceOfStatedShape(TrialFit fit, int candidate)
    {
        VariableProjection profile = statedShapes[candidate];
        _ = fit.Candidates[candidate].Family();
        profile.Predictor.Set(candidates[candidate].Model.Values);
        profile.Restart(fit.Candidates[candidate].Sample);
        return profile.Evaluate(fit.Candidates[candidate].Sample);
    }
}
