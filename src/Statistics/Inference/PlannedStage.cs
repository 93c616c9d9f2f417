namespace DoseGrain.Statistics;

/// <summary>A stage as it would go if every choice were made at the planning values.</summary>
/// <param name="Before">The patients enrolled before it.</param>
/// <param name="Solution">Null where the study fixes its doses.</param>
internal sealed record PlannedStage(
    DesignMeasure Before,
    DesignMeasure Weights,
    DesignMeasure Patients,
    int Size,
    Solution? Solution)
{
    /// <inheritdoc cref="Stage.Completers"/>
    public int? Completers { get; init; }
}
