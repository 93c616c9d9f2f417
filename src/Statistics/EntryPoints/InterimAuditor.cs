namespace DoseGrain.Statistics;

/// <summary>
/// Checks a finished trial against the records of its interims. The final data alone do not show which outcomes an
/// interim had, nor who was enrolled between its data cut and its new list.
/// </summary>
internal sealed class InterimAuditor
{
    /// <summary>The share of the patients after a cut who may still be randomised by the earlier list.</summary>
    private const double LongestDelay = 0.25;

    private const string Key = "data";

    private readonly Scenario stated;
    private readonly Scenario scenario;
    private readonly TrialData data;
    private readonly InterimRecord[] records;
    private readonly List<string> warnings;

    /// <param name="warnings">Gets the findings.</param>
    /// <exception cref="InvalidScenarioException">The records cannot be those of this trial.</exception>
    public InterimAuditor(Scenario stated, TrialData data, IEnumerable<InterimRecord> records, List<string> warnings)
    {
        (this.stated, scenario, this.data, this.warnings) = (stated, stated.Placed(), data, warnings);
        this.records = [.. records.OrderBy(record => record.Stage)];
        foreach ((int i, InterimRecord record) in this.records.Index())
        {
            Require.That(
                record.Stage >= 1 && record.Stage < Math.Max(stated.Stages.Count, 2),
                Key,
                Invariant($"An interim's record is for stage {record.Stage}, which no interim of this study chooses."),
                "Give the records of this trial's own interims.");
            Require.That(
                i == 0 || this.records[i - 1].Stage != record.Stage,
                Key,
                Invariant($"There are two records of the interim before stage {record.Stage}."),
                "Give only the one on which the trial acted.");
            Require.That(
                record.Doses.Count == record.Patients.Count && record.Patients.All(patients => patients >= 0),
                Key,
                Invariant($"The doses and patients of the record for stage {record.Stage} do not pair up."),
                "Give the record as the interim made it.");
        }
    }

    /// <summary>
    /// After the audit: the interim that ended the trial, if the study's rule confirms that decision.
    /// </summary>
    public InterimResult? Ending { get; private set; }

    public static InterimRecord RecordOf(Scenario scenario, TrialData cut, InterimResult interim)
    {
        Design design = interim.Design;
        IEnumerable<double> keys =
            design.Arms?.Select(name => scenario.TrialArms.First(arm => arm.Name == name).Key) ?? design.Doses;
        bool stop = interim.Futility is { Stop: true } || interim.Decision is { EndsTrial: true };
        return new InterimRecord(interim.Stage, cut, [.. keys], design.Patients ?? [], stop);
    }

    public InterimAudit[] Audit(CancellationToken cancellation) =>
        [.. records.Select(record => Audit(record, cancellation))];

    private static DesignMeasure Enrolled(params IEnumerable<TrialData> parts)
    {
        DoseGroup[] groups = [.. parts.SelectMany(part => part.Groups)];
        return DesignMeasure.Of(groups.Select(group => group.Dose), groups.Select(group => (double)group.Enrolled));
    }

    private static DesignMeasure Chosen(InterimRecord record) =>
        DesignMeasure.Of(record.Doses, record.Patients.Select(patients => (double)patients));

    /// <summary>The patients of the one allocation whom the other lacks, dose by dose.</summary>
    private static DesignMeasure Beyond(DesignMeasure more, DesignMeasure fewer)
    {
        DesignMeasure rest = more.Scaled();
        rest.Pool(fewer, -1);
        return DesignMeasure.Of(rest.Doses.ToArray(), rest.Weights.ToArray().Select(count => Math.Max(count, 0)));
    }

    private InterimAudit Audit(InterimRecord record, CancellationToken cancellation)
    {
        DesignMeasure cut = Enrolled(record.Cut);
        string interim = Invariant($"the interim before stage {record.Stage}");
        bool knowsPatients = data.Estimates is not { Patients: null };
        if (knowsPatients)
        {
            RequirePartOfTrial(record, cut, interim);
        }

        InterimResult again = new InterimAnalysis(stated, record.Cut, record.Stage, cancellation).Result();
        var audit = new InterimAudit
        {
            Stage = record.Stage,
            Enrolled = (int)cut.Total,
            Stop = record.Stop,
            Reproduced = IsReproduced(record, again),
        };
        if (!audit.Reproduced)
        {
            warnings.Add($"On the data cut of {interim}, the study's rule does not give the recorded decision. The "
                + "record was made under another rule, or by another version of the engine.");
        }

        audit = knowsPatients ? WithAllocation(audit, record, cut, interim) : audit;
        if (audit.Later is null)
        {
            warnings.Add($"The data do not show who was enrolled in stage {record.Stage}, so it cannot be checked that "
                + "the stage kept to its interim. Give each patient's stage, or the record of the next interim too.");
        }

        if (audit.Overruled)
        {
            warnings.Add($"The rule said to end the trial at {interim}, and the trial went on. The rule is "
                + "non-binding, so the test keeps its level. Report that the rule was overruled.");
        }

        bool ended = audit is { Stop: true, Reproduced: true, Overruled: false, Later: not null };
        Ending = ended ? again : null;
        if (ended && Chosen(record).Total == 0)
        {
            warnings.Add($"Enrolment was complete at {interim}, so the data cannot show whether its stop was "
                + "overruled. The analysis takes the trial to have ended there. If the stop was overruled and every "
                + "patient was followed to the end, fit without this record.");
        }

        return audit.Reproduced ? audit : audit with { Followed = false };
    }

    private void RequirePartOfTrial(InterimRecord record, DesignMeasure cut, string interim)
    {
        double absent = Beyond(cut, Enrolled(data.Stages?.Take(record.Stage) ?? [data])).Total;
        string finding = Invariant($"By the numbers at each dose, the final data lack {absent} of the {cut.Total} ")
            + $"patients of {interim}{(data.Stages is null ? "" : " in the stages before it")}.";
        Require.That(
            !Adherence.IsMany(absent, cut.Total),
            Key,
            finding,
            "Check that the record and the data are of one trial, and that the data have all who were enrolled.");
        if (absent > 0)
        {
            warnings.Add(finding);
        }
    }

    private bool IsReproduced(InterimRecord record, InterimResult again)
    {
        InterimRecord expected = RecordOf(stated, record.Cut, again);
        return expected.Stop == record.Stop && expected.Patients.Sum() == record.Patients.Sum()
            && Adherence.Lacking(scenario, Chosen(expected), Chosen(record)) == 0;
    }

    /// <summary>Compares the patients after the cut with the shares that the interim chose.</summary>
    private InterimAudit WithAllocation(InterimAudit audit, InterimRecord record, DesignMeasure cut, string interim)
    {
        if (AfterCut(record, cut) is not var (late, given))
        {
            return audit;
        }

        DesignMeasure chosen = Chosen(record);
        DesignMeasure earlier = EarlierList(record, cut);
        int later = (int)(late + given.Total);
        double Misplaced(int delayed)
        {
            DesignMeasure wanted = chosen.Scaled(chosen.Total > 0 ? (given.Total - delayed) / chosen.Total : 0);
            wanted.Pool(earlier, delayed / earlier.Total);
            return Adherence.Lacking(scenario, wanted, given);
        }

        // Unless the data's stages show the patients on the earlier list, they are among those of the new stage. In a
        // trial that was stopped, they are the only ones there.
        bool wasStopped = record.Stop && given.Total <= (data.Stages is null ? LongestDelay * chosen.Total : 0);
        int longest = late > 0 ? 0 : (int)(LongestDelay * given.Total);
        int? delay = wasStopped
            ? (int)given.Total
            : Enumerable.Range(0, longest + 1).Cast<int?>()
                .FirstOrDefault(delayed => !Adherence.IsMany(Misplaced(delayed!.Value), given.Total));
        int misplaced = wasStopped ? 0 : (int)Math.Round(Misplaced(delay ?? 0));
        DesignMeasure unchanged = earlier.Scaled(chosen.Total / earlier.Total);
        bool wasSlow = !record.Stop && late > Math.Max(LongestDelay * later, 2)
            && Adherence.IsMany(Adherence.Lacking(scenario, chosen, unchanged), later);
        if (delay is null || wasSlow)
        {
            string finding = wasSlow
                ? Invariant($"Of the {later} patients after {interim}, {late} were randomised by the earlier list.")
                : Invariant($"In stage {record.Stage}, {misplaced} of {given.Total} patients are not at the doses ")
                    + "that its interim chose.";
            warnings.Add(Adherence.NotFollowed(scenario, finding));
        }

        return audit with
        {
            Later = later,
            OnEarlierList = (int)late + (delay ?? 0),
            Misplaced = misplaced,
            Overruled = record.Stop && !wasStopped,
            Followed = delay is not null && !wasSlow,
        };
    }

    /// <returns>
    /// The number who joined an earlier stage after the cut, and the patients of the chosen stage; null if unknown.
    /// </returns>
    private (double Late, DesignMeasure Given)? AfterCut(InterimRecord record, DesignMeasure cut)
    {
        if (data.Stages is { } stages)
        {
            double late = Beyond(Enrolled(stages.Take(record.Stage)), cut).Total;
            return (late, Enrolled(stages.Skip(record.Stage).Take(1)));
        }

        // Later stages may hide behind the last record, unless the trial has hardly more patients than it foresaw.
        DesignMeasure rest = Beyond(Enrolled(data), cut);
        return records.FirstOrDefault(next => next.Stage == record.Stage + 1) is { } following
            ? (0, Beyond(Enrolled(following.Cut), cut))
            : record.Stage >= stated.Stages.Count - 1 || rest.Total <= record.Patients.Sum() ? (0, rest)
            : null;
    }

    /// <summary>The shares in which patients were being randomised at the time of the cut.</summary>
    private DesignMeasure EarlierList(InterimRecord record, DesignMeasure cut) =>
        records.FirstOrDefault(one => one.Stage == record.Stage - 1 && one.Patients.Sum() > 0) is { } before
            ? Chosen(before)
            : Enrolled(data.Stages?.Skip(record.Stage - 1).Take(1) ?? []) is { Total: > 0 } last ? last
            : cut;
}
