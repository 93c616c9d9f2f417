namespace DoseGrain.Statistics;

/// <summary>Optimal designs at the planning values.</summary>
public static class Planner
{
    /// <summary>Solves the first stage that has no doses, given those before it.</summary>
    /// <exception cref="InvalidScenarioException">The scenario has no meaning, or no design.</exception>
    public static Plan Plan(Scenario scenario, CancellationToken cancellation = default) =>
        PlanBuilder.For(scenario, cancellation).BuildWithPrior();

    /// <inheritdoc cref="Plan"/>
    /// <param name="progress">Gets the efficiency that the design so far is known to have, which may also fall.</param>
    public static Plan PlanWatched(Scenario scenario, IProgress<double> progress, CancellationToken cancellation) =>
        PlanBuilder.For(scenario, cancellation, progress).BuildWithPrior();

    /// <summary>The sensitivity function of the plan's design, for a chart.</summary>
    public static SensitivityCurve Sensitivity(Scenario scenario, CancellationToken cancellation = default) =>
        PlanBuilder.For(scenario, cancellation).Sensitivity();

    /// <summary>The first stage's shares as the whole numbers of a randomisation block.</summary>
    /// <param name="size">The block size; by default the least that is nearly as efficient as the exact shares.</param>
    /// <exception cref="InvalidScenarioException">The stage has no size, or cannot have such blocks.</exception>
    public static RandomisationBlock Block(Scenario scenario, int? size = null) =>
        PlanBuilder.For(Sized(scenario), CancellationToken.None).Block(size);

    /// <summary>
    /// The scenario with its total: as it states it, or else the patients to enrol for its <c>test.power</c>. Without
    /// either, it is returned as it is.
    /// </summary>
    /// <exception cref="InvalidScenarioException">The scenario has no meaning, or no total has that power.</exception>
    public static Scenario Sized(Scenario scenario, CancellationToken cancellation = default) =>
        PlanBuilder.Sized(scenario, cancellation);
}
