namespace DoseGrain.Statistics;

/// <summary>Non-responder imputation of a trial's missing binary outcomes.</summary>
internal static class NonResponders
{
    public static IEnumerable<string> Caution(Scenario scenario)
    {
        if (scenario.Fit.Missing == MissingOutcomes.NonResponder
            && (scenario.Test is null ? scenario.Benefit : scenario.TestedDirection()) == Benefit.Lower)
        {
            yield return "A lower response rate is the benefit, so fit.missing: nonResponder counts every dropout as a "
                + "success, and more dropout on the doses passes for an effect. To count dropouts as failures, code "
                + "the good outcome as the response.";
        }
    }

    /// <returns>The data as the study's <see cref="FitSettings.Missing"/> has them analysed.</returns>
    public static TrialData Impute(Scenario scenario, TrialData data, bool isInterim, List<string> warnings)
    {
        int missing = data.Groups.Sum(group => group.Enrolled - group.Observed);
        bool imputes = scenario.Fit.Missing == MissingOutcomes.NonResponder && missing > 0;
        string patients = missing == 1 ? "1 patient has no outcome" : Invariant($"{missing} patients have no outcome");
        if (imputes && data.Estimates is not null)
        {
            warnings.Add("The data are estimates, so fit.missing cannot impute. Impute where the estimates are made.");
            return data;
        }

        if (imputes && isInterim && scenario.Accrual is { LeavesOutcomesPending: true })
        {
            warnings.Add(
                $"At this interim {patients}. They count as still under way, and not as non-responders, since the data "
                + "do not say who has left. Give those who have left the outcome 0.");
            imputes = false;
        }
        else if (imputes)
        {
            if (!data.MissingValuesAreReported)
            {
                warnings.Add($"By fit.missing, those without an outcome count as non-responders, and {patients}.");
            }

            if (isInterim)
            {
                warnings.Add("If some patients without an outcome are still under way, state accrual.followUp.");
            }
        }

        return Rewritten(data, imputes);
    }

    private static TrialData Rewritten(TrialData data, bool imputes) => data with
    {
        Groups = imputes ? [.. data.Groups.Select(Imputed)] : data.Groups,
        Rows = data.Rows?.Where(row => imputes || !double.IsNaN(row.Outcome))
            .Select(row => double.IsNaN(row.Outcome) ? row with { Outcome = 0 } : row).ToArray(),
        Stages = data.Stages?.Select(stage => Rewritten(stage, imputes)).ToArray(),
    };

    /// <summary>A group that is not well formed stays as it is, for the data's checks to refuse.</summary>
    private static DoseGroup Imputed(DoseGroup group) => group switch
    {
        { Observed: 0, Enrolled: > 0 } => group with { Observed = group.Enrolled, Means = [0] },
        { Observed: > 0, Means: [>= 0 and <= 1 and double rate] } when group.Observed < group.Enrolled =>
            group with { Observed = group.Enrolled, Means = [rate * group.Observed / group.Enrolled] },
        _ => group,
    };
}
