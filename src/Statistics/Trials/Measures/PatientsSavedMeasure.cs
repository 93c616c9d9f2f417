namespace DoseGrain.Statistics;

internal sealed class PatientsSavedMeasure(int planned) : Measure(PatientsSaved)
{
    public static MeasureKind PatientsSaved { get; } = new(
        new("patientsSaved", "Patients saved", "Those not enrolled, since an interim ended the trial.", IsRate: false),
        (scenario, _) => scenario is { Test.Futility: not null } or { Decision: not null, MayStop: true }
            && scenario.TotalPatients is { } planned
            ? new PatientsSavedMeasure(planned)
            : null);

    public override double Of(SimulatedTrial trial, IFittedCurve? curve) => planned - trial.Data.Pooled.Enrolled.Total;
}
