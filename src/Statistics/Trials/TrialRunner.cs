namespace DoseGrain.Statistics;

/// <summary>What one trial under one strategy came to. It refers to buffers that the next trial overwrites.</summary>
/// <param name="Selected">The candidate selected, or −1.</param>
/// <param name="LackOfFit">The rival's p-value, or NaN.</param>
/// <param name="AicLead">The rival's AIC less the model's, or NaN.</param>
internal readonly record struct TrialResult(
    double Efficiency,
    Estimate[] Estimates,
    DesignMeasure Patients,
    Diagnostics Outcomes,
    int Selected,
    double LackOfFit,
    double AicLead);

/// <summary>Runs one trial after another on one thread, in buffers that it reuses.</summary>
internal sealed class TrialRunner
{
    private readonly Experiment experiment;
    private RandomStream random;
    private readonly SufficientStatistics statistics;
    private readonly Population population;
    private readonly Analyst analyst;
    private readonly AdaptiveRule? rule;
    private readonly Objective? underTruth;
    private readonly double[] fixedEfficiencies;
    private readonly double allowedLoss;
    private readonly int parameters;

    public TrialRunner(Experiment experiment)
    {
        this.experiment = experiment;
        Scenario scenario = experiment.Scenario;
        Truth truth = experiment.Truth;
        statistics = new SufficientStatistics(scenario.Model.Components.Count);
        population = new Population(truth.Model, scenario.Response, experiment.Simulation.Dropout);
        analyst = new Analyst(scenario);
        Strategy? adaptive = experiment.Strategies.FirstOrDefault(strategy => strategy.Adapts);
        rule = adaptive is null ? null : new AdaptiveRule(scenario, analyst, adaptive.Stages);
        underTruth = truth.Objection is null ? new Problem(truth.Local).At(truth.Model).Objective : null;
        allowedLoss = -Math.Log(Certification.Threshold(scenario));
        parameters = scenario.Model.Free.Length;
        fixedEfficiencies = [.. experiment.Strategies.Select(strategy => EfficiencyOf(Enrolment(strategy.Stages[^1])))];
    }

    /// <summary>Every strategy starts from the same random numbers, which pairs their trials.</summary>
    /// <param name="log">Gets each stage, for a replay.</param>
    public TrialResult Run(long trial, int strategy, List<StageReplay>? log = null)
    {
        random.Restart(experiment.Simulation.Seed, trial);
        statistics.Clear();
        PlannedStage[] stages = experiment.Strategies[strategy].Stages;
        Diagnostics outcomes = Diagnostics.None;
        for (int s = 0; s < stages.Length; s++)
        {
            bool adapts = s > 0 && stages[s].Solution is not null;
            outcomes |= adapts ? Adapt(s, stages[s].Size) : Diagnostics.None;
            FitResult? interim = adapts && log is not null ? Describe() : null;
            DesignMeasure patients = adapts ? rule!.Patients : stages[s].Patients;
            population.Treat(patients, ref random, statistics);
            log?.Add(new StageReplay(
                interim,
                adapts && rule!.FallbackUsed,
                Allocator.Describe(adapts ? rule!.Weights : stages[s].Weights, patients),
                statistics.ToData()));
        }

        analyst.Fit(statistics);
        analyst.Conclude(statistics);
        return new TrialResult(
            experiment.Strategies[strategy].Adapts ? EfficiencyOf(statistics.Enrolled) : fixedEfficiencies[strategy],
            analyst.Estimates,
            statistics.Enrolled,
            outcomes | FitOutcome(Diagnostics.FitAtBound, Diagnostics.FitFailed) | Gaps(),
            analyst.Selection?.Selected ?? -1,
            analyst.Rival?.LackOfFit() ?? double.NaN,
            analyst.Rival is null ? double.NaN : analyst.Rival.Aic - analyst.Main.Aic);
    }

    /// <summary>The last fit.</summary>
    public FitResult Describe() => FitReport.Of(experiment.Scenario, analyst, statistics);

    private static DesignMeasure Enrolment(PlannedStage last)
    {
        DesignMeasure all = last.Before.Scaled();
        all.Pool(last.Patients, 1);
        return all;
    }

    private double EfficiencyOf(DesignMeasure patients) =>
        underTruth is null ? double.NaN : Math.Exp(underTruth.Exact(patients) - experiment.BestValue);

    private Diagnostics Adapt(int stage, int size)
    {
        rule!.Choose(statistics, stage, size);
        return FitOutcome(Diagnostics.InterimFitAtBound, Diagnostics.InterimFitFailed)
            | (rule.FallbackUsed ? Diagnostics.FallbackUsed : Diagnostics.None)
            | (rule.Solution.Loss > allowedLoss ? Diagnostics.StageUncertified : Diagnostics.None);
    }

    private Diagnostics FitOutcome(Diagnostics atBound, Diagnostics failed) => analyst.Status switch
    {
        FitStatus.Converged => Diagnostics.None,
        FitStatus.AtBound => atBound,
        _ => failed | (analyst.Main.IsSeparated ? Diagnostics.Separation : Diagnostics.None),
    };

    private Diagnostics Gaps()
    {
        Diagnostics gaps = Diagnostics.None;
        for (int i = 0; i < analyst.Estimates.Length && analyst.Status != FitStatus.Failed; i++)
        {
            ref Estimate estimate = ref analyst.Estimates[i];
            gaps |= double.IsNaN(estimate.Value) ? (i < parameters ? Diagnostics.None : Diagnostics.TargetUndefined)
                : double.IsNaN(estimate.Se) ? Diagnostics.IntervalUndefined
                : Diagnostics.None;
        }

        return gaps;
    }
}
