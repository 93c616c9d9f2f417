using System.Text.Json;

namespace DoseGrain.Statistics;

/// <summary>
/// Checks the patients of a real trial with visits, and that the study's model can be fitted to them.
/// </summary>
internal static class VisitDataCheck
{
    private const string Key = "data";

    /// <returns>The data with the groups of the last visit, and without the outcomes that cannot be analysed.</returns>
    public static TrialData Prepare(Scenario scenario, TrialData data, List<string> warnings)
    {
        Require.That(
            scenario.Visits is not null || data.Visits is null,
            "visits",
            "The data have visits, and the study has none.",
            "State their times, as in visits: {times: [4, 8, 12]}.");
        if (scenario.Visits is not { } visits || data.Estimates is not null)
        {
            return data;
        }

        Require.That(
            (data.Stages is { Count: > 0 } given ? given : [data]).All(part => part.Visits is not null),
            Key,
            "The study has visits, and the data have one outcome for each patient, or summaries.",
            "Give a row for each patient and visit, or the last visit's estimates from another program.");
        PatientVisits[] all =
            [.. data.Stages is { Count: > 0 } ? data.Stages.SelectMany(s => s.Visits!) : data.Visits!];
        CheckValues(scenario, all);
        bool LacksBaseline(PatientVisits patient) => visits.Baseline && double.IsNaN(patient.Baseline ?? double.NaN);
        if (!data.MissingValuesAreReported
            && all.Count(patient => LacksBaseline(patient) && HasOutcome(patient)) is > 0 and int lacking)
        {
            warnings.Add(
                Invariant($"The analysis adjusts for the baseline, so it leaves out the outcomes of {lacking} ")
                + (lacking == 1 ? "patient who has none." : "patients who have none."));
        }

        TrialData Usable(IEnumerable<PatientVisits> patients) => TrialData.OfVisits(
        [
            .. patients.Select(patient => patient with
            {
                Dose = DataCheck.Snapped(patient.Dose, scenario.Doses),
                Outcomes = LacksBaseline(patient) ? [.. visits.Times.Select(_ => double.NaN)] : patient.Outcomes,
            }),
        ]);
        TrialData whole = Usable(all);
        return data with
        {
            Groups = whole.Groups,
            Scatter = whole.Scatter,
            Visits = whole.Visits,
            Stages = data.Stages?.Select(stage => Usable(stage.Visits!)).ToArray(),
        };
    }

    /// <summary>Gives each stage, and the pooled data, the table of their patients.</summary>
    /// <param name="data">The result of <see cref="Prepare"/>.</param>
    public static void Admit(Visits visits, TrialData data, StagedData staged)
    {
        void Fill(SufficientStatistics groups, IEnumerable<(int Stage, TrialData Data)> parts)
        {
            VisitTable table = groups.Visits = new VisitTable();
            foreach ((int stage, PatientVisits patient) in parts.SelectMany(
                part => part.Data.Visits!.OrderBy(one => one.Dose), (part, patient) => (part.Stage, patient)))
            {
                double[] row = [visits.Baseline ? patient.Baseline ?? double.NaN : 0, .. patient.Outcomes];
                row.CopyTo(table.Row(table.Add(visits, patient.Dose, stage, 1)));
                table.Covariates.Add(patient.Covariates);
            }
        }

        (int, TrialData)[] stages = [.. (data.Stages ?? []).Index()];
        Array.ForEach(stages, stage => Fill(staged[stage.Item1], [stage]));
        Fill(staged.Pooled, stages.Length > 0 ? stages : [(0, data)]);
    }

    /// <summary>
    /// Refuses a model that the data cannot determine, and says when a later structure had to be used.
    /// </summary>
    /// <param name="isInterim">An interim goes on without estimates, as a simulated one does.</param>
    public static void CheckFit(Scenario scenario, AnalysedData data, bool isInterim, List<string> warnings)
    {
        if (data.Analysis is not RepeatedMeasuresAnalysis analysis)
        {
            return;
        }

        if (data.Groups.Patients == 0)
        {
            string none = Invariant($"No patient has the last visit, at time {scenario.Visits!.Times[^1]}.");
            Require.That(isInterim, "visits.times", none, "End the list with the visit that the trial is judged by.");
            warnings.Add($"{none} So there are no estimates yet.");
            return;
        }

        VisitFit? fit = data.Estimates.Visits;
        if (scenario.Fit.AllCovariates.Count > 0)
        {
            CheckCovariates(scenario, (fit as IteratedFit)?.Design ?? analysis.DesignOf(data.Groups));
        }

        IReadOnlyList<CovarianceStructure> order = scenario.Fit.Covariance;
        string failed = Names.Listed([.. order.TakeWhile(structure => structure != fit?.Structure).Select(NameOf)]);
        if (fit is null)
        {
            (string key, string problem, string remedy) = analysis.UsesEarlyVisits
                ? ("fit.covariance",
                    $"The visits' covariance cannot be estimated as {failed}: there are too few patients for it, some "
                        + "visits are never seen together, or one visit follows from the others.",
                    "List simpler structures after it, in the order that the protocol states, as in [unstructured, "
                        + "heterogeneousToeplitz, ar1, compoundSymmetry].")
                : (Key, "The last visit leaves no residual variance: there are too few patients, or no scatter.",
                    "Check the outcome's column, and that it is not the baseline's.");
            Require.That(isInterim, key, problem, remedy);
            warnings.Add($"{problem} So there are no estimates. {remedy}");
            return;
        }

        Require.That(
            !data.Estimates.Means.ToArray().Any(double.IsNaN),
            scenario.AdjustsStages ? "fit.stages" : Key,
            "Some stage shares no arm with the others, or the baseline is the same within every arm. So the arms' "
                + "means cannot be adjusted for it.",
            "Check the columns of the stage and the baseline. If they are right, set fit.stages to pooled.");
        if (analysis.UsesEarlyVisits && fit.Structure != order[0])
        {
            warnings.Add(
                $"The visits' covariance cannot be estimated as {failed}, so the model has the next structure of "
                + $"fit.covariance, {NameOf(fit.Structure)}. Its standard errors rest on that structure.");
        }

        double[] unseen = [.. scenario.Visits!.Times.Where((_, visit) => double.IsNaN(fit.Covariance(visit, visit)))];
        if (analysis.UsesEarlyVisits && unseen.Length > 0)
        {
            string times = Names.Listed([.. unseen.Select(time => Invariant($"{time}"))]);
            warnings.Add($"No patient has an outcome at time {times}, so the model leaves that out.");
        }
    }

    private static string NameOf(CovarianceStructure structure) =>
        JsonNamingPolicy.CamelCase.ConvertName(structure.ToString());

    private static bool HasOutcome(PatientVisits patient) => !patient.Outcomes.All(double.IsNaN);

    private static void CheckValues(Scenario scenario, PatientVisits[] patients)
    {
        static bool IsUsable(double value) => !(Math.Abs(value) > 1e30);
        int visits = scenario.Visits!.Times.Count;
        Require.That(
            patients.All(one => one.Outcomes.Count == visits && one.Outcomes.Append(one.Baseline ?? 0).All(IsUsable)),
            Key,
            Invariant($"Some patient does not have {visits} outcomes, or has an infinite value."),
            "Give each patient a number for each of the study's visits, with NaN for a missing one.");
        Require.AtMost(Key, patients.DistinctBy(one => one.Dose).Count(), Limits.AdjustedDoses, "doses with visits");
        int covariates = scenario.Fit.AllCovariates.Count;
        PatientVisits[] analysed = [.. patients.Where(patient => covariates > 0 && HasOutcome(patient))];
        Require.That(
            analysed.All(patient => patient.Covariates.Count == covariates
                && patient.Covariates.Zip(analysed[0].Covariates, CovariateCheck.AreAlike).All(alike => alike)),
            Key,
            "A patient with an outcome has no usable covariates.",
            "Give each covariate as finite numbers for all patients, or as levels for all.");
    }

    private static void CheckCovariates(Scenario scenario, MixedModelDesign design)
    {
        foreach ((int index, Covariate covariate) in design.Data.Covariates.Index())
        {
            DesignColumn[] dropped =
                [.. design.Dropped.Where(one => one.Kind == ColumnKind.Covariate && one.Index == index)];
            Require.That(
                dropped.Length == 0 && covariate.Levels?.Count != 1,
                CovariateCheck.KeyOf(scenario, covariate.Name),
                dropped is [{ Level: { } level }, ..]
                    ? $"The level '{level}' of '{covariate.Name}' follows from the arm and the covariates before it."
                    : $"The covariate '{covariate.Name}' is the same for every analysed patient, or follows from the "
                        + "arm, the baseline and the covariates before it.",
                "Leave it out. The model has the baseline already, if visits.baseline is true.");
        }
    }
}
