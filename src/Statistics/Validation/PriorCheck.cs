namespace DoseGrain.Statistics;

/// <summary>The checks of a scenario that has a posterior: its curves, its prior and its decision.</summary>
internal static class PriorCheck
{
    /// <summary>The least share of a shape parameter's prior that must lie within its bounds.</summary>
    private const double LeastMass = 1e-6;

    /// <summary>With a greater SD of its logarithm, a parameter without bounds would overflow.</summary>
    private const double GreatestShapeSd = 10;

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    public static void Run(Scenario scenario, List<string> warnings)
    {
        if (scenario.Simulation is { ControlShift: not 0 and double shift })
        {
            const string Key = "simulation.controlShift";
            Require.Ordinary(Key, shift);
            Require.That(
                scenario.Model.Components.Count == 1,
                Key,
                "A shift is in the units of one response, and the model has several.",
                "Remove the key.");
        }

        if (!scenario.HasPosterior)
        {
            return;
        }

        CheckStudy(scenario);
        PriorSettings settings = scenario.Prior ?? new PriorSettings();
        Require.Under("prior", () => CheckNumbers(settings));
        if (settings.Control is { } history)
        {
            Require.Under("prior.control", () => HistoricalControlCheck.Run(scenario, history, warnings));
        }

        CheckShapes(scenario, settings, new CurvePrior(scenario));
        if (scenario.Decision is { } rules)
        {
            DecisionCheck.Run(scenario, rules, warnings);
        }

        if (scenario is { DrawsTruths: true, Response: BinaryResponse { Link: Link.Identity } })
        {
            warnings.Add(
                "With the identity link the prior can draw probabilities beyond 0 and 1. Patients then respond as at "
                + "0 or 1, while the trial is judged by the drawn effects. Narrow prior.effect, or use the logit.");
        }
    }

    private static void CheckStudy(Scenario scenario)
    {
        string key = scenario.Decision is not null ? "decision" : scenario.DrawsTruths ? "simulation.truth" : "prior";
        Require.That(
            scenario.Model.Components.Count == 1,
            key,
            "The posterior is of one response, and the model has several.",
            "Study one response, or remove the key.");
        Require.That(
            scenario.Doses.Levels is { Count: > 1 and <= Limits.Arms },
            key,
            Invariant($"The posterior is of the effects of a few doses, from 2 to {Limits.Arms} with the control."),
            "Give the study arms, or that many doses.levels.");
        Require.That(
            !CertainControl.IsCertain(scenario),
            key,
            "A formula is infinite at the control, from which effects are measured.",
            "Shift the dose, as in log(x + 1).");
        var effects = new CandidateEffects(scenario);
        foreach ((int index, Candidate candidate) in scenario.TestCandidates.Index())
        {
            Require.That(
                candidate.Model.Plain.Components[0].Curve is not ProbitCurve,
                KeyOf(scenario, index),
                "The posterior needs curves that are a level plus a multiple of a shape, and a probit curve is not.",
                "Use a linear or quadratic curve with response.link: probit.");
            Require.That(
                !effects.IsFlat(index) && effects.Points(index, effects.Direction),
                KeyOf(scenario, index),
                "The curve is flat, or its effect is opposite to the benefit, so it gives the posterior no shape.",
                "Give it an effect with the sign of the benefit. Its prior still allows for none, and for harm.");
        }
    }

    private static void CheckNumbers(PriorSettings settings)
    {
        Require.Ordinary("effect.mean", settings.EffectMean);
        Require.Positive("effect.sd", settings.EffectSd ?? 1);
        foreach ((string key, double sd) in settings.ShapeSdOf.Select(pair => ($"shapeSd.{pair.Key}", pair.Value))
            .Prepend(("shapeSd", settings.ShapeSd ?? 0)))
        {
            Require.Ordinary(key, sd);
            Require.That(
                sd is >= 0 and <= GreatestShapeSd,
                key,
                Invariant($"The standard deviation of a logarithm cannot be {sd}."),
                Invariant($"Give a number from 0 to {GreatestShapeSd}. With 1, a parameter may well be off by a ")
                    + "factor of 3, and 0 fixes it.");
        }
    }

    private static void CheckShapes(Scenario scenario, PriorSettings settings, CurvePrior prior)
    {
        string[] known = [.. prior.Shapes.SelectMany(shape => shape.ParameterNames).Distinct()];
        foreach (string name in settings.ShapeSdOf.Keys)
        {
            // A study may list the usual names whatever its candidates are, as a sweep over candidates must.
            Require.That(
                known.Contains(name) || name is "ed50" or "hill" or ClinicalTerms.Peak,
                $"prior.shapeSd.{name}",
                $"No candidate has a shape parameter '{name}' to estimate.",
                known.Length > 0 ? $"Use some of {string.Join(", ", known)}." : "Remove the key.");
        }

        foreach ((int index, CandidateShape shape) in prior.Shapes.Index())
        {
            Require.That(
                shape.Axes.Length <= CellRule.MostAxes,
                KeyOf(scenario, index),
                Invariant($"The curve has {shape.Axes.Length} uncertain shape parameters (")
                    + string.Join(", ", shape.Axes.Select(axis => axis.Name))
                    + Invariant($"), and the posterior can integrate over {CellRule.MostAxes}."),
                "Fix some with a 0 under prior.shapeSd"
                    + (scenario.Layout?.Regimens.Length > 1 ? ", or list some under fit.shared." : "."));
            foreach (ShapeAxis axis in shape.Axes)
            {
                Require.That(
                    axis.Planned != 0 && axis.Mass > LeastMass,
                    KeyOf(scenario, index),
                    axis.Planned == 0
                        ? $"The prior of {axis.Name} is log-normal about its value, which is 0."
                        : Invariant($"The prior of {axis.Name}, about {axis.Planned:G4}, lies outside its bounds."),
                    "Give it another value, or fix it with a 0 under prior.shapeSd.");
            }
        }

        // A built-in curve is defined within any bounds that the fit accepts.
        if (scenario.TestCandidates.Any(candidate => candidate.Model.Plain.Components[0].Curve is FormulaCurve)
            && Array.Find(RootCells.Of(prior), cell => !cell.IsFinite) is { } undefined)
        {
            throw new InvalidScenarioException(
                KeyOf(scenario, undefined.Candidate),
                "The curve is not finite at some values of its shape parameters that the prior allows.",
                "Give those parameters bounds, or fix them with a 0 under prior.shapeSd.");
        }
    }

    private static string KeyOf(Scenario scenario, int candidate) => scenario.AnalysisCandidates.Count > 0
        ? Invariant($"{scenario.AnalysisCandidatesKey}.{candidate}.model")
        : "model";
}
