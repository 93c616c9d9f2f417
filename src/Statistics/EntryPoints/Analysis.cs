using System.Diagnostics.CodeAnalysis;

namespace DoseGrain.Statistics;

/// <summary>Analyses real data with the same code as simulated trials.</summary>
/// <remarks>
/// Each method throws <see cref="InvalidScenarioException"/> where the study and the data don't go together.
/// </remarks>
[SuppressMessage("ApiDesign", "RS0027", Justification = "The released overloads must keep their optional stage.")]
public static class Analysis
{
    /// <summary>Runs the scenario's test, if it has one, and fits its curves by maximum likelihood.</summary>
    public static FitResult Fit(Scenario scenario, TrialData data) =>
        Fit(scenario, data, progress: null, CancellationToken.None);

    /// <inheritdoc cref="Fit(Scenario, TrialData)"/>
    /// <param name="progress">
    /// Gets the share of a calibrated test's null trials that are done. They run on all processors.
    /// </param>
    public static FitResult Fit(
        Scenario scenario,
        TrialData data,
        IProgress<double>? progress,
        CancellationToken cancellation) => Fit(scenario, data, [], progress, cancellation);

    /// <inheritdoc cref="Fit(Scenario, TrialData, IProgress{double}?, CancellationToken)"/>
    /// <param name="interims">The records of the trial's interims, to check that their rule was followed.</param>
    public static FitResult Fit(
        Scenario scenario,
        TrialData data,
        IReadOnlyList<InterimRecord> interims,
        IProgress<double>? progress,
        CancellationToken cancellation) =>
        new FinalAnalysis(scenario, data) { Interims = interims }.Result(progress, cancellation);

    /// <summary>The record of an interim that was held on these data, for the final analysis.</summary>
    public static InterimRecord Record(Scenario scenario, TrialData data, InterimResult interim) =>
        InterimAuditor.RecordOf(scenario, data, interim);

    /// <summary>Chooses the next stage.</summary>
    /// <param name="stage">
    /// Counted from 0; by default the one after the data's last or, if they have no stages, the one whose planned start
    /// is nearest to the patients enrolled.
    /// </param>
    public static InterimResult Interim(Scenario scenario, TrialData data, int? stage = null) =>
        Interim(scenario, data, stage, CancellationToken.None);

    /// <inheritdoc cref="Interim(Scenario, TrialData, int?)"/>
    public static InterimResult Interim(
        Scenario scenario,
        TrialData data,
        int? stage,
        CancellationToken cancellation) => new InterimAnalysis(scenario, data, stage, cancellation).Result();

    /// <summary>The sensitivity function of the interim's design, for a chart; null where the stage is fixed.</summary>
    public static SensitivityCurve? Sensitivity(Scenario scenario, TrialData data, int? stage = null) =>
        Sensitivity(scenario, data, stage, CancellationToken.None);

    /// <inheritdoc cref="Sensitivity(Scenario, TrialData, int?)"/>
    public static SensitivityCurve? Sensitivity(
        Scenario scenario,
        TrialData data,
        int? stage,
        CancellationToken cancellation) => new InterimAnalysis(scenario, data, stage, cancellation).Sensitivity();

    /// <summary>The next stage's shares as the whole numbers of a randomisation block.</summary>
    /// <param name="size">The block size; by default the least that is nearly as efficient as the exact shares.</param>
    public static RandomisationBlock Block(Scenario scenario, TrialData data, int? stage = null, int? size = null) =>
        new InterimAnalysis(scenario, data, stage).Block(size);
}
