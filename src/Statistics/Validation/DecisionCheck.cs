namespace DoseGrain.Statistics;

/// <summary>The checks of a scenario's decision rules.</summary>
internal static class DecisionCheck
{
    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    public static void Run(Scenario scenario, DecisionSettings rules, List<string> warnings)
    {
        Require.Under("decision", () => CheckNumbers(rules));
        if (rules.Drop is not null)
        {
            CheckDrop(scenario);
        }

        if (scenario.Stages.Count < 2 && (rules.Drop is not null || rules.Early.Count > 0))
        {
            warnings.Add("The study has no interim, so decision.early and decision.drop never apply.");
        }

        if (scenario is { Test: not null, Stages.Count: > 1 } && rules.Early.Contains(DecisionOutcome.Go))
        {
            warnings.Add(
                "A trial that ends with an early go has no test. The simulated power counts it as no rejection, and "
                + "the planned power leaves out the interim. Judge the design by its chance of a go.");
        }

        if (scenario is { ClosesArms: true, Prior.Control: not null, Response: NormalResponse }
            && scenario.Test?.Method == TestMethod.Calibrated)
        {
            warnings.Add(
                "The history has a say in which arms close, so the test is calibrated only for a control at the "
                + "planned mean. Simulate its type I error with simulation.controlShift, or set test.method to "
                + "combination, which holds its level at any mean.");
        }

        if (scenario.Response is not (NormalResponse or BinaryResponse { Link: Link.Identity })
            && scenario.Model.Mean(scenario.Doses.Control) is var control
            && new CandidateEffects(scenario).Means.Max(means => means.Max(mean => Math.Abs(mean - control))) is var top
            && rules.Target < top / 3)
        {
            warnings.Add(
                Invariant($"The decision's effects are on the link's scale, where the candidates reach {top:G3} and ")
                + Invariant($"the target is only {rules.Target}. If that is a difference of rates, convert it."));
        }
    }

    private static void CheckNumbers(DecisionSettings rules)
    {
        Require.Ordinary("minimum", rules.Minimum);
        Require.Ordinary("target", rules.Target);
        Require.That(
            rules.Target > 0,
            "target",
            Invariant($"The target {rules.Target} is no benefit."),
            "Give effects as positive numbers in the direction of benefit, even where a lower response is better.");
        Require.That(
            rules.Minimum <= rules.Target,
            "minimum",
            Invariant($"The minimum {rules.Minimum} lies above the target {rules.Target}."),
            "Give the least effect worth having as the minimum, and the effect hoped for as the target.");
        CheckProbability("stop", rules.Stop);
        CheckProbability("go", rules.Go);
        if (rules.Dose is { } dose)
        {
            Require.Ordinary("dose.effect", dose.Effect);
            CheckProbability("dose.probability", dose.Probability);
        }

        if (rules.Drop is { } drop)
        {
            Require.Ordinary("drop.effect", drop.Effect);
            CheckProbability("drop.below", drop.Below);
        }

        Require.That(
            !rules.Early.Contains(DecisionOutcome.Consider),
            "early",
            "The outcome consider cannot end a trial.",
            "List stop, go or both.");
    }

    private static void CheckProbability(string key, double probability) => Require.That(
        probability is > 0 and < 1,
        key,
        Invariant($"With the probability {probability}, the rule would apply to every trial or to none."),
        "Give a fraction between 0 and 1, such as 0.8 for 80%.");

    private static void CheckDrop(Scenario scenario)
    {
        Require.That(
            scenario.Stages.Count > 0 && scenario.Stages.All(stage => stage.Doses is not null),
            "decision.drop",
            "The open arms keep their ratios when others close, and a stage that is chosen from the data has none.",
            scenario.Arms.Count > 0
                ? "Remove adapt from the stages, or remove decision.drop."
                : "Give the study stages that all have their doses, or remove decision.drop.");
        Require.That(
            scenario.Stages.Skip(1).All(stage => stage.Doses!.All(scenario.Doses.Levels!.Contains)
                && StageSchedule.FixedPoints(stage.Doses!, stage.Weights, "weights", scenario.Doses).Doses[0]
                    == scenario.Doses.Control),
            "decision.drop",
            "A stage after an interim lacks the control, or has a dose that is none of the study's levels.",
            "Give every later stage the control, and only the study's levels.");
    }
}
