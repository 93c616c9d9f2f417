using DoseGrain.Statistics;

namespace DoseGrain.Reports.Verdicts;

/// <summary>The keys of the measures by which the verdict tells what a trial costs.</summary>
internal static class MeasureNames
{
    public const string Patients = "patients";
    public const string PatientsSaved = "patientsSaved";
    public const string Stopped = "stoppedForFutility";
    public const string Go = "go";
    public const string Duration = "duration";

    /// <summary>Whether the strategy's study has a rule that can end a trial early.</summary>
    public static bool MayStop(StrategyResult result) => result.Measures.ContainsKey(PatientsSaved);
}
