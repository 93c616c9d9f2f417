namespace DoseGrain.Statistics;

/// <summary>What one trial under one strategy came to. It refers to buffers that the next trial overwrites.</summary>
/// <param name="Selected">The candidate selected, or −1.</param>
/// <param name="LackOfFit">The rival's p-value, or NaN.</param>
/// <param name="AicLead">The rival's AIC less the model's, or NaN.</param>
internal readonly record struct TrialOutcome(
    double Efficiency,
    Estimate[] Estimates,
    Points Patients,
    Outcome Outcomes,
    int Selected,
    double LackOfFit,
    double AicLead);

/// <summary>Runs one trial after another on one thread, in buffers that it reuses.</summary>
internal sealed class TrialRunner
{
    private readonly Experiment experiment;
    private readonly RandomStream random = new();
    private readonly Evidence evidence;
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
        evidence = new Evidence(scenario.Model.Components.Count);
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
    public TrialOutcome Run(long trial, int strategy, List<StageReplay>? log = null)
    {
        random.Restart(experiment.Simulation.Seed, trial);
        evidence.Clear();
        PlannedStage[] stages = experiment.Strategies[strategy].Stages;
        Outcome outcomes = Outcome.None;
        for (int s = 0; s < stages.Length; s++)
        {
            bool adapts = s > 0 && stages[s].Solution is not null;
            outcomes |= adapts ? Adapt(s, stages[s].Size) : Outcome.None;
            FitResult? interim = adapts && log is not null ? Describe() : null;
            Points patients = adapts ? rule!.Patients : stages[s].Patients;
            population.Treat(patients, random, evidence);
            log?.Add(new StageReplay(
                interim,
                adapts && rule!.FallbackUsed,
                Allocator.Describe(adapts ? rule!.Weights : stages[s].Weights, patients),
                evidence.ToData()));
        }

        analyst.Fit(evidence);
        analyst.Conclude(evidence);
        return new TrialOutcome(
            experiment.Strategies[strategy].Adapts ? EfficiencyOf(evidence.Enrolled) : fixedEfficiencies[strategy],
            analyst.Estimates,
            evidence.Enrolled,
            outcomes | FitOutcome(Outcome.FitAtBound, Outcome.FitFailed) | Gaps(),
            analyst.Selection?.Selected ?? -1,
            analyst.Rival?.LackOfFit() ?? double.NaN,
            analyst.Rival is null ? double.NaN : analyst.Rival.Aic - analyst.Main.Aic);
    }

    /// <summary>The last fit.</summary>
    public FitResult Describe() => FitReport.Of(experiment.Scenario, analyst, evidence);

    private static Points Enrolment(PlannedStage last)
    {
        Points all = last.Before.Scaled();
        all.Pool(last.Patients, 1);
        return all;
    }

    private double EfficiencyOf(Points patients) =>
        underTruth is null ? double.NaN : Math.Exp(underTruth.Exact(patients) - experiment.BestValue);

    private Outcome Adapt(int stage, int size)
    {
        rule!.Choose(evidence, stage, size);
        return FitOutcome(Outcome.InterimFitAtBound, Outcome.InterimFitFailed)
            | (rule.FallbackUsed ? Outcome.FallbackUsed : Outcome.None)
            | (rule.Solution.Loss > allowedLoss ? Outcome.StageUncertified : Outcome.None);
    }

    private Outcome FitOutcome(Outcome atBound, Outcome failed) => analyst.Status switch
    {
        FitStatus.Converged => Outcome.None,
        FitStatus.AtBound => atBound,
        _ => failed | (analyst.Main.IsSeparated ? Outcome.Separation : Outcome.None),
    };

    private Outcome Gaps()
    {
        Outcome gaps = Outcome.None;
        for (int i = 0; i < analyst.Estimates.Length && analyst.Status != FitStatus.Failed; i++)
        {
            ref Estimate estimate = ref analyst.Estimates[i];
            gaps |= double.IsNaN(estimate.Value) ? (i < parameters ? Outcome.None : Outcome.TargetUndefined)
                : double.IsNaN(estimate.Se) ? Outcome.IntervalUndefined
                : Outcome.None;
        }

        return gaps;
    }
}
