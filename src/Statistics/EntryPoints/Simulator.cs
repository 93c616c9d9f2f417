namespace DoseGrain.Statistics;

/// <summary>
/// Simulates a scenario's trials. Building one solves its designs. It can be used from many threads at once.
/// </summary>
public sealed class Simulator
{
    private readonly Experiment experiment;
    private readonly RunnerPool runners;
    private readonly PrecisionGoal precision;
    private readonly ArmLabels labels;

    /// <exception cref="InvalidScenarioException">The scenario has no meaning, or no simulation.</exception>
    public Simulator(Scenario scenario, CancellationToken cancellation = default)
        : this(scenario, null, cancellation)
    {
    }

    private Simulator(Scenario scenario, Calibration? shared, CancellationToken cancellation)
    {
        IReadOnlyList<string> warnings = scenario.Validate();
        experiment = new Experiment(PlanBuilder.Sized(scenario, cancellation), warnings, cancellation, shared);
        labels = new ArmLabels(scenario.Layout);
        runners = new RunnerPool(experiment);
        precision = new PrecisionGoal(experiment);
    }

    public IReadOnlyList<string> Strategies => [.. experiment.Strategies.Select(strategy => strategy.Name)];

    /// <summary>The free parameters, then the targets.</summary>
    public IReadOnlyList<string> Estimands => experiment.Estimands;

    /// <summary>The names of the measures that each trial gives.</summary>
    public IReadOnlyList<string> Measures => [.. experiment.Measures.Select(measure => measure.Name)];

    /// <summary>The null trials of the strategies' tests; null unless some test is calibrated.</summary>
    public Calibration? Calibration => experiment.Calibration;

    /// <summary>A simulator that takes its null distributions from another's, so that each is simulated once.</summary>
    /// <param name="shared">
    /// That of a scenario with the same protocol, size and strategies, which may differ in its truth and its futility
    /// rule. With null, the simulator has a calibration of its own.
    /// </param>
    public static Simulator Sharing(Calibration? shared, Scenario scenario, CancellationToken cancellation = default) =>
        new(scenario, shared, cancellation);

    /// <summary>Runs all the scenario's trials on this thread, and gives the same bits as a campaign.</summary>
    public SimulationResult Run(CancellationToken cancellation = default)
    {
        var blocks = Blocks.Of(experiment.Scenario);
        Tally tally = RunBatch(blocks, 0, cancellation);
        for (long next = blocks.BatchAt(0); next < blocks.Count && !IsPrecise(tally); next += blocks.BatchAt(next))
        {
            tally.Merge(RunBatch(blocks, next, cancellation));
        }

        return Summarize(tally, cancellation);
    }

    /// <summary>Runs trials under every strategy: a pure function of the scenario and the range.</summary>
    public Tally Run(long firstTrial, int count, CancellationToken cancellation = default)
    {
        var recorder = new Recorder(experiment);
        TrialRunner runner = runners.Rent();
        recorder.Record(runner, firstTrial, count, cancellation);
        runners.Return(runner);
        return recorder.Tally;
    }

    /// <summary>Whether the simulation has a precision, and has met it. Ask after each batch.</summary>
    public bool IsPrecise(Tally tally) => precision.IsMet(tally);

    public SimulationResult Summarize(Tally tally) => Summarize(tally, CancellationToken.None);

    /// <summary>Given all the trials, this also confirms any sample size that it finds by simulating it.</summary>
    public SimulationResult Summarize(Tally tally, CancellationToken cancellation) =>
        new Summarizer(experiment, tally, cancellation).Result();

    /// <summary>The nodes of the <see cref="Calibration"/> that are worth simulating before the trials.</summary>
    public IReadOnlyList<int> NodesToCalibrate(CancellationToken cancellation = default)
    {
        if (Calibration is null)
        {
            return [];
        }

        TrialRunner runner = runners.Rent();
        int[] nodes = LikelyNodes.Of(experiment, runner, cancellation);
        runners.Return(runner);
        return nodes;
    }

    /// <summary>One trial under each strategy, step by step.</summary>
    public IReadOnlyList<TrialReplay> Replay(long trial) => Replay(trial, tested: true);

    /// <inheritdoc cref="Replay(long)"/>
    /// <param name="tested">
    /// If false, a test that the estimates do not depend on is left out with the measures, which spares a calibration.
    /// </param>
    public IReadOnlyList<TrialReplay> Replay(long trial, bool tested)
    {
        TrialRunner runner = runners.Rent();
        var replays = new List<TrialReplay>();
        foreach ((int index, Strategy strategy) in experiment.Strategies.Index())
        {
            var log = new ReplayLog();
            SimulatedTrial run = runner.Replay(trial, index, log, tested);
            string[] diagnostics = DiagnosticNames.Of(run.Diagnostics);
            StageReplay[] stages = [.. log.Stages.Select(stage => stage with { Design = labels.Of(stage.Design) })];
            replays.Add(new TrialReplay(strategy.Name, stages, log.Fit!, run.Efficiency, diagnostics)
            {
                Stop = log.Stop,
                EarlyDecision = log.EarlyDecision,
                Data = run.Data.ToData(),
                Measures = new OrderedDictionary<string, double>(
                    tested ? Measures.Zip(run.Measures, KeyValuePair.Create) : []),
            });
        }

        runners.Return(runner);
        return replays;
    }

    /// <summary>Streams single trials, each under every strategy.</summary>
    public IEnumerable<TrialRow> Rows(long firstTrial, long count)
    {
        TrialRunner runner = runners.Rent();
        for (long trial = firstTrial; trial < firstTrial + count; trial++)
        {
            for (int s = 0; s < experiment.Strategies.Length; s++)
            {
                yield return Row(trial, experiment.Strategies[s].Name, runner.RunWithLimits(trial, s));
            }
        }

        runners.Return(runner);
    }

    private TrialRow Row(long number, string strategy, SimulatedTrial trial)
    {
        Design design = labels.Of(Allocator.Describe(trial.Data.Pooled.Enrolled, trial.Data.Pooled.Enrolled));
        string[] diagnostics = DiagnosticNames.Of(trial.Diagnostics);
        Estimate[] estimates = [.. trial.Fit.Estimates];
        return new TrialRow(number, strategy, trial.Efficiency, estimates, design.Doses, design.Patients!, diagnostics)
        {
            Measures = [.. trial.Measures],
            Arms = design.Arms,
        };
    }

    private Tally RunBatch(Blocks blocks, long first, CancellationToken cancellation)
    {
        Tally tally = Run(blocks.FirstTrial(first), blocks.TrialsIn(first), cancellation);
        for (long block = first + 1; block < first + blocks.BatchAt(first); block++)
        {
            tally.Merge(Run(blocks.FirstTrial(block), blocks.TrialsIn(block), cancellation));
        }

        return tally;
    }
}
