namespace DoseGrain.Statistics;

/// <summary>
/// Converts real data to sufficient statistics, and refuses data to which the scenario's models cannot be fitted.
/// </summary>
internal static class DataCheck
{
    private const string Key = "data";

    public static StagedData Read(Scenario scenario, TrialData data, List<string> warnings, bool isInterim = false)
    {
        data = VisitDataCheck.Prepare(scenario, WithStandIns(data), warnings);
        data = scenario.Fit.Missing == MissingOutcomes.NonResponder
            ? NonResponders.Impute(scenario, data, isInterim, warnings)
            : data;
        Require.That(data.Groups.Any(group => group.Enrolled > 0), Key, "There are no patients.", "Give some.");
        Require.AtMost(Key, data.Stages?.Count ?? 0, Limits.Stages, "stages");
        var staged = new StagedData(scenario.Model.Components.Count);
        foreach (TrialData stage in data.Stages ?? [])
        {
            staged.BeginStage();
            Fill(staged[staged.Count - 1], scenario, stage);
        }

        // The pooled data are taken as given, so that a fit does not depend on whether the stages are known.
        staged.Pooled.Clear();
        Fill(staged.Pooled, scenario, data);
        if (scenario.Visits is { } visits && data.Estimates is null)
        {
            VisitDataCheck.Admit(visits, data, staged);
        }

        DesignMeasure enrolled = staged.Pooled.Enrolled;
        Require.That(
            data.Stages is not { Count: > 0 } stages || data.Estimates is { Patients: null }
                || stages.Sum(stage => stage.Groups.Sum(group => (double)group.Enrolled)) == enrolled.Total,
            Key,
            "The patients of the stages do not add up to those of the whole trial.",
            "Give every patient one stage.");
        CheckDoses(scenario, new Interval(enrolled.Doses[0], enrolled.Doses[^1]), warnings);
        Require.That(
            data.Estimates is null || !CertainControl.IsCertain(scenario) || enrolled.Doses[0] != 0,
            Key,
            "The formula is infinite at dose 0, so no estimate there can be fitted.",
            "Leave that estimate out, or shift the dose, as in log(x + 1).");
        CertainControl.Check(scenario, staged.Pooled);
        CheckStagesAndArms(scenario, staged);
        FirstStageAnalysis firstStage = scenario.CreateFirstStage(staged);
        var analysed = new AnalysedData();
        firstStage.Analyse(staged, analysed);
        VisitDataCheck.CheckFit(scenario, analysed, isInterim, warnings);
        CheckAnalysis(scenario, analysed, warnings);
        warnings.AddRange(firstStage.Remarks(analysed, isPlanned: scenario.TotalPatients is not null));
        return staged;
    }

    /// <summary>Where estimates come without numbers of patients, each counts as one patient.</summary>
    private static TrialData WithStandIns(TrialData data) => data.Estimates is not { Patients: null } set
        ? data
        : data with
        {
            Groups = [.. data.Groups.Where(group => set.Doses.Contains(group.Dose)).Select(StandIn)],
            Stages = data.Stages?.Select(WithStandIns).ToArray(),
        };

    private static DoseGroup StandIn(DoseGroup group) => group with { Enrolled = 1, Observed = 1 };

    /// <summary>Refuses data without stages, where the analysis adjusts for several stages.</summary>
    /// <param name="stagesSoFar">How many stages the data should have.</param>
    public static void RequireStages(Scenario scenario, StagedData data, int stagesSoFar, List<string> warnings)
    {
        if (scenario.AdjustsStages && stagesSoFar > 1 && data.Count == 0)
        {
            Require.That(
                data.Pooled.Supplied.Count > 0,
                "fit.stages",
                "The analysis gives each stage an intercept, and the data do not say each patient's stage.",
                "Add a column 'stage', or name yours with --stage-column or data.stage. To pool the stages, set "
                    + "fit.stages to pooled.");
            warnings.Add("The estimates are not given by stage, so they must be adjusted for the stage already.");
        }
    }

    private static void CheckStagesAndArms(Scenario scenario, StagedData data)
    {
        Require.That(
            !scenario.AdjustsStages || data.Count <= scenario.Stages.Count,
            "stages",
            Invariant($"The data have a stage {data.Count - 1}, and the study's last is {scenario.Stages.Count - 1}."),
            "Count the stages from 0, or state them all in the study.");
        foreach (double key in scenario.Layout is null ? [] : data.Pooled.Enrolled.Doses)
        {
            Require.That(
                scenario.Layout!.At(key) is not null,
                Key,
                Invariant($"The data have the dose {key}, and the study has no such arm."),
                $"Use the arms {string.Join(", ", scenario.TrialArms.Select(arm => arm.Name))}, or add it to arms.");
        }

        SufficientStatistics all = data.Pooled;
        if (scenario.Test?.Variance == TestVariance.ByArm && all.Supplied.Count == 0 && all.Rows.Count == 0)
        {
            Require.AtMost(Key, all.ObservedDoses, Limits.AdjustedDoses, "arms with a variance each");
            Require.That(
                Enumerable.Range(0, data.Count).Select(stage => data[stage]).Append(all).All(part =>
                    Enumerable.Range(0, part.Enrolled.Count).All(i => part.Observed(i) == 0 || part.SquaresOf(i) >= 0)),
                "test.variance",
                "The test gives each arm its own variance, and the data do not give each arm's standard deviation.",
                "Give a row for each patient, or an SD for each arm.");
        }
    }

    private static void CheckAnalysis(Scenario scenario, AnalysedData analysed, List<string> warnings)
    {
        SufficientStatistics whole = analysed.Groups;
        warnings.AddRange(CovariateCheck.CheckWhole(scenario, analysed));

        if (whole.Supplied.Count > 0 && scenario.Fit.AllCovariates.Count > 0)
        {
            warnings.Add("The data are estimates, so the covariates have no part. Adjust where they are made.");
        }

        if (whole.Supplied.Count > 0 && whole.Enrolled.Doses[0] > scenario.Doses.Min)
        {
            warnings.Add(
                "The study's lowest dose has no estimate. If the others are differences from it, add a row for it "
                + "with the estimate 0.");
        }
    }

    private static void Fill(SufficientStatistics statistics, Scenario scenario, TrialData data)
    {
        int responses = scenario.Model.Components.Count;
        OutcomeModel outcomes = scenario.Response.CreateOutcomes(responses);
        Require.AtMost(Key, data.Groups.Count, Limits.DataDoses, "distinct doses");
        Require.AtMost(Key, data.Groups.Sum(group => (double)group.Enrolled), Limits.Patients, "patients");
        IReadOnlyList<double> scatter = data.Scatter;
        Require.That(
            !outcomes.HasScatter
                || (scatter.Count == responses * responses && scatter.All(double.IsFinite) && scatter[0] >= 0),
            Key,
            "The sums of squares are not a finite matrix over the responses.",
            "Give one row and column for each response.");
        foreach (DoseGroup group in data.Groups.Where(group => group.Enrolled != 0))
        {
            Check(group, outcomes);
            double dose = Snapped(group.Dose, scenario.Doses);
            statistics.Add(dose, group.Enrolled, group.Observed, [.. group.Means]);
            if (outcomes.HasScatter && responses == 1 && group is { Observed: > 0, Squares: >= 0 and double squares })
            {
                statistics.Parts.Add(new ArmPart(dose, group.Observed, group.Means[0], squares));
            }
        }

        for (int i = 0; outcomes.HasScatter && i < statistics.Scatter.Length; i++)
        {
            statistics.Scatter[i] += data.Scatter[i];
        }

        if (data.Estimates is { } set)
        {
            EstimateCheck.Admit(scenario, set, statistics);
            return;
        }

        outcomes.Admit(data, dose => Snapped(dose, scenario.Doses), statistics);
        if (scenario is { Fit.AllCovariates.Count: > 0, Visits: null })
        {
            statistics.Rows.AddRange(
                (data.Rows ?? []).Select(row => row with { Dose = Snapped(row.Dose, scenario.Doses) }));
            CovariateCheck.CheckRows(scenario, statistics);
        }
    }

    /// <summary>A dose that differs from a level only by rounding is that level.</summary>
    public static double Snapped(double dose, DoseRegion region)
    {
        double level = (region.Levels ?? []).FirstOrDefault(one => Math.Abs(one - dose) <= 1e-12 * Math.Abs(one), dose);
        return Math.Min(level, DoseLine.Far) + 0.0;
    }

    private static void Check(DoseGroup group, OutcomeModel outcomes)
    {
        Require.That(
            group.Dose > double.NegativeInfinity && group.Observed >= 0 && group.Observed <= group.Enrolled,
            Key,
            Invariant($"The group at dose {group.Dose} has {group.Observed} outcomes from {group.Enrolled} patients."),
            "Check its dose and counts.");
        bool usable = group.Means.All(outcomes.IsPossible);
        Require.That(
            group.Observed == 0 || (group.Means.Count == outcomes.Family.Responses && usable),
            Key,
            Invariant($"The group at dose {group.Dose} lacks a usable mean for each response."),
            outcomes.MeanRemedy);
    }

    private static void CheckDoses(Scenario scenario, Interval used, List<string> warnings)
    {
        if (used.Low >= scenario.Doses.Min && used.High <= scenario.Doses.Max)
        {
            return;
        }

        string finding = Invariant($"The data's doses run from {used.Low} to {used.High}, ")
            + Invariant($"beyond the study's {scenario.Doses.Min} to {scenario.Doses.Max}.");
        try
        {
            scenario.Model.Check(used);
            CertainControl.Check(scenario.Model, scenario.Response, used.Low, used.High);
        }
        catch (InvalidScenarioException fault)
        {
            throw new InvalidScenarioException(
                "doses",
                $"{finding} {fault.Problem}",
                "Check that both use the same unit.");
        }

        warnings.Add($"{finding} Check that both use the same unit; targets follow the study's range.");
    }
}
