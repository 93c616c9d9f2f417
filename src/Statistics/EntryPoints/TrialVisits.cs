namespace DoseGrain.Statistics;

/// <summary>Makes a trial's data from its patients' visits.</summary>
public static class TrialVisits
{
    /// <summary>The data of a trial whose stages are not known.</summary>
    /// <param name="patients">All who were enrolled, with an outcome or not.</param>
    public static TrialData Of(IReadOnlyList<PatientVisits> patients) => TrialData.OfVisits(patients);

    /// <summary>The data of a trial by the stage that enrolled each patient, counted from 0.</summary>
    public static TrialData OfStages(IReadOnlyList<IReadOnlyList<PatientVisits>> stages) =>
        Of([.. stages.SelectMany(stage => stage)]) with { Stages = [.. stages.Select(Of)] };
}
