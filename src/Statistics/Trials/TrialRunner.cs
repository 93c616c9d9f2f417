namespace DoseGrain.Statistics;

/// <summary>Takes batches of trials through a protocol step by step, on one thread and in reused buffers.</summary>
internal sealed class TrialRunner
{
    /// <summary>The most trials in a batch: one for each lane of a vector.</summary>
    public const int BatchSize = LaneArray.Width;

    private readonly Experiment experiment;
    private readonly RandomKey seed;
    private readonly SimulatedTrial[] trials;
    private readonly Population population;
    private readonly Analyst analyst;
    private readonly AdaptiveRule?[] rules;
    private readonly Objective? underTruth;
    private readonly double[] plannedEfficiencies;

    public TrialRunner(Experiment experiment)
    {
        this.experiment = experiment;
        Scenario scenario = experiment.Scenario;
        Truth truth = experiment.Truth;
        Protocol[] protocols = [.. experiment.Strategies.Select(strategy => strategy.Protocol)];
        seed = RandomKey.Of(experiment.Simulation.Seed);
        trials = [.. Enumerable.Range(0, BatchSize).Select(_ => NewTrial())];
        population = new Population(truth.Model, scenario.Response, scenario.Doses, experiment.Simulation.Dropout);
        analyst = new Analyst(scenario);
        rules = [.. protocols.Select(one => one.Adapts ? new AdaptiveRule(scenario, analyst, one) : null)];
        underTruth = truth.Objection is null ? new Problem(truth.Local).At(truth.Model).Objective : null;
        plannedEfficiencies = [.. protocols.Select(protocol => EfficiencyOf(protocol.Enrolment))];
    }

    /// <summary>Runs consecutive trials under a strategy. Each has the same random numbers under all.</summary>
    /// <param name="count">At most <see cref="BatchSize"/>.</param>
    /// <param name="log">Gets each stage of the first trial, for a replay.</param>
    public ReadOnlySpan<SimulatedTrial> Run(
        long first,
        int count,
        int strategy,
        List<StageReplay>? log = null,
        CancellationToken cancellation = default)
    {
        ReadOnlySpan<SimulatedTrial> batch = trials.AsSpan(0, count);
        for (int t = 0; t < batch.Length; t++)
        {
            batch[t].Begin(seed.Then(first + t));
        }

        Protocol protocol = experiment.Strategies[strategy].Protocol;
        for (int stage = 0; stage < protocol.Stages.Length; stage++)
        {
            PlannedStage planned = protocol.Stages[stage];
            bool looks = protocol.HasLook(stage);
            if (looks)
            {
                rules[strategy]!.Look(batch, stage, planned.Size, cancellation);
            }

            FitResult? interim = looks && log is not null ? Describe(batch[0]) : null;
            population.Treat(batch, looks ? null : planned.Patients);
            log?.Add(Replay(batch[0], planned, interim));
        }

        analyst.Fit(batch);
        foreach (SimulatedTrial trial in batch)
        {
            trial.Efficiency =
                protocol.Adapts ? EfficiencyOf(trial.Data.Pooled.Enrolled) : plannedEfficiencies[strategy];
            Conclude(trial);
        }

        return batch;
    }

    /// <summary>The last fit to a trial of the present batch.</summary>
    public FitResult Describe(SimulatedTrial trial)
    {
        analyst.Resume(trial);
        return FitReport.Of(experiment.Scenario, analyst);
    }

    private static StageReplay Replay(SimulatedTrial trial, PlannedStage planned, FitResult? interim) => new(
        interim,
        interim is not null && trial.Fallback != Fallback.None,
        interim is null
            ? Allocator.Describe(planned.Weights, planned.Patients)
            : Allocator.Describe(trial.Weights, trial.Patients),
        trial.Data.ToData());

    private SimulatedTrial NewTrial() =>
        new(experiment.Scenario.Model.Components.Count, experiment.Estimands.Length, experiment.Measures.Length);

    private double EfficiencyOf(DesignMeasure patients) =>
        underTruth is null ? double.NaN : Math.Exp(underTruth.Exact(patients) - experiment.BestValue);

    private void Conclude(SimulatedTrial trial)
    {
        analyst.Resume(trial);
        analyst.Conclude();
        analyst.Estimates.AsSpan().CopyTo(trial.Estimates);
        trial.Selected = analyst.Selection?.Selected ?? -1;
        trial.Diagnostics |= analyst.Diagnose(Diagnostics.FitAtBound, Diagnostics.FitFailed) | analyst.Gaps();
        Measure[] measures = experiment.Measures;
        for (int m = 0; m < measures.Length; m++)
        {
            trial.Measures[m] = measures[m].Of(trial, analyst);
        }
    }
}
