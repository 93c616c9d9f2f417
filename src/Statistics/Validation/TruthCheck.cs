namespace DoseGrain.Statistics;

/// <summary>The checks of a scenario's stated truth. Keys are relative to the simulation.</summary>
internal static class TruthCheck
{
    /// <summary>Beyond this, nearly all of a lognormal variance comes from patients whom no trial ever sees.</summary>
    private const double GreatestSigma = 3;

    public static void Run(Scenario scenario, Simulation simulation)
    {
        CheckCurve(scenario, simulation);
        if (simulation.DropoutByDose is { } shares)
        {
            Require.That(simulation.Dropout == 0, "dropout", "It is given for all and by arm.", "Keep only one.");
            CheckByArm(scenario, "dropout", shares);
        }

        if (simulation.SdByArm is { } sds)
        {
            RequireOneNormal(scenario, "response.sdByArm");
            CheckByArm(scenario, "response.sdByArm", sds);
            sds.Index().ToList().ForEach(sd => Require.Positive(Invariant($"response.sdByArm.{sd.Index}"), sd.Item));
        }

        CheckErrors(scenario, simulation.Errors);
        CheckDrift(scenario, simulation.Drift);
    }

    /// <summary>A list must have one number for each arm, or for each dose level.</summary>
    public static void CheckByArm(Scenario scenario, string key, IReadOnlyList<double> list)
    {
        Require.That(
            scenario.Doses.Levels is not null,
            key,
            "A list goes by dose level, and the study's doses are an interval.",
            "Give the doses levels or a step, or remove the list.");
        bool hasArms = scenario.Arms.Count > 0;
        int count = hasArms ? scenario.Arms.Count : scenario.Doses.Levels.Count;
        Require.OneEach(key, list.Count, count, hasArms ? "arm, in the order of arms" : "dose level");
        list.Index().ToList().ForEach(number => Require.Ordinary(Invariant($"{key}.{number.Index}"), number.Item));
    }

    private static void CheckCurve(Scenario scenario, Simulation simulation)
    {
        object?[] forms = [simulation.Truth, simulation.TruthName, simulation.TruthMeans];
        Require.That(forms.Count(form => form is not null) <= 1, "truth", "It is given twice.", "Keep only one.");
        bool isCandidate = scenario.TestCandidateNames.Contains(simulation.TruthName);
        Require.That(
            simulation.TruthName is null or Simulation.Flat or Simulation.FromPrior || isCandidate,
            "truth",
            $"There is no candidate '{simulation.TruthName}'.",
            $"Use one of {string.Join(", ", scenario.DefaultTruths)}, or give a model.");
        Require.That(
            scenario.Model.Components.Count == 1 || isCandidate || forms[1..].All(form => form is null),
            "truth",
            "A flat truth, a prior and a list of means are of one response, and the model has several.",
            "Give a whole model.");
        if (simulation.TruthMeans is { } means)
        {
            CheckByArm(scenario, "truth.means", means);
            OutcomeModel outcomes = scenario.CreateOutcomes();
            Require.Under("truth.means", () => means.ToList().ForEach(outcomes.CheckCurve));
            Require.That(
                means.All(mean => outcomes.IsPossible(outcomes.Family.Expected(Lanes.Of(mean))[0])),
                "truth.means",
                "Some mean is not one that these outcomes can have.",
                outcomes.MeanRemedy);
        }
    }

    private static void RequireOneNormal(Scenario scenario, string key) => Require.That(
        scenario is { Response: NormalResponse, Model.Components.Count: 1 },
        key,
        "This is for one continuous response. The scatter of binary outcomes and counts follows from their means.",
        "Remove the key.");

    private static void CheckErrors(Scenario scenario, ErrorDistribution? errors)
    {
        if (errors is not null)
        {
            RequireOneNormal(scenario, "response.errors");
        }

        Require.That(
            errors is not StudentErrors { Df: not (> 2 and < double.PositiveInfinity) },
            "response.errors.df",
            "With 2 degrees of freedom or fewer, the errors have no standard deviation.",
            "Give a finite number above 2, such as 4.");
        Require.That(
            errors is not LognormalErrors { Sigma: not (>= -GreatestSigma and <= GreatestSigma) },
            "response.errors.sigma",
            Invariant($"The standard deviation of the logarithm is not from {-GreatestSigma} to {GreatestSigma}."),
            "Give 0.5 for a moderate skew to the right, or 1 for a strong one.");
    }

    private static void CheckDrift(Scenario scenario, Drift? drift)
    {
        if (drift is null)
        {
            return;
        }

        Require.That(
            scenario.Model.Components.Count == 1,
            "drift",
            "A drift is in the units of one response, and the model has several.",
            "Remove the key.");
        Require.Ordinary("drift.overEnrolment", drift.OverEnrolment);
        if (drift.ByStage is { } shifts)
        {
            Require.OneEach("drift.byStage", shifts.Count, Math.Max(scenario.Stages.Count, 1), "stage");
            shifts.Index().ToList().ForEach(one => Require.Ordinary(Invariant($"drift.byStage.{one.Index}"), one.Item));
        }
    }
}
