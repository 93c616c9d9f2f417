namespace DoseGrain.Statistics;

/// <summary>
/// Ends a trial whose posterior already says stop or go, if the study lists that outcome as an early one. An early go
/// is a decision and no rejection: the trial then has no test. Without early outcomes, it only reports the posterior.
/// </summary>
internal sealed class EarlyDecision(Scenario scenario) : LookRule
{
    private readonly DecisionOutcome[] early = [.. scenario.Decision?.Early ?? []];

    private Decider Decider => field ??= new Decider(scenario);

    public static LookRuleKind Kind { get; } = new(MayStop: true, (scenario, _, _) => new EarlyDecision(scenario));

    public override void Apply(ReadOnlySpan<Trial> batch, NextStage next)
    {
        for (int t = 0; early.Length > 0 && t < batch.Length; t++)
        {
            next.Cancellation.ThrowIfCancellationRequested();
            Decision decision = batch[t].Decision;
            if (!decision.NoDoseLeft && Decider.Update(batch[t].Analysed))
            {
                Conclusion conclusion = Decider.Conclude();
                batch[t].Diagnostics |= Decider.Diagnose();

                // A stop for futility comes first, so a go cannot overrule it.
                bool isOverruled = decision.Stop && conclusion.Outcome == DecisionOutcome.Go;
                decision.Early = Array.IndexOf(early, conclusion.Outcome) >= 0 && !isOverruled ? conclusion : null;
                decision.Stop |= decision.Early is not null;
            }
        }
    }

    public override LookFindings Describe(Trial trial, NextStage next, LookFindings findings)
    {
        Decision decision = trial.Decision;
        var report = PosteriorReport.Of(scenario, Decider, trial.Analysed, decision.GivenUp);
        return findings with
        {
            Posterior = report with
            {
                Decision = report.Decision is not { } own ? null : own with
                {
                    Outcome = decision.NoDoseLeft ? DecisionOutcome.Stop : decision.Early?.Outcome ?? own.Outcome,
                    EndsTrial = decision.NoDoseLeft || decision.Early is not null,
                    NoDoseLeft = scenario.ClosesArms ? decision.NoDoseLeft : null,
                },
                Warnings =
                [
                    .. report.Warnings,
                    .. Remarks(trial, next),
                    .. report.Posterior is null ? [] : DoubtfulClosures(decision.GivenUp),
                ],
            },
        };
    }

    /// <summary>A closed dose is told from a stage's patients, and a small stage can lack a dose by chance.</summary>
    private IEnumerable<string> DoubtfulClosures(DoseSet closed) =>
        from row in Decider.Doses.ByDose
        where closed.Has(row) && !Decider.Closes(row)
        select $"The arm {Decider.Doses.ArmAt(row).Name} counts as closed by an earlier interim, since a stage gave it "
            + "at most a quarter of its planned patients. The data so far would not close it. If no interim closed "
            + "it, keep it open: the stage shown leaves it out.";

    private IEnumerable<string> Remarks(Trial trial, NextStage next)
    {
        if (trial.Decision.NoDoseLeft)
        {
            yield return "The rule would close every dose, so the trial stops. The stage shown is for going on all "
                + "the same, and keeps the arms that were open.";
        }
        else if (trial.Decision.Early is { Outcome: var outcome })
        {
            yield return $"The decision is an early {(outcome == DecisionOutcome.Go ? "go" : "stop")}, which ends the "
                + "trial. The stage shown is for going on all the same."
                + (scenario.Test is null ? "" : " A trial that ends here has no test.");
        }

        if (scenario.ClosesArms && next.Index > 1 && trial.Data.Count == 0)
        {
            yield return "The data have no stage column, so they do not show which arms an earlier interim closed. "
                + "Those must stay closed. Name the column with --stage-column.";
        }
    }
}
