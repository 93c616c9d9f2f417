namespace DoseGrain.Statistics;

/// <summary>Takes in patients' covariates, and refuses those whose coefficients the data cannot give.</summary>
internal static class CovariateCheck
{
    private const string Key = "data";

    /// <summary>
    /// For a part of a trial, such as one stage, covariates that are constant or collinear there drop out, which
    /// leaves the model as it is.
    /// </summary>
    /// <param name="rows">With the doses of the groups.</param>
    /// <returns>Null where nobody has an outcome.</returns>
    public static CovariateAdjustment? Adjust(Scenario scenario, PatientRow[] rows, SufficientStatistics groups)
    {
        IReadOnlyList<string> names = scenario.Fit.AllCovariates;
        CheckRows(scenario, rows, groups);
        Require.AtMost(Key, groups.ObservedDoses, Limits.AdjustedDoses, "distinct doses beside covariates");
        int[] widths = [.. names.Select((_, c) => CovariateTable.Width(rows, c))];
        Require.That(
            widths.Sum() <= Limits.CovariateColumns,
            KeyOf(scenario, names[Array.IndexOf(widths, widths.Max())]),
            Invariant($"The covariates have {widths.Sum()} coefficients, past the limit of {Limits.CovariateColumns}."),
            "Merge the levels of this factor, or leave it out.");
        return rows.Length == 0
            ? null
            : new CovariateAdjustment(new CovariateTable(rows, names), scenario.Response, groups);
    }

    /// <summary>In the whole trial, every covariate must have a coefficient.</summary>
    public static void CheckWhole(Scenario scenario, CovariateAdjustment adjustment)
    {
        if (adjustment.Table.Redundant is [var idle, ..])
        {
            throw new InvalidScenarioException(
                KeyOf(scenario, idle.Name),
                idle.Spread == 0
                    ? $"{idle.Subject} is the same for every patient with an outcome."
                    : $"{idle.Subject} is collinear with the dose and the covariates before it: it follows from them.",
                idle.Level is null ? "Leave it out." : "Leave the factor out, or merge this level with another.");
        }

        if (adjustment.Separating is { } column)
        {
            throw new InvalidScenarioException(
                KeyOf(scenario, column.Name),
                $"The covariate '{column.Name}' separates the outcomes, so its effect has no finite estimate, as when "
                    + "one of its levels has no events, no responders or only responders.",
                "Merge such a level with another, or leave the covariate out.");
        }

        Require.That(
            adjustment.IsFitted,
            KeyOf(scenario, scenario.Fit.AllCovariates[0]),
            "With these covariates the likelihood has no maximum: there are too few patients for so many.",
            "Leave some out.");
    }

    private static string KeyOf(Scenario scenario, string name) =>
        scenario.Fit.Covariates.ToList().IndexOf(name) is >= 0 and int index
            ? Invariant($"fit.covariates.{index}")
            : Invariant($"fit.factors.{scenario.Fit.Factors.ToList().IndexOf(name)}");

    private static void CheckRows(Scenario scenario, PatientRow[] rows, SufficientStatistics groups)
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

    private static bool AreAlike(CovariateValue value, CovariateValue first) =>
        Math.Abs(value.Number) <= 1e30 && (value.Level is null) == (first.Level is null);

    private static bool IsOutcome(Response response, PatientRow row) => response.Terms.Values switch
    {
        OutcomeValues.YesOrNo => row is { Outcome: 0 or 1, Exposure: 1 },
        OutcomeValues.Count =>
            row is { Outcome: >= 0, Exposure: >= 1e-30 and <= 1e30 } && double.IsInteger(row.Outcome),
        _ => row is { Outcome: >= -1e30 and <= 1e30, Exposure: 1 },
    };
}
