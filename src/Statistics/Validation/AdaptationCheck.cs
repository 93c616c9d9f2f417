namespace DoseGrain.Statistics;

/// <summary>The checks of how a scenario tests and selects once it has adapted.</summary>
internal static class AdaptationCheck
{
    public const string PooledWarning = "The pooled test ignores the adaptation, and may exceed its level. "
        + "Simulate its type I error under a flat truth, or set test.method to calibrated or combination.";

    /// <summary>
    /// A combination test of counts gets a warning if a stage has fewer patients. At a level of 2.5%, stages of 48 and
    /// 72 patients gave a type I error of up to 3.1%, and stages four times as large gave 2.7%.
    /// </summary>
    private const int SmallStage = 150;

    /// <summary>
    /// This many null trials beyond the critical value leave a relative error of 10% in the type I error.
    /// </summary>
    private const double FewNullRejections = 100;

    public static void Run(Scenario scenario, List<string> warnings)
    {
        CheckSelection(scenario);
        Require.That(
            scenario.Test is null || !CertainControl.IsCertain(scenario),
            "test",
            "A formula makes the response at dose 0 certain, so no contrast can weigh the control group.",
            "Start the doses above 0, or shift the dose, as in log(x + 1).");
        if (scenario.Test is not { } test)
        {
            return;
        }

        string method = FinalTest.MethodOf(scenario, scenario.AllocationFollowsData);
        if (method == TestMethodNames.Calibrated)
        {
            CheckCalibration(scenario, test);
            warnings.AddRange(CalibrationWarnings(scenario));
        }
        else if (method == TestMethodNames.Pooled)
        {
            warnings.Add(PooledWarning);
        }
        else if (method == TestMethodNames.Combination && scenario.Response.Terms.Values == OutcomeValues.Count
            && new StageSchedule(scenario).Patients?.Min() < SmallStage)
        {
            warnings.Add(
                "For counts each stage's test is a large-sample one, so with stages this small the combination may "
                + "exceed its level. Simulate its type I error under a flat truth, or set test.method to calibrated.");
        }
    }

    public static IEnumerable<string> CalibrationWarnings(Scenario scenario)
    {
        long trials = NullScale.TrialsOf(scenario.Test!);
        double beyond = trials * scenario.Test!.Alpha;
        if (beyond < FewNullRejections)
        {
            yield return Invariant($"Only about {beyond:0} of the {trials} null trials lie beyond the critical value, ")
                + Invariant($"so the type I error has a Monte Carlo error of {1 / Math.Sqrt(beyond):P0} of its level. ")
                + Invariant($"Give test.trials of {FewNullRejections / scenario.Test.Alpha:0} or more.");
        }

        if (scenario.Response.CreateOutcomes(1).IsLocationScale && !RuleInvariance.ToShift(scenario))
        {
            yield return "A curve that the interims fit has no free intercept, so the test is calibrated only for a "
                + "flat curve at the planned mean of the lowest dose. test.method: combination holds its level at any.";
        }

        if (scenario.Adapts && scenario.Criterion.Goals().Any(goal => goal.Criterion is MatchCriterion))
        {
            yield return "The interims follow the comparator's outcomes, so the test is calibrated only for the "
                + "comparator's planned effect. At another effect it may exceed its level. Simulate that with "
                + "simulation.truth.means, or set test.method to combination.";
        }
    }

    private static void CheckCalibration(Scenario scenario, TestSettings test)
    {
        Require.That(
            scenario.Model.Components.Count == 1,
            "test.method",
            "With several responses the rule also follows the untested ones, so no null trials can calibrate it.",
            "Use combination.");
        Require.That(
            NullScale.TrialsOf(test) * test.Alpha >= 1,
            "test.alpha",
            "The usual number of null trials cannot give a p-value as small as this.",
            "Give test.trials, or use test.method: combination.");
    }

    private static void CheckSelection(Scenario scenario)
    {
        FitSettings fit = scenario.Fit;
        foreach ((int index, Candidate candidate) in scenario.Candidates.Index())
        {
            Require.That(
                Targets.GoalsOf(scenario.Criterion)
                    .All(goal => goal.Criterion.Suits(candidate.Model, scenario.Response, scenario.Doses)),
                Invariant($"candidates.{index}.model"),
                "The criterion's target has no meaning for this curve, which the final analysis may select.",
                "Use a target that every candidate has, such as a dose within the range.");
        }

        Require.That(
            !fit.NeedsTest || scenario.Test is not null,
            fit.Select == SelectionRule.MaxT ? "fit.select" : "fit.among",
            "It goes by the candidates' contrasts, and the study has no test.",
            "Add test: {}, or remove the key.");
        Require.That(
            !fit.NeedsTest || scenario.Test?.OwnContrasts is null,
            fit.Select == SelectionRule.MaxT ? "fit.select" : "fit.among",
            "It goes by the candidates' contrasts, and the test has the team's own in their place.",
            "Remove the key.");
        bool needsParameters = Targets.GoalsOf(scenario.Criterion)
            .Any(goal => goal.Criterion is CCriterion or EdpCriterion { Of: EdpBasis.Asymptote });
        Require.That(
            fit.Select != SelectionRule.Average || scenario.AnalysisCandidates.Count == 0 || !needsParameters,
            "fit.select",
            "An averaged curve has no parameters and no asymptote, which the criterion's target is defined by.",
            "Use aic, or a target within the dose range.");
    }
}
