namespace DoseGrain.Statistics;

/// <summary>Real data, through the code that simulated trials use.</summary>
/// <remarks>
/// Each method throws <see cref="InvalidScenarioException"/> where the study and the data don't go together.
/// </remarks>
public static class Analysis
{
    /// <summary>Fits the scenario's model by maximum likelihood, within its bounds.</summary>
    public static FitResult Fit(Scenario scenario, TrialData data)
    {
        _ = (scenario with { Simulation = null }).Validate();
        var warnings = new List<string>();
        var trial = new Trial(DataCheck.Read(scenario, data, warnings));
        var analyst = new Analyst(scenario, Fitter.Utmost);
        analyst.Fit([trial]);
        analyst.Resume(trial);
        FitResult fit = FitReport.Of(scenario, analyst);
        return fit with { Warnings = [.. warnings, .. fit.Warnings] };
    }

    /// <summary>Chooses the next stage.</summary>
    /// <param name="stage">
    /// Counted from 0; by default the one whose planned start is nearest to the patients enrolled.
    /// </param>
    public static InterimResult Interim(Scenario scenario, TrialData data, int? stage = null) =>
        new InterimAnalysis(scenario, data, stage).Result();

    /// <summary>The sensitivity function of the interim's design, for a chart; null where the stage is fixed.</summary>
    public static SensitivityCurve? Sensitivity(Scenario scenario, TrialData data, int? stage = null) =>
        new InterimAnalysis(scenario, data, stage).Sensitivity();
}
