namespace DoseGrain.Statistics;

/// <summary>Compares a finished trial's allocation with what its protocol asked for.</summary>
/// <param name="audited">The stages that were checked against the records of their interims instead.</param>
internal sealed class Adherence(
    Scenario scenario, Protocol protocol, FirstStageAnalysis firstStage, IReadOnlyCollection<int> audited)
{
    /// <summary>
    /// The share of a stage's patients that may be at other doses than planned, as unfinished blocks can cause.
    /// </summary>
    private const double Misplaced = 0.1;

    /// <summary>The share by which the sample size may differ from the plan.</summary>
    private const double Overrun = 0.05;

    /// <summary>
    /// On a dose interval, a planned dose counts as given if a dose within this share of the range was given.
    /// </summary>
    private const double Rounded = 0.05;

    private const string Finding = "The allocation shows that the rule was not followed.";

    private const string Consequence = "A calibrated test holds its level only if the rule was followed; "
        + "test.method: combination holds it in any case, if it was chosen before the data were seen.";

    /// <summary>The final data do not show which outcomes an interim had, if some were pending.</summary>
    private bool InterimsAreKnown => scenario.Accrual is not { LeavesOutcomesPending: true };

    /// <summary>The warning that the rule was not followed, with what that means for a calibrated test.</summary>
    public static string NotFollowed(Scenario scenario, params IEnumerable<string> findings) =>
        string.Join(' ', [Finding, .. findings])
        + (scenario is { Test.Method: TestMethod.Calibrated, AllocationFollowsData: true } ? $" {Consequence}" : "");

    /// <returns>Warnings.</returns>
    public IEnumerable<string> Check(StagedData data)
    {
        string[] findings =
            [.. SampleSizeFindings(data.Pooled), .. data.Count > 0 ? Stages(data) : FixedStages(data.Pooled)];
        if (findings.Length > 0)
        {
            yield return NotFollowed(scenario, findings);
        }
        else if (Enumerable.Range(0, protocol.Stages.Length).Where(protocol.IsSetAtLook).All(audited.Contains))
        {
            yield break;
        }
        else if (!InterimsAreKnown)
        {
            yield return "The data do not show which outcomes each interim had, so it cannot be checked that the "
                + "adaptive stages kept to the rule. The calibrated test assumes that, and the study's accrual. Give "
                + "each interim's record with --interim.";
        }
        else if (data.Count == 0)
        {
            yield return "The data have no stage column, so it cannot be checked that the adaptive stages kept to the "
                + "rule, which the calibrated test assumes. Name the column with --stage-column.";
        }
    }

    private IEnumerable<string> SampleSizeFindings(SufficientStatistics data)
    {
        double planned = protocol.Enrolment.Total;
        if (Math.Abs(data.Enrolled.Total - planned) > Overrun * planned)
        {
            yield return Invariant($"The trial has {data.Enrolled.Total} patients where the plan has {planned}.");
        }
    }

    /// <summary>For data without stages, checks only that the fixed stages' doses have their patients.</summary>
    private IEnumerable<string> FixedStages(SufficientStatistics data)
    {
        var known = new DesignMeasure();
        foreach ((int stage, PlannedStage planned) in protocol.Stages.Index())
        {
            // Where completers time an interim, all that is certain is that the first stage has those completers.
            double share = protocol.IsSetAtLook(stage) ? 0
                : !protocol.IsTimedByCompleters ? 1
                : stage == 0 ? (double)(planned.Completers ?? planned.Size) / planned.Size
                : 0;
            known.Pool(share > 0 ? planned.Patients : DesignMeasure.None, share);
        }

        if (Lacking(scenario, known, data.Enrolled) is double lacking && IsMany(lacking, known.Total))
        {
            yield return Invariant(
                $"The doses of the fixed stages lack {lacking:0} of their {known.Total:0} patients.");
        }
    }

    private IEnumerable<string> Stages(StagedData data)
    {
        for (int stage = 0; stage < Math.Min(data.Count, protocol.Stages.Length); stage++)
        {
            if (audited.Contains(stage) || (protocol.IsSetAtLook(stage) && !InterimsAreKnown))
            {
                continue;
            }

            DesignMeasure given = data[stage].Enrolled;
            DesignMeasure wanted = protocol.Stages[stage].Patients;
            if (protocol.IsSetAtLook(stage) && given.Total > 0)
            {
                var trial = new Trial(data.Before(stage));
                new Look(scenario, protocol.WithoutStopping(), Analyst.ForLooks(scenario, firstStage))
                    .Decide([trial], new NextStage(stage, (int)given.Total));
                wanted = trial.Decision.Patients;
            }
            else if (protocol.IsTimedByCompleters)
            {
                // The stage's sample size is random, so only its shares are planned.
                wanted = protocol.Stages[stage].Weights.Scaled(given.Total / protocol.Stages[stage].Weights.Total);
            }

            if (Lacking(scenario, wanted, given) is double lacking && IsMany(lacking, wanted.Total))
            {
                string basis = protocol.IsSetAtLook(stage)
                    ? ", given all outcomes of the stages before it (if some were pending, state the study's accrual)"
                    : "";
                yield return Invariant($"In stage {stage}, {lacking:0} of {wanted.Total:0} patients are not at the ")
                    + $"doses that it asks for{basis}.";
            }
        }

        if (data.Count > protocol.Stages.Length)
        {
            yield return Invariant($"The trial has {data.Count} stages where the plan has {protocol.Stages.Length}.");
        }
    }

    public static bool IsMany(double patients, double among) => patients > Math.Max(Misplaced * among, 2);

    /// <summary>
    /// The number of patients by which the given allocation falls short of the wanted one, summed over the doses.
    /// </summary>
    public static double Lacking(Scenario scenario, DesignMeasure wanted, DesignMeasure given)
    {
        var scale = DoseScale.Of(scenario.Doses, scenario.Model);
        double slack = scenario.Doses.Levels is null ? Rounded * (scale.Max - scale.Min) : 0;
        double[] doses = wanted.Doses.ToArray();
        double[] lacking = wanted.Weights.ToArray();
        for (int i = 0; i < given.Count; i++)
        {
            double dose = given.Doses[i];
            double left = given.Weights[i];
            IEnumerable<int> near = Enumerable.Range(0, doses.Length).Where(k => Math.Abs(doses[k] - dose) <= slack);
            foreach (int k in near.OrderBy(k => Math.Abs(doses[k] - dose)))
            {
                double placed = Math.Min(left, lacking[k]);
                lacking[k] -= placed;
                left -= placed;
            }
        }

        return lacking.Sum();
    }
}
