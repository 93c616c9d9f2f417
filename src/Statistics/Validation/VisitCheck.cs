namespace DoseGrain.Statistics;

/// <summary>The checks of a study's visits, and of the other keys on missing outcomes.</summary>
internal static class VisitCheck
{
    /// <summary>The difference between two mirrored correlations that is put down to rounding.</summary>
    private const double Asymmetry = 1e-9;

    /// <param name="scenario">As it is stated.</param>
    public static void Run(Scenario scenario, List<string> warnings)
    {
        CheckDropout(scenario, warnings);
        Require.That(
            scenario.Fit.Missing == MissingOutcomes.Excluded || scenario.Response is BinaryResponse,
            "fit.missing",
            "Only a binary outcome has non-responders.",
            "Remove the key. With visits, the mixed model uses the outcomes that a patient gave before leaving.");
        if (scenario.Visits is not { } visits)
        {
            const string remedy = "State the visits, or remove the key.";
            bool unstructured = scenario.Fit.Covariance is [CovarianceStructure.Unstructured];
            Require.That(scenario.Fit.Analysis == default, "fit.analysis", "The study has no visits.", remedy);
            Require.That(unstructured, "fit.covariance", "The study has no visits.", remedy);
            return;
        }

        Require.Under("visits", () => CheckNumbers(visits));
        CheckCombinations(scenario, visits);
        if (scenario.Simulation is not null)
        {
            RequireCorrelation(scenario);
        }

        if (visits.Sd is [.., double last] && scenario.StatedResponse is NormalResponse { Sd: [not 1 and double sd] }
            && sd != last)
        {
            warnings.Add(
                Invariant($"visits.sd gives the last visit the SD {last}, so response.sd, {sd}, is not used."));
        }
    }

    /// <summary>A plan and a simulation need the correlation, which a fit estimates.</summary>
    public static void RequireCorrelation(Scenario scenario) => Require.That(
        scenario.Visits is not { Measurements: > 1, Correlation: null },
        "visits.correlation",
        "A plan, a simulation or a calibrated test needs the correlation between a patient's measurements.",
        "Give one number such as 0.6, {ar: 0.8} for neighbours, or a matrix.");

    /// <summary>
    /// Simulated patients are held one by one where they have visits, or their interims wait for completers.
    /// </summary>
    public static void CheckSimulatedSize(Scenario scenario)
    {
        int each =
            scenario.Visits?.Measurements ?? (scenario.Stages.Any(stage => stage.Completers is not null) ? 1 : 0);
        Require.AtMost(
            "patients",
            (double)each * (scenario.TotalPatients ?? 0),
            Limits.SimulatedMeasurements,
            "measurements in each simulated trial");
    }

    private static void CheckNumbers(Visits visits)
    {
        IReadOnlyList<double> times = visits.Times;
        Require.That(
            times.Count > 0, "times", "The list is empty.", "Give the time of each visit, such as [4, 8, 12].");
        Require.AtMost("times", times.Count, Limits.Visits, "visits");
        for (int i = 0; i < times.Count; i++)
        {
            string key = Invariant($"times.{i}");
            Require.Ordinary(key, times[i]);
            Require.That(
                times[i] > (i == 0 ? 0 : times[i - 1]),
                key,
                i == 0 ? "A visit comes after enrolment, at time 0." : "The visit is not after the one before it.",
                i == 0 ? "For a measurement before treatment, set baseline: true." : "List the times in order.");
        }

        if (visits.Onset is { } onset)
        {
            Require.OneEach("onset", onset.Count, times.Count, "visit");
            onset.Index().ToList().ForEach(one => Require.Ordinary(Invariant($"onset.{one.Index}"), one.Item));
            Require.That(
                onset[^1] == 1,
                Invariant($"onset.{times.Count - 1}"),
                "The curve is of the last visit, so that visit has the whole effect.",
                "End the list with 1, and give the earlier visits their shares of that effect, such as 0.6.");
        }

        if (visits.Sd is { } sds)
        {
            Require.OneEach("sd", sds.Count, visits.Measurements, visits.Baseline ? "visit and the baseline" : "visit");
            sds.Index().ToList().ForEach(one => Require.Positive(Invariant($"sd.{one.Index}"), one.Item));
        }

        if (visits.Correlation is { } correlation)
        {
            CheckCorrelation(visits, correlation);
        }
    }

    private static void CheckCorrelation(Visits visits, VisitCorrelation correlation)
    {
        const string key = "correlation";
        int size = visits.Measurements;
        Require.That(
            new object?[] { correlation.Equal, correlation.Ar, correlation.Matrix }.Count(
                form => form is not null) == 1,
            key,
            "The correlation is given in no form, or in several.",
            "Give one number, {ar: r}, or a matrix.");
        Require.That(
            correlation.Matrix is not { } rows || (rows.Count == size && rows.All(row => row.Count == size)),
            key,
            Invariant($"The matrix must have {size} rows and columns, one for each visit")
                + (visits.Baseline ? " and the first for the baseline." : "."),
            "Give each row as a list.");
        Require.That(
            Math.Abs(correlation.Equal ?? correlation.Ar ?? 0) < 1,
            correlation.Ar is null ? key : $"{key}.ar",
            "A correlation between two measurements lies between −1 and 1.",
            "Give one such as 0.6.");
        for (int entry = 0; correlation.Matrix is { } matrix && entry < size * size; entry++)
        {
            (int i, int k) = Math.DivRem(entry, size);
            Require.That(
                i == k ? matrix[i][k] == 1 : Math.Abs(matrix[i][k] - matrix[k][i]) <= Asymmetry,
                Invariant($"{key}.{i}.{k}"),
                i == k ? "A correlation matrix has 1 on its diagonal." : "The matrix is not symmetric.",
                i == k ? "Give correlations here, and the SDs in visits.sd." : "Give both halves alike.");
        }

        Require.That(
            new VisitCovariance(visits).IsPositiveDefinite,
            key,
            "The correlation matrix is not positive definite, so no measurements can have these correlations.",
            "Check the entries. If A and B are both highly correlated with C, then A and B must be correlated.");
    }

    private static void CheckCombinations(Scenario scenario, Visits visits)
    {
        Require.That(
            scenario.Response is NormalResponse,
            "visits",
            "The mixed model for visits needs a normal outcome, and this one is binary or a count.",
            "Remove visits. Fit the repeated outcomes in another program, and give fit or interim its estimates for "
                + "the last visit, with their covariance.");
        Require.That(
            scenario.Model.Components.Count == 1,
            "visits",
            "The mixed model for visits has one response, and the model has several.",
            "Study each response on its own.");
        Require.That(
            scenario.Test?.Variance != TestVariance.ByArm,
            "test.variance",
            "The mixed model for visits gives all arms one covariance.",
            "Remove the key. To give each arm its own, fit that model elsewhere and supply its estimates.");
        IReadOnlyList<CovarianceStructure> order = scenario.Fit.Covariance;
        Require.That(
            order.Count > 0 && order.Distinct().Count() == order.Count,
            "fit.covariance",
            "The list is empty, or names a structure twice.",
            "List each structure once, in the order in which they are to be tried.");
        foreach ((string key, Accrual? accrual) in
            (ReadOnlySpan<(string, Accrual?)>)[("", scenario.Accrual), ("simulation.", scenario.Simulation?.Accrual)])
        {
            Require.That(
                accrual is null || scenario.FollowedToLastVisit(accrual)!.FollowUp == visits.Times[^1],
                $"{key}accrual.followUp",
                Invariant($"The follow-up lasts until the last visit, at time {visits.Times[^1]}."),
                "Remove the key, and give the rate of accrual in the unit of the visits' times.");
        }
    }

    private static void CheckDropout(Scenario scenario, List<string> warnings)
    {
        if (scenario is { PowerAllowsForDropout: true, Simulation: null })
        {
            IReadOnlyList<double>? byArm = scenario.ExpectedDropoutByDose;
            int? arms = scenario.Arms.Count > 0 ? scenario.Arms.Count : scenario.Doses.Levels?.Count;
            Require.That(
                (byArm ?? [scenario.ExpectedDropout]).All(share => share is >= 0 and < 1)
                    && (byArm is null || byArm.Count == arms),
                "simulation.dropout",
                "The plan's power allows for dropout, and this dropout is no valid probability.",
                "Give a number from 0 to below 1, or one for each arm.");
        }

        if (scenario.Simulation is not { DropoutOdds: not 1 } simulation)
        {
            return;
        }

        const string key = "simulation.dropoutOdds";
        Require.Positive(key, simulation.DropoutOdds);
        Require.That(
            scenario.Visits is not null,
            key,
            "Leaving depends on a patient's last value seen, and the study has no visits.",
            "State the visits, or remove the key.");
        Require.That(
            scenario.Benefit is not null || scenario.Test is not null,
            key,
            "The study does not say whether higher or lower values are worse.",
            "Set benefit, or add a test.");
        if (simulation is { Dropout: 0, DropoutByDose: null } || scenario.Visits is { Measurements: 1 })
        {
            warnings.Add("simulation.dropoutOdds has no effect: it needs dropout, and a measurement before the last.");
        }
    }
}
