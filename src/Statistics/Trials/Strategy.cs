namespace DoseGrain.Statistics;

/// <summary>A way to run the trial: its stages, of which any chosen after the first adapt to the data.</summary>
internal sealed record Strategy(string Name, PlannedStage[] Stages)
{
    public static string[] BuiltIn { get; } = [StrategyNames.Adaptive, StrategyNames.Planned, StrategyNames.Oracle];

    public bool Adapts { get; } = Stages.Skip(1).Any(stage => stage.Solution is not null);

    public static string[] Applicable(Scenario scenario) =>
        [.. BuiltIn.Skip(scenario.Stages.Count > 0 ? 0 : 1), .. scenario.Compare.Select(design => design.Name)];

    /// <summary>All patients at once, by these weights.</summary>
    public static Strategy OneStage(string name, Scenario scenario, DesignMeasure weights, bool chosen)
    {
        int size = scenario.TotalPatients!.Value;
        DesignMeasure patients = new Allocator(scenario.Doses).Allocate(weights, size, chosen);
        return new Strategy(name, [new PlannedStage(DesignMeasure.None, weights, patients, size, null)]);
    }
}
