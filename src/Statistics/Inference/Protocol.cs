namespace DoseGrain.Statistics;

/// <summary>A stage as it would go if every choice were made at the planning values.</summary>
/// <param name="Before">The patients enrolled before it.</param>
/// <param name="Solution">Null where the study fixes its doses.</param>
internal sealed record PlannedStage(
    DesignMeasure Before,
    DesignMeasure Weights,
    DesignMeasure Patients,
    int Size,
    Solution? Solution);

/// <summary>The stages of a trial at the planning values: its first stage, its warm starts and its fallbacks.</summary>
internal static class Protocol
{
    /// <param name="outlook">Asked only if some stage is chosen.</param>
    public static PlannedStage[] Of(Scenario scenario, Lazy<Outlook> outlook)
    {
        var schedule = new StageSchedule(scenario);
        var allocator = new Allocator(scenario.Doses);
        var enrolled = new DesignMeasure();
        var stages = new PlannedStage[schedule.Count];
        for (int s = 0; s < stages.Length; s++)
        {
            int size = schedule.Patients![s];
            Optimum? optimum = schedule.Fixed[s] is null ? outlook.Value.After(enrolled.Scaled(1.0 / size)) : null;
            DesignMeasure weights = optimum?.Design ?? schedule.Fixed[s]!;
            DesignMeasure patients = allocator.Allocate(weights, size, chosen: optimum is not null);
            stages[s] = new PlannedStage(enrolled.Scaled(), weights, patients, size, optimum?.Solution);
            enrolled.Pool(patients, 1);
        }

        return stages;
    }
}
