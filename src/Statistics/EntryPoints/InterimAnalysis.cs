namespace DoseGrain.Statistics;

/// <summary>
/// Applies the trials' rule to real data, and proves its choice on the grid that plans are proved on.
/// </summary>
internal sealed class InterimAnalysis
{
    private readonly Scenario scenario;
    private readonly List<string> warnings;
    private readonly SufficientStatistics statistics;
    private readonly Analyst analyst;
    private readonly AdaptiveRule rule;
    private readonly Solver prover;
    private readonly PlannedStage planned;
    private readonly int stage;
    private readonly int size;

    public InterimAnalysis(Scenario study, TrialData data, int? wanted)
    {
        scenario = study with { Simulation = null };
        warnings = [.. scenario.Validate()];
        Require.That(
            scenario.TotalPatients is not null,
            "patients",
            "An interim needs the trial's size.",
            "Give patients.");
        statistics = DataCheck.Read(scenario, data, warnings);
        int enrolled = (int)statistics.Enrolled.Total;
        if (scenario.Stages.Count == 0)
        {
            RequireRoom(enrolled);
            warnings.Add(
                "The study has no stages, so the data count as the first and all other patients as the second.");
            scenario = scenario with { Stages = [new Stage(Patients: enrolled), new Stage()] };
        }

        Require.That(
            scenario.Stages.Count > 1,
            "stages",
            "An interim chooses a later stage, and the study has only one.",
            "Give it a size, and add a stage {} for the patients still to come.");
        PlannedStage[] stages =
            Protocol.Of(scenario, new Lazy<Outlook>(() => Outlook.Of(scenario, CancellationToken.None)));
        stage =
            wanted ?? Enumerable.Range(1, stages.Length - 1).MinBy(s => Math.Abs(stages[s].Before.Total - enrolled));
        Require.That(
            stage >= 1 && stage < stages.Length,
            "stages",
            Invariant($"Stage {stage} cannot be chosen at an interim."),
            Invariant($"Name one from 1 to {stages.Length - 1}; the first stage is 0."));
        planned = stages[stage];
        size = SizeAfter(enrolled);
        analyst = new Analyst(scenario);
        rule = new AdaptiveRule(scenario, analyst, stages);
        prover = new Solver(scenario.Doses, fine: true);
        if (IsChosen)
        {
            rule.Choose(statistics, stage, size);
        }
        else
        {
            rule.Review(statistics, size);
            rule.Weights.CopyFrom(planned.Weights);
            rule.Allocator.Allocate(rule.Weights, size, chosen: false, rule.Patients);
        }
    }

    private bool IsChosen => planned.Solution is not null;

    public SensitivityCurve? Sensitivity()
    {
        if (!IsChosen)
        {
            return null;
        }

        _ = Bound();
        return prover.Sensitivity(rule.Objective, rule.Earlier, rule.Weights);
    }

    public InterimResult Result()
    {
        DesignMeasure overall = statistics.Enrolled.Scaled();
        overall.Pool(rule.Patients, 1);
        DesignMeasure pooled = DesignMeasure.Pooled(rule.Earlier, rule.Weights);
        double unchanged = rule.Objective.Exact(statistics.Enrolled.Scaled(1 / statistics.Enrolled.Total));
        var comparison = Comparison.Of(Math.Exp(unchanged - rule.Objective.Exact(pooled)));
        warnings.AddRange(Remarks(comparison));
        return new InterimResult
        {
            Fit = FitReport.Of(scenario, analyst, statistics),
            Stage = stage,
            Design = Allocator.Describe(rule.Weights, rule.Patients),
            Overall = Allocator.Describe(pooled, overall),
            Certificate = IsChosen ? Certification.Of(scenario, Bound(), warnings) : new Certificate(double.NaN, false),
            FallbackUsed = IsChosen && rule.FallbackUsed,
            Unchanged = comparison,
            Warnings = warnings,
        };
    }

    private double Bound()
    {
        Solution proof = prover.Solve(rule.Objective, rule.Earlier, rule.Weights.Scaled(), 1e-9);
        return (proof with { Value = prover.ValueOf(rule.Objective, rule.Earlier, rule.Weights) }).Bound;
    }

    /// <summary>A stage that takes the rest fills the trial to its total. Any other keeps its planned size.</summary>
    private int SizeAfter(int enrolled)
    {
        int patients = planned.Size;
        if (scenario.Stages[stage] is { Share: null, Patients: null })
        {
            RequireRoom(enrolled);
            patients = scenario.TotalPatients!.Value - enrolled;
        }

        if (enrolled != planned.Before.Total)
        {
            warnings.Add(
                Invariant(
                    $"The data have {enrolled} patients where the plan has {planned.Before.Total} before this stage. ")
                + Invariant($"The stage gets {patients}."));
        }

        return patients;
    }

    private void RequireRoom(int enrolled) => Require.That(
        enrolled < scenario.TotalPatients,
        "patients",
        Invariant($"The data have {enrolled} patients, which leaves none of the {scenario.TotalPatients} to place."),
        "Raise the total, or use fit for a finished trial.");

    private IEnumerable<string> Remarks(Comparison unchanged)
    {
        if (!IsChosen)
        {
            yield return "The study fixes this stage's doses, so it is not optimised and has no certificate.";
        }
        else if (rule.FallbackUsed)
        {
            string cause = analyst.Status == FitStatus.Failed
                ? "the fit failed"
                : "the criterion is undefined at the estimates";
            yield return $"The fallback was used: the stage is chosen at the planning values, because {cause}.";
        }

        if (!rule.Allocator.KeptBounds)
        {
            yield return Certification.BoundsMissed;
        }

        if (!(unchanged.Efficiency > 0))
        {
            yield return "Carrying on unchanged gives no information for this aim, so no number of patients would do.";
        }
    }
}
