namespace DoseGrain.Statistics;

/// <summary>A trial's posterior and decision in full, for a real trial or a replay.</summary>
/// <param name="Posterior">Null where the estimates have no covariance.</param>
/// <param name="Decision">Null without a posterior, or where the study has no decision.</param>
internal sealed record PosteriorReport(
    PosteriorResult? Posterior,
    DecisionResult? Decision,
    IReadOnlyList<string> Warnings)
{
    /// <summary>A control whose two-sided predictive probability is below this conflicts with the history.</summary>
    private const double ConflictLevel = 0.05;

    /// <param name="closed">The doses that interims have closed.</param>
    public static PosteriorReport Of(Scenario scenario, Decider decider, AnalysedData data, DoseSet closed)
    {
        RequireOwnLevel(scenario, data);
        if (!decider.Update(data))
        {
            const string Missing = "There is no posterior, and so no decision: that needs estimates with standard "
                + "errors, and for normal outcomes some scatter within the arms.";
            return new PosteriorReport(null, null, [Missing]);
        }

        DecisionResult? decision = scenario.Decision is { } rules ? Decide(decider, rules, closed) : null;
        PosteriorResult posterior = Describe(scenario, decider.Posterior);
        return new PosteriorReport(posterior, decision, [.. Remarks(scenario, decider.Posterior, posterior.History)]);
    }

    /// <summary>Differences from a reference arm have no level that the history could be compared with.</summary>
    private static void RequireOwnLevel(Scenario scenario, AnalysedData data) => Require.That(
        scenario.Prior?.Control is null
            || data.Groups.Supplied.All(set => set.Covariance.Select((row, i) => row[i]).All(variance => variance > 0)),
        "prior.control",
        "The estimates are differences from one arm, so the control has no mean to set beside the history's.",
        "Give each arm's own mean, or remove prior.control.");

    private static DecisionResult Decide(Decider decider, DecisionSettings rules, DoseSet closed)
    {
        Posterior posterior = decider.Posterior;
        double aboveTarget = posterior.Exceeds(posterior.Largest, rules.Target);
        double aboveMinimum = posterior.Exceeds(posterior.Largest, rules.Minimum);
        DecisionOutcome outcome = decider.Outcome();
        TrialArm? dose = decider.Dose() is > 0 and int row ? decider.Doses.ArmAt(row) : null;
        TrialArm[] dropped = [.. decider.Doses.ByDose.Where(closed.Has).Select(decider.Doses.ArmAt)];
        return new DecisionResult(outcome, aboveMinimum, aboveTarget)
        {
            Dose = dose?.Dose,
            Arm = dose?.Name,
            Dropped = [.. dropped.Select(arm => arm.Dose!.Value)],
            DroppedArms = [.. dropped.Select(arm => arm.Name)],
        };
    }

    private static PosteriorResult Describe(Scenario scenario, Posterior posterior)
    {
        double level = scenario.Fit.Level;
        PosteriorArm ArmOf(TrialArm arm)
        {
            int row = posterior.Prior.Doses.RowOf(arm.Key);
            double none = row == 0 ? 0 : double.NaN;
            PosteriorEffect effect = row > 0 ? posterior.Describe(row, level) : new(none, none, none, none);
            double? Above(double? value) => row > 0 && value is { } stated ? posterior.Exceeds(row, stated) : null;
            return new PosteriorArm(arm.Name, arm.Dose, effect.Mean, effect.Sd, effect.Lower, effect.Upper)
            {
                Regimen = arm.Regimen,
                AboveDoseEffect = Above(scenario.Decision?.Dose?.Effect),
                AboveDropEffect = Above(scenario.Decision?.Drop?.Effect),
            };
        }

        PosteriorArm[] arms = [.. posterior.Prior.Doses.Listed.Select(ArmOf)];
        PosteriorEffect largest = posterior.Describe(posterior.Largest, level);
        var candidates = new OrderedDictionary<string, double>(
            scenario.TestCandidateNames.Select((name, k) => KeyValuePair.Create(name, posterior.ProbabilityOf(k))));
        return new PosteriorResult(candidates, arms, largest, level) { History = CheckHistory(posterior) };
    }

    private static HistoryCheck? CheckHistory(Posterior posterior)
    {
        if (posterior.Prior.Control is not { } history)
        {
            return null;
        }

        (double observed, double variance) = posterior.Control;
        double p = double.IsNaN(observed) ? double.NaN : history.TailOf(observed, variance);
        double weight = history.Robust > 0 ? Math.Max(1 - posterior.WeightOf(history.Parts.Length - 1), 0) : 1;
        return new HistoryCheck(observed, Math.Sqrt(variance), history.Mean, p, p < ConflictLevel, weight);
    }

    private static IEnumerable<string> Remarks(Scenario scenario, Posterior posterior, HistoryCheck? history)
    {
        if (history is { Conflict: true })
        {
            string scale = scenario.Response is NormalResponse ? "" : " on the link's scale";
            bool flatters = posterior.Prior.Direction * (history.Observed - history.Expected) > 0;
            yield return "The control conflicts with the history: "
                + Invariant($"its mean{scale} is {history.Observed:G3}, ")
                + Invariant($"where the earlier trials predict {history.Expected:G3} (p = {history.P:G2}). ")
                + $"Borrowing makes the doses look {(flatters ? "better" : "worse")} than this trial alone does. "
                + (posterior.Prior.Control!.Robust > 0
                    ? Invariant($"The history keeps {100 * history.Weight:0}% of the weight. ")
                    : "The prior has no vague part (prior.control.robust) that could take over. ")
                + "Compare the result without prior.control.";
        }

        if (history is not null && scenario.Fit.AllCovariates.Count > 0)
        {
            yield return "The history is compared with the control's mean at this trial's mean covariates. "
                + "The earlier trials' patients should be like these.";
        }

        if (!posterior.IsAccurate)
        {
            yield return "The posterior of the shape is so narrow that its probabilities may be off by more than "
                + "0.001. Fix a shape parameter with prior.shapeSd, or share it between regimens with fit.shared.";
        }
    }
}
