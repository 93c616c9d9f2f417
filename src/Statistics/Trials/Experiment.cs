namespace DoseGrain.Statistics;

/// <summary>All that a scenario's trials have in common, solved once and then only read, from any thread.</summary>
internal sealed class Experiment
{
    /// <param name="warnings">The warnings from the scenario's validation.</param>
    /// <param name="calibration">The calibration of a scenario which differs only in its truth, to be shared.</param>
    public Experiment(
        Scenario scenario,
        IEnumerable<string> warnings,
        CancellationToken cancellation,
        Calibration? calibration = null)
    {
        scenario = scenario.Placed();
        Require.That(scenario.Simulation is not null, "simulation", "The study has no simulation.", "Add one.");
        Scenario = scenario;
        Simulation = WithShiftAsDrift(scenario.Simulation, Math.Max(scenario.Stages.Count, 1));
        Warnings = [.. warnings];
        Truth = new Truth(scenario);
        TrueEffects = scenario.HasPosterior && !Truth.IsDrawn ? TrueEffects.Of(scenario, Truth.Model) : null;
        Prior planning = Prior.Of(scenario, cancellation);
        Optimum? best = Truth.Objection is not null || !scenario.StatesCriterion || Simulation.TestOnly ? null
            : scenario is { Arms.Count: > 0, Adapts: true }
                ? Prior.Of(WithFreeShares(Truth.Local), cancellation).OneStage
            : scenario.Robust is null && Simulation.Response is null && Truth.Model.IsSameCurve(scenario.Model)
                ? planning.OneStage
            : Prior.Of(Truth.Local, cancellation).OneStage;
        BestValue = best?.Solution.Value ?? double.NaN;
        if (best is null && scenario.Arms.Count == 0 && !Simulation.TestOnly)
        {
            Warnings.Add($"There are no efficiencies and no oracle design. {Truth.Objection}");
        }
        else if (best?.Solution.Bound < Certification.Threshold(Truth.Local))
        {
            Warnings.Add(
                Invariant($"The oracle design is only known to be {best.Solution.Bound:P3} efficient. ")
                + "The trials' efficiencies are measured against it, and may be too high by that factor.");
        }

        IEnumerable<string> names = Simulation.Strategies ?? Strategy.Defaults(scenario);
        Strategies =
        [
            .. names.Where(name => name != StrategyNames.Oracle || best is not null)
                .Select(name => StrategyOf(name, ProtocolOf(name, planning, best))),
        ];
        (int, Protocol)[] calibrated =
            [.. Strategies.Where(one => one.IsCalibrated).Select(one => (one.NullProtocol, one.Protocol))];
        Calibration = calibration ?? (calibrated.Length > 0 ? new Calibration(scenario, calibrated) : null);
        Measures = [.. Statistics.Measures.For(scenario, Truth)];
        Warnings.AddRange(planning.Warnings.Distinct());
        Warnings.AddRange(Strategies.Any(one => one.Protocol.Adapts) ? IntervalRemarks.AfterAdaptation(scenario) : []);
        Estimands = Simulation.TestOnly ? [] : Analyst.EstimandsOf(scenario);
        Centers = [.. Truth.Values.Take(Estimands.Length).Select(value => double.IsNaN(value) ? 0 : value)];
        Cells = [.. Strategies.Select(CellsOf)];
        Planned = Array.FindIndex(Strategies, strategy => strategy.Name == StrategyNames.Planned);
    }

    public Scenario Scenario { get; }

    public Simulation Simulation { get; }

    public Truth Truth { get; }

    /// <summary>Where the scenario has a posterior, and all trials have one truth: that truth's effects.</summary>
    public TrueEffects? TrueEffects { get; }

    /// <summary>ln φ of the best one-stage design under the truth, for each patient.</summary>
    public double BestValue { get; }

    public Strategy[] Strategies { get; }

    /// <summary>The index of the planned strategy, or −1.</summary>
    public int Planned { get; }

    /// <summary>
    /// Where a strategy has a calibrated test: its null distributions, which are simulated as they are needed.
    /// </summary>
    public Calibration? Calibration { get; }

    /// <summary>The measures that apply to the scenario.</summary>
    public Measure[] Measures { get; }

    public string[] Estimands { get; }

    /// <summary>What each estimand's errors are measured from: its truth, or else 0.</summary>
    public double[] Centers { get; }

    public DoseCells[] Cells { get; }

    public List<string> Warnings { get; }

    public int Candidates => Simulation.TestOnly ? 0 : Scenario.AnalysisCandidates.Count;

    /// <summary>A control that has moved is a drift that is the same in every stage.</summary>
    private static Simulation WithShiftAsDrift(Simulation simulation, int stages)
    {
        Drift drift = simulation.Drift ?? new Drift();
        double[] byStage = [.. (drift.ByStage ?? new double[stages]).Select(own => own + simulation.ControlShift)];
        return simulation.ControlShift == 0 ? simulation : simulation with { Drift = drift with { ByStage = byStage } };
    }

    private Strategy StrategyOf(string name, Protocol protocol)
    {
        string? method = Scenario.Test is null ? null : FinalTest.MethodOf(Scenario, protocol.Adapts);

        // Null trials never stop for futility, so without adaptation the no-look strategy shares the trial's null
        // distributions.
        string[] others =
            [StrategyNames.NoLook, StrategyNames.Planned, .. Scenario.Compare.Select(design => design.Name)];
        bool isOwn = name == Strategy.OwnOf(Scenario)
            || (name == StrategyNames.NoLook && !Scenario.AllocationFollowsData);
        return new Strategy(name, protocol, method, isOwn ? 0 : 1 + Array.IndexOf(others, name));
    }

    /// <summary>An adaptive stage holds some arms' shares, but efficiencies are against the best of any.</summary>
    private static Scenario WithFreeShares(Scenario scenario) =>
        scenario with { Doses = DoseRegion.OfLevels(scenario.Doses.Levels!) };

    private Protocol ProtocolOf(string strategy, Prior planning, Optimum? best) => strategy switch
    {
        _ when Scenario.Compare.FirstOrDefault(design => design.Name == strategy) is { } compared =>
            Protocol.OneStage(Scenario, StageSchedule.FixedPoints(compared, Scenario.Doses), chosen: false),
        StrategyNames.Planned => Protocol.OneStage(Scenario, planning.OneStage.Design, chosen: true),
        StrategyNames.Oracle => Protocol.OneStage(Scenario, best!.Design, chosen: true),
        StrategyNames.NoLook => Protocol.Of(Scenario.WithoutLooks(), planning).AsPlanned(),
        _ => Protocol.Of(Scenario, planning),
    };

    private DoseCells CellsOf(Strategy strategy)
    {
        Protocol protocol = strategy.Protocol;
        IEnumerable<PlannedStage> known = protocol.Stages.Where((_, s) => !protocol.IsChosenAtLook(s));
        IEnumerable<double> doses = known.SelectMany(stage => stage.Patients.Doses.ToArray());
        if (!protocol.Adapts)
        {
            return new DoseCells(doses);
        }

        var grid = new DoseGrid(Scenario.Doses, fine: false);
        _ = grid.Refine(new Jacobian(new Predictor(Truth.Model), new Problem(Scenario).Family));
        return new DoseCells(doses.Concat(grid.Points.Doses.ToArray()));
    }
}
