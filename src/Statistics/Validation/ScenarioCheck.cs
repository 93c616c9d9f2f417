namespace DoseGrain.Statistics;

/// <summary>Refuses a scenario that has no meaning, without solving anything.</summary>
internal static class ScenarioCheck
{
    /// <param name="needsDesign">Whether an optimal design will be computed, as it is not for a final fit.</param>
    /// <returns>Warnings.</returns>
    public static IReadOnlyList<string> Run(Scenario scenario, bool needsDesign)
    {
        var warnings = new List<string>();
        ArmCheck.Run(scenario, warnings);
        _ = Require.Under("response", () => scenario.Response.CreateFamily(scenario.Model.Components.Count));
        CheckCurve(scenario, scenario.Model, scenario.ModelKey);
        Require.That(
            scenario.Model.Components is not [{ Curve: FormulaCurve { UsesDose: false } }],
            "model.mean",
            "The formula does not use the dose.",
            "Write the dose as x.");
        CheckPatients(scenario);
        VisitCheck.Run(scenario, warnings);
        AccrualCheck.CheckStated(scenario);
        if (scenario.Candidates.Count > 0)
        {
            CandidateCheck.Run(scenario, scenario.Candidates, "candidates");
        }

        if (scenario.Simulation is { } simulation)
        {
            SimulationCheck.CheckStated(scenario, simulation);
        }

        // The curves are checked as the study states them. Whatever involves patients is checked with the arms' keys as
        // doses.
        Scenario placed = scenario.Placed();
        var schedule = new StageSchedule(placed);
        CheckComparisons(placed);
        AccrualCheck.Run(placed, schedule, warnings);
        if (scenario.Test is { } test)
        {
            TestCheck.Run(scenario, test, schedule, warnings);
        }

        if (scenario.Robust is { } robust)
        {
            RobustCheck.Run(scenario, robust, needsDesign, warnings);
        }
        else
        {
            CheckAim(scenario, scenario.Model, scenario.ModelKey, needsDesign);
        }

        CheckFitBounds(scenario);
        Require.Under("fit", () => FitCheck.Run(scenario, warnings));
        CheckPrecision(scenario);
        LookAheadCheck.Run(scenario, warnings);
        PriorCheck.Run(placed, warnings);
        StageCheck.Run(placed, schedule, warnings);
        AdaptationCheck.Run(placed, warnings);
        if (placed.Simulation is not null)
        {
            VisitCheck.CheckSimulatedSize(placed);
            SimulationCheck.Run(placed, placed.Simulation, schedule, warnings);
        }

        return
        [
            .. StageCheck.Caution(placed), .. warnings, .. RivalAudit.DefaultsOf(scenario),
            .. LinkRemarks(scenario), .. PlaceboRemarks(scenario), .. NonResponders.Caution(scenario),
        ];
    }

    /// <summary>
    /// A curve must be defined on all doses, give the study's responses, and level off on an endless range.
    /// </summary>
    public static void CheckCurve(Scenario scenario, Model model, string key)
    {
        Require.That(
            model.Components.Count == scenario.Model.Components.Count,
            key,
            "This model has another number of responses than the planning model.",
            "Give it a curve for each response.");
        Require.Under(key, () => model.Check(new Interval(scenario.Doses.Min, scenario.Doses.Max)));
        Require.Under(
            key, () => CertainControl.Check(model, scenario.Response, scenario.Doses.Min, scenario.Doses.Max));
        var jacobian = new Jacobian(new Predictor(model), scenario.Response.CreateFamily(model.Components.Count));
        Require.That(
            double.IsFinite(scenario.Doses.Max) || jacobian.LevelsOff(scenario.Doses.Min),
            "doses.max",
            $"The {model.Type} curve has no plateau, so ever higher doses would be ever better.",
            "Give a finite top dose.");
        var grid = new DoseGrid(scenario.Doses, fine: false);
        OutcomeModel outcomes = scenario.Response.CreateOutcomes(model.Components.Count);
        foreach (Lanes doses in grid.Points.DoseLanes)
        {
            Lanes values = jacobian.Predictor.Mean(doses, 0);
            Require.Under(key, () => Array.ForEach([.. LaneMath.Scalars([values])], outcomes.CheckCurve));
        }

        if (!grid.Refine(jacobian))
        {
            throw Obstacle.NotFinite.Fault(key, key, "");
        }
    }

    /// <summary>The criterion must suit a model, and have a design under it.</summary>
    public static void CheckAim(Scenario scenario, Model model, string key, bool needsDesign)
    {
        if (scenario.Arms.Count > 0 && !scenario.Adapts)
        {
            // A study with arms and no adaptation is valid without an optimal design, which it uses only as advice.
            Require.Under("criterion", () => scenario.Criterion.Check(model, scenario.Response, scenario.Doses));
            return;
        }

        CheckFit(scenario, model, key);
        model = model.OnArms(scenario.Layout, scenario.Fit.Shared);
        var local = new LocalObjective(new Problem(scenario.Placed()), model);
        Obstacle obstacle = local.Examine(model.Values);
        bool isAmongSeveral = obstacle == Obstacle.TargetKnown && scenario.AnalysisCandidates.Count > 1;

        // A fit needs no design, so a candidate such as a line, whose EDp no data can change, may be listed anywhere.
        if (obstacle == Obstacle.None || (isAmongSeveral && !needsDesign))
        {
            return;
        }

        InvalidScenarioException fault = obstacle.Fault(key, local.Culprit, key == "model" ? "" : $" under {key}");
        throw !isAmongSeveral ? fault : new InvalidScenarioException(
            fault.Key,
            fault.Problem,
            scenario.Robust is null
                ? "The design is for the first candidate: list first one whose shape is estimated, such as emax."
                : "List the other curves under robust.candidates, for the design; the analysis keeps them all.");
    }

    /// <summary>The criterion must suit a model, and there must be doses and patients enough to fit it.</summary>
    public static void CheckFit(Scenario scenario, Model model, string key)
    {
        Require.Under("criterion", () => scenario.Criterion.Check(model, scenario.Response, scenario.Doses));
        if (scenario.Criterion.Goals().All(goal => goal.Criterion is TCriterion))
        {
            return;
        }

        Require.That(model.Free.Length > 0, $"{key}.fixed", "Every parameter is known.", "Leave some to estimate.");
        int needed = model.DosesNeeded;
        int? levels = scenario.Doses.MaxShare?.Count(share => share > 0) ?? scenario.Doses.Levels?.Count;
        Require.That(
            !(levels < needed),
            scenario.Arms.Count > 0
                ? "arms"
                : scenario.Doses.Levels?.Count < needed ? "doses.levels" : "doses.maxShare",
            Invariant(
                $"Only {levels} levels can be used, and the {model.Type} curve has {needed} parameters to estimate."),
            "Offer more levels, or mark parameters as fixed.");
        Require.That(
            !(scenario.TotalPatients < needed),
            "patients",
            Invariant($"There are {scenario.TotalPatients} patients for {needed} parameters."),
            "Give more patients.");
    }

    private static IEnumerable<string> LinkRemarks(Scenario scenario)
    {
        bool linked = scenario.Response is BinaryResponse { Link: not Link.Identity };
        if (linked && scenario.Criterion.Goals()
            .Any(goal => goal.Criterion is EffectCriterion { Scale: null, IsOnLinkScale: true }))
        {
            yield return "Effects are measured on the link's scale. Set scale: probability to change that.";
        }

        if (linked && scenario.Model.Components is [{ Curve: ProbitCurve }])
        {
            yield return "The probit curve is a probability already, and the link is applied on top of it. "
                + "For a probit model of binary outcomes, set link: identity.";
        }
        else if (linked && scenario.Model.PlaceboLooksLikeProbability)
        {
            yield return "The curve's placebo is on the link's scale, and so stands for a probability above 50%. "
                + "If you mean probabilities, use placeboRate and maxRate, or set link: identity.";
        }
    }

    /// <summary>
    /// Warns of curves without a placebo value, where the variance depends on the mean and so the plan depends on that
    /// value.
    /// </summary>
    private static IEnumerable<string> PlaceboRemarks(Scenario scenario)
    {
        static IEnumerable<(string, Model?)> Listed(IEnumerable<Candidate> candidates, string key) =>
            candidates.Select((candidate, i) => (Invariant($"{key}.{i}.model"), (Model?)candidate.Model));
        (string Key, Model? Curve)[] curves =
        [
            (scenario.ModelKey, scenario.Model),
            .. Listed(scenario.Candidates, "candidates"),
            .. Listed(scenario.Robust?.Candidates ?? [], scenario.RobustCandidatesKey),
            ("simulation.truth", scenario.Simulation?.Truth),
        ];
        string[] keys = [.. curves.Where(one => one.Curve is { OmitsPlacebo: true }).Select(one => one.Key).Distinct()];
        string? level = scenario.Response switch
        {
            BinaryResponse { Link: not Link.Identity } => "a probability of 50%",
            CountResponse => "a mean count of 1",
            _ => null,
        };
        if (level is not null && keys.Length > 0)
        {
            yield return $"There is no placebo in {Names.Listed(keys)}, so the lowest dose has {level} there. Designs "
                + "and powers depend on that: give placebo, on the link's scale.";
        }
    }

    private static void CheckPatients(Scenario scenario)
    {
        for (int s = 0; s < scenario.StatedStages.Count; s++)
        {
            string key = Invariant($"stages.{s}.patients");
            Require.That(
                scenario.StatedStages[s].Patients is null or > 0,
                key,
                "The stage has no patients.",
                "Give at least 1.");
        }

        Require.That(scenario.Patients is null or > 0, "patients", "There are no patients.", "Give the trial's total.");
        Require.AtMost("patients", scenario.TotalPatients ?? 0, Limits.Patients, "patients");
    }

    private static void CheckComparisons(Scenario scenario)
    {
        Require.AtMost("compare", scenario.Compare.Count, Limits.ComparedDesigns, "designs");
        var names = new HashSet<string>();
        foreach (FixedDesign design in scenario.Compare)
        {
            string key = $"compare.{design.Name}";
            bool taken = scenario.Simulation is not null && Strategy.Reserved(scenario).Contains(design.Name);
            Require.That(!taken && names.Add(design.Name), key, "Another strategy has this name.", "Use another.");
            _ = Require.Under(key, () => StageSchedule.FixedPoints(design, scenario.Doses));
        }
    }

    /// <summary>
    /// Bounds apply to every fitted model that has a free parameter of that name. At least one model must have it.
    /// </summary>
    private static void CheckFitBounds(Scenario scenario)
    {
        IEnumerable<Candidate> candidates = scenario.Candidates.Concat(scenario.Robust?.Candidates ?? []);
        Model[] fitted = [scenario.Model, .. candidates.Select(candidate => candidate.Model)];
        foreach ((string name, Interval bounds) in scenario.FitBounds)
        {
            var single = new Dictionary<string, Interval> { [name] = bounds };
            IEnumerable<Model> bounded = fitted.Where(model => model.Free.Any(k => model.Names[k] == name));
            foreach (Model model in bounded.DefaultIfEmpty(scenario.Model))
            {
                Require.Under("fit.bounds", () => FitSpace.Check(model, single, scenario.Doses));
            }
        }
    }

    private static void CheckPrecision(Scenario scenario)
    {
        if (scenario.StandardError is { } wanted)
        {
            Require.Positive("standardError", wanted);
            Require.That(
                Targets.GoalsOf(scenario.Criterion).Length > 0,
                "standardError",
                "The criterion has no target whose standard error this could be.",
                "Use a criterion such as edp, med, best-dose or c.");
        }
    }
}
