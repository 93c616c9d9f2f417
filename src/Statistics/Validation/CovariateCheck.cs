namespace DoseGrain.Statistics;

/// <summary>Checks patients' covariates, and refuses those whose coefficients cannot be estimated.</summary>
internal static class CovariateCheck
{
    private const string Key = "data";

    /// <summary>
    /// A standardised coefficient with a greater variance than this is taken to be infinite, through separation.
    /// </summary>
    private const double Separated = 1e4;

    /// <summary>In the whole trial, every covariate must have a coefficient.</summary>
    /// <returns>Warnings.</returns>
    public static IEnumerable<string> CheckWhole(Scenario scenario, AnalysedData data)
    {
        if (data.Regression is not { } regression)
        {
            return [];
        }

        Require.That(
            !StageRows.IsConfounded(regression.Table),
            "fit.stages",
            "Some stage shares no arm with the others, or follows from the covariates, so it cannot be adjusted for.",
            "Check the stage column. If that is right, set fit.stages to pooled.");
        RegressionTable.Term[] terms = [.. regression.Table.Terms.ToArray().Where(term => !term.Covariate.IsStage)];
        foreach (RegressionTable.Term term in terms)
        {
            if (FaultOf(term, data, terms) is var (problem, remedy))
            {
                throw new InvalidScenarioException(KeyOf(scenario, term.Covariate.Name), problem, remedy);
            }
        }

        Require.That(
            double.IsFinite(regression.LossOfArms + data.Adjusted!.Root[0]),
            scenario.Fit.AllCovariates is [var first, ..] ? KeyOf(scenario, first) : "fit.stages",
            "With these covariates the likelihood has no maximum: there are too few patients for so many.",
            "Leave some out.");
        return terms.Where(term => term.Role == TermRole.Uninformative)
            .GroupBy(term => term.Covariate.Name, term => $"'{term.Level}'")
            .Select(levels =>
                $"In '{levels.Key}', the patients at {Names.Listed([.. levels])} have no event or are all responders. "
                + "Such a level has no finite coefficient and says nothing about the doses, so the adjusted results "
                + "rest on the other patients, as they do in R's glm. To use every patient, merge it with another.");
    }

    /// <summary>Checks the rows of a trial or of one stage.</summary>
    public static void CheckRows(Scenario scenario, SufficientStatistics groups)
    {
        CheckValues(scenario, groups.Rows, groups);
        Require.AtMost(Key, groups.ObservedDoses, Limits.AdjustedDoses, "distinct doses beside covariates");
        Covariate[] covariates = PatientRows.CovariatesOf(groups.Rows, scenario.Fit.AllCovariates);
        static int Width(Covariate covariate) => Math.Max((covariate.Levels?.Count ?? 0) - 1, 1);
        int width = covariates.Sum(Width);
        Require.That(
            width <= Limits.CovariateColumns,
            KeyOf(scenario, covariates.MaxBy(Width)!.Name),
            Invariant($"The covariates have {width} coefficients, past the limit of {Limits.CovariateColumns}."),
            "Merge the levels of this factor, or leave it out.");
    }

    private static (string Problem, string Remedy)? FaultOf(
        RegressionTable.Term term,
        AnalysedData data,
        RegressionTable.Term[] all)
    {
        string remedy =
            term.Level is null ? "Leave it out." : "Merge this level with another, or leave the factor out.";

        // A factor with two levels is left with one if the other is uninformative, and then adjusts for nothing.
        bool isAlone = all.Any(other => other.Role == TermRole.Uninformative && other.Covariate == term.Covariate);
        return term switch
        {
            { Role: TermRole.Redundant, Spread: not > 0 } when !isAlone => (
                $"The covariate '{term.Covariate.Name}' is the same for every patient with an outcome.",
                "Leave it out."),
            { Role: TermRole.Redundant, Spread: > 0 } => (
                $"{term.Subject} is collinear with the dose and the covariates before it: it follows from them.",
                remedy),
            { Column: >= 0 } when !data.Analysis.Outcomes.HasScatter
                && data.Regression!.Equations.VarianceOf(term.Column).Total * Math.Pow(term.Spread / term.Unit, 2)
                    > Separated => (
                $"{term.Subject} separates the outcomes, so its effect has no finite estimate.",
                remedy),
            _ => null,
        };
    }

    public static string KeyOf(Scenario scenario, string name) =>
        scenario.Fit.Covariates.ToList().IndexOf(name) is >= 0 and int index
            ? Invariant($"fit.covariates.{index}")
            : Invariant($"fit.factors.{scenario.Fit.Factors.ToList().IndexOf(name)}");

    private static void CheckValues(Scenario scenario, List<PatientRow> rows, SufficientStatistics groups)
    {
        ILookup<double, double> patients = rows.ToLookup(row => row.Dose, row => (double)row.Patients);
        Require.That(
            patients.Count == groups.ObservedDoses && Enumerable.Range(0, groups.Enrolled.Count)
                .All(i => patients[groups.Enrolled.Doses[i]].Sum() == groups.Observed(i)),
            Key,
            "The study has covariates, and the data lack a row for each patient with an outcome.",
            "Give the patients' rows, or remove fit.covariates and fit.factors.");
        int count = scenario.Fit.AllCovariates.Count;
        foreach (PatientRow row in rows)
        {
            Require.That(
                IsOutcome(scenario.Response, row) && row.Patients > 0 && row.Covariates.Count == count
                    && row.Covariates.Zip(rows[0].Covariates).All(pair => AreAlike(pair.First, pair.Second)),
                Key,
                "A patient's row has no usable outcome, exposure or covariates.",
                "Give each covariate as finite numbers for all patients, or as levels for all.");
        }
    }

    public static bool AreAlike(CovariateValue value, CovariateValue first) =>
        Math.Abs(value.Number) <= 1e30 && (value.Level is null) == (first.Level is null);

    private static bool IsOutcome(Response response, PatientRow row) => response.Terms.Values switch
    {
        OutcomeValues.YesOrNo => row is { Outcome: 0 or 1, Exposure: 1 },
        OutcomeValues.Count =>
            row is { Outcome: >= 0, Exposure: >= 1e-30 and <= 1e30 } && double.IsInteger(row.Outcome),
        _ => row is { Outcome: >= -1e30 and <= 1e30, Exposure: 1 },
    };
}
