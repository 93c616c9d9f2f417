namespace DoseGrain.Statistics;

/// <summary>Takes batches of trials through a protocol step by step, on one thread and in reused buffers.</summary>
internal sealed class TrialRunner
{
    /// <summary>
    /// The most trials in a batch: enough to keep the lanes busy, and few enough to stay in the cache.
    /// </summary>
    public const int BatchSize = 8 * LaneArray.Width;

    private readonly Experiment experiment;
    private readonly RandomKey seed;
    private readonly SimulatedTrial[] trials;
    private readonly Analyst analyst;
    private readonly Efficiencies efficiencies;
    private readonly Course[] courses;
    private readonly TestOutcome outcome;
    private readonly DrawnTruth? drawn;
    private readonly FinalDecision? decision;

    public TrialRunner(Experiment experiment)
    {
        this.experiment = experiment;
        Scenario scenario = experiment.Scenario;
        seed = RandomKey.Of(experiment.Simulation.Seed);
        trials = [.. Enumerable.Range(0, BatchSize).Select(_ => NewTrial())];
        analyst = new Analyst(scenario);
        outcome = new TestOutcome(scenario.TestCandidates.Count);
        efficiencies = new Efficiencies(experiment);
        drawn = experiment.Truth.IsDrawn ? new DrawnTruth(scenario) : null;
        decision = scenario.HasPosterior ? new FinalDecision(scenario) : null;
        courses = [.. experiment.Strategies.Select(CourseOf)];
    }

    /// <summary>Runs consecutive trials as far as their final data.</summary>
    /// <param name="count">At most <see cref="BatchSize"/>.</param>
    public ReadOnlySpan<SimulatedTrial> Conduct(
        long first,
        int count,
        int strategy,
        ReplayLog? log = null,
        CancellationToken cancellation = default)
    {
        ReadOnlySpan<SimulatedTrial> batch = trials.AsSpan(0, count);
        SimulatedTrial.Begin(batch, seed, first);
        if (drawn is null)
        {
            courses[strategy].Stages.Run(batch, log, cancellation);
        }

        // The population has one true curve at a time.
        for (int t = 0; drawn is not null && t < count; t++)
        {
            drawn.Draw(batch[t]);
            courses[strategy].Stages.Run(batch.Slice(t, 1), log, cancellation);
        }

        return batch;
    }

    /// <summary>
    /// Runs consecutive trials under a strategy. A trial has the same random numbers under every strategy.
    /// </summary>
    /// <param name="count">At most <see cref="BatchSize"/>.</param>
    public ReadOnlySpan<SimulatedTrial> Run(
        long first,
        int count,
        int strategy,
        CancellationToken cancellation = default)
    {
        ReadOnlySpan<SimulatedTrial> batch = Conduct(first, count, strategy, log: null, cancellation);
        Analyse(batch, strategy);
        foreach (SimulatedTrial trial in batch)
        {
            Conclude(trial, courses[strategy].Test, cancellation);
        }

        return batch;
    }

    /// <summary>How many of the first trials reject a flat curve. It fits no final curve.</summary>
    public int CountRejections(int count, int strategy, CancellationToken cancellation)
    {
        int rejected = 0;
        for (int first = 0; first < count; first += BatchSize)
        {
            cancellation.ThrowIfCancellationRequested();
            int size = Math.Min(count - first, BatchSize);
            foreach (SimulatedTrial trial in Conduct(first, size, strategy, log: null, cancellation))
            {
                analyst.FirstStage.Analyse(trial.Data, trial.Analysed);
                rejected += courses[strategy].Test!.Run(trial, outcome, false, cancellation).Rejected ? 1 : 0;
            }
        }

        return rejected;
    }

    /// <summary>Runs one trial alone, and finds the limits of its intervals too.</summary>
    public SimulatedTrial RunWithLimits(long number, int strategy)
    {
        RequireFinalFit();
        SimulatedTrial trial = Run(number, 1, strategy)[0];
        _ = analyst.FindLimits(trial.Fit);
        return trial;
    }

    /// <summary>Grows the buffers. It leaves out the test, which might set off a calibration.</summary>
    public void WarmUp(int count, int strategy)
    {
        ReadOnlySpan<SimulatedTrial> batch = Conduct(first: 0, count, strategy);
        Analyse(batch, strategy);
        Conclude(batch[0], test: null, CancellationToken.None);
    }

    /// <summary>Runs one trial alone, and writes it down.</summary>
    /// <param name="tested">Whether to run a test that the estimates do not depend on.</param>
    public SimulatedTrial Replay(long number, int strategy, ReplayLog log, bool tested)
    {
        RequireFinalFit();
        ReadOnlySpan<SimulatedTrial> batch = Conduct(number, 1, strategy, log);
        FinalTest? test = tested || experiment.Scenario.Fit.NeedsTest ? courses[strategy].Test : null;
        Analyse(batch, strategy);
        Conclude(batch[0], test, CancellationToken.None);
        FitResult fit = FitReport.Of(experiment.Scenario, batch[0].Fit, test is null ? null : outcome);
        log.Fit = (decision?.AddTo(fit, batch[0]) ?? fit) with { Test = test?.Describe(batch[0]) };
        return batch[0];
    }

    private void RequireFinalFit() => Require.That(
        !experiment.Simulation.TestOnly, "simulation", "Single trials show their final fit.", "Turn TestOnly off.");

    private SimulatedTrial NewTrial() =>
        new(experiment.Scenario.Model.Components.Count, experiment.Estimands.Length, experiment.Measures.Length)
        {
            Truth = experiment.TrueEffects,
        };

    private Course CourseOf(Strategy strategy)
    {
        Scenario scenario = experiment.Scenario;
        Protocol protocol = strategy.Protocol;
        Truth truth = experiment.Truth;
        var conditions = TrueConditions.Of(scenario, experiment.Simulation, truth.Response, protocol);
        var population = new Population(drawn?.Model ?? truth.Model, truth.Response, scenario.Doses, conditions);
        INullDistributions? nulls = experiment.Calibration?.Of(strategy.NullProtocol);
        Look? look = protocol.Adapts || protocol.MayStop
            ? new Look(scenario, protocol, Analyst.ForLooks(scenario, analyst.FirstStage, analyst))
            : null;
        return new Course(
            new StageLoop(protocol, population, look, experiment.Simulation.Accrual ?? scenario.Accrual),
            strategy.TestMethod is { } method ? FinalTest.Of(scenario, method, nulls) : null,
            protocol.Adapts ? null : efficiencies.Of(protocol.Enrolment));
    }

    /// <summary>Fits the trials' final data, and measures their efficiencies.</summary>
    private void Analyse(ReadOnlySpan<SimulatedTrial> batch, int strategy)
    {
        if (experiment.Simulation.TestOnly)
        {
            foreach (SimulatedTrial trial in batch)
            {
                analyst.FirstStage.Analyse(trial.Data, trial.Analysed);
                trial.Efficiency = double.NaN;
            }

            return;
        }

        analyst.Fit(batch);
        analyst.FindErrors(batch);
        if (courses[strategy].FixedEfficiency is not { } known)
        {
            efficiencies.Measure(batch);
            return;
        }

        foreach (SimulatedTrial trial in batch)
        {
            trial.Efficiency = trial.Decision.Stop ? efficiencies.Of(trial.Data) : known;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Conclude(SimulatedTrial trial, FinalTest? test, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        TestOutcome? tested = test?.Run(trial, outcome, experiment.Scenario.Fit.NeedsTest, cancellation);
        trial.Rejected = tested?.Rejected ?? false;
        IFittedCurve? curve = null;
        if (!experiment.Simulation.TestOnly)
        {
            TrialFit fit = trial.Fit;
            curve = analyst.Conclude(fit, tested);
            analyst.Cover(fit, experiment.Truth.Model, experiment.Truth.Values, trial.Covered);
            trial.Diagnostics |= fit.Diagnose(Diagnostics.FitAtBound, Diagnostics.FitFailed) | fit.Gaps();
        }

        decision?.Decide(trial);
        Measure[] measures = experiment.Measures;
        for (int m = 0; m < measures.Length; m++)
        {
            trial.Measures[m] = measures[m].Of(trial, curve);
        }
    }

    /// <summary>What this thread needs to run one strategy.</summary>
    /// <param name="FixedEfficiency">
    /// The efficiency of every trial that runs to the end; null if the protocol adapts.
    /// </param>
    private sealed record Course(StageLoop Stages, FinalTest? Test, double? FixedEfficiency);
}
