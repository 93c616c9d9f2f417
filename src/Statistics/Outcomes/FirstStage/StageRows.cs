namespace DoseGrain.Statistics;

/// <summary>Enters a trial's sufficient statistics into a regression's table, with the stage as a factor.</summary>
internal static class StageRows
{
    public static Covariate Factor(int stages) =>
        new("stage", [.. Enumerable.Range(0, stages).Select(stage => Invariant($"{stage}"))]) { IsStage = true };

    /// <summary>
    /// Whether some stage shares no arm with the others, so that its intercept is confounded with its arms' means.
    /// </summary>
    public static bool IsConfounded(RegressionTable table)
    {
        bool confounded = false;
        foreach (ref readonly RegressionTable.Term term in table.Terms)
        {
            confounded |= term is { Covariate.IsStage: true, Role: TermRole.Redundant, Spread: > 0 };
        }

        return confounded;
    }

    /// <param name="arms">The unadjusted estimates of all stages together.</param>
    /// <param name="mergesCounts">
    /// Whether an arm's counts in a stage make one row. All exposures must then be 1.
    /// </param>
    public static void Fill(
        RegressionTable table,
        StagedData data,
        OutcomeModel outcomes,
        ArmEstimates arms,
        bool mergesCounts)
    {
        table.Frequencies = mergesCounts ? data.Pooled.Frequencies : null;
        for (int s = 0; s < data.Count; s++)
        {
            SufficientStatistics stage = data[s];
            table.Within += outcomes.HasScatter ? stage.Scatter[0] : 0;
            bool byCount = stage.Frequencies.Count > 0 && !mergesCounts;
            for (int i = 0; byCount && i < stage.Frequencies.Count; i++)
            {
                CountFrequency row = stage.Frequencies[i];
                table.Add(new(arms.Doses.IndexOf(row.Dose), row.Count, row.Patients, row.Exposure), [s]);
            }

            for (int i = 0; !byCount && i < stage.Enrolled.Count; i++)
            {
                if (stage.Observed(i) > 0)
                {
                    AddGroup(table, stage, i, s, outcomes, arms);
                }
            }
        }
    }

    private static void AddGroup(
        RegressionTable table,
        SufficientStatistics stage,
        int group,
        double level,
        OutcomeModel outcomes,
        ArmEstimates arms)
    {
        (int arm, double patients) = (arms.Doses.IndexOf(stage.Enrolled.Doses[group]), stage.Observed(group));
        double mean = stage.Means(group)[0];
        if (outcomes.HasScatter)
        {
            table.Add(new(arm, mean, patients) { Squares = stage.SquaresOf(group) }, [level]);
        }
        else if (outcomes.Family is IdentityFamily)
        {
            // The weight is the inverse variance at the arm's rate over all stages.
            table.Add(new(arm, mean, patients / (arms.Variances[arm] * arms.Patients[arm])), [level]);
        }
        else if (outcomes.Family is BinaryFamily)
        {
            double share = Math.Round(mean * patients) / patients;
            table.Add(new(arm, share, patients), [level]);
            table.Within -= share is 0 or 1
                ? 0
                : 2 * patients * ((share * Math.Log(share)) + ((1 - share) * Math.Log(1 - share)));
        }
        else
        {
            table.Add(new(arm, mean, patients), [level]);
        }
    }
}
