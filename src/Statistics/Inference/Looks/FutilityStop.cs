namespace DoseGrain.Statistics;

/// <summary>
/// Stops a trial whose final test has too little chance to reject. Without a futility rule in the study, it only
/// reports those chances.
/// </summary>
internal sealed class FutilityStop : LookRule
{
    private readonly bool hasRule;
    private readonly Protocol protocol;
    private readonly Analyst analyst;
    private readonly Futility futility;
    private readonly JointFinalEstimates? joint;
    private readonly bool apart;
    private readonly PosteriorDoses? closable;
    private readonly DesignMeasure shares = new();
    private readonly DesignMeasure final = new();

    private FutilityStop(Scenario scenario, Protocol protocol, Analyst analyst)
    {
        (this.protocol, this.analyst) = (protocol, analyst);
        var test = TestPlan.Of(scenario);
        hasRule = test.Settings.Futility is not null;
        apart = scenario.AdjustsStages;
        closable = protocol.ClosesArms ? new PosteriorDoses(scenario, []) : null;
        joint = apart || analyst.FirstStage.KnowsPatientVariance ? new JointFinalEstimates(test) : null;
        futility = new Futility(test, joint ?? new FinalEstimates(test));
    }

    public static LookRuleKind Kind { get; } =
        new(MayStop: true, (scenario, protocol, analyst) => new FutilityStop(scenario, protocol, analyst));

    public override void Apply(ReadOnlySpan<Trial> batch, NextStage next)
    {
        for (int t = 0; hasRule && t < batch.Length; t++)
        {
            batch[t].Decision.Stop |= Project(batch[t], next.Index) && futility.Stops();
        }
    }

    public override LookFindings Describe(Trial trial, NextStage next, LookFindings findings)
    {
        _ = Project(trial, next.Index);
        return findings with
        {
            Futility = new FutilityResult(
                futility.Power(FutilityPower.Predictive),
                futility.Power(FutilityPower.ConditionalObserved),
                futility.Power(FutilityPower.ConditionalPlanned),
                futility.Stops()),
        };
    }

    /// <summary>
    /// Gives the futility calculation the estimates so far and the patients expected by the trial's end. A stage that a
    /// later look will choose is assumed to have the shares of the stage just chosen. Closed doses stay closed.
    /// </summary>
    private bool Project(Trial trial, int stage)
    {
        DesignMeasure chosen = trial.Decision.Patients;
        trial.Data.CopyEnrolled(final, 1, apart).AddStage(chosen, 1, apart);
        for (int later = stage + 1; later < protocol.Stages.Length; later++)
        {
            PlannedStage planned = protocol.Stages[later];
            bool alike = protocol.IsChosenAtLook(later) && protocol.IsChosenAtLook(stage);
            shares.CopyFrom(alike ? chosen : planned.Patients);
            closable?.Remove(trial.Decision.Closed, shares);
            if (protocol.SizeOf(later, (int)Math.Round(final.Total)) is > 0 and int size)
            {
                final.AddStage(shares, size / shares.Total, apart);
            }
        }

        if (joint is not null)
        {
            trial.Data.CopyObserved(joint.Observed);
        }

        ArmEstimates estimates = trial.Analysed.Estimates;
        return futility.Update(estimates, final, final.Count > estimates.Count ? analyst.CurveOf(trial.Fit) : null);
    }
}
