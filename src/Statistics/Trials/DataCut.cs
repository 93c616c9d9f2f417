namespace DoseGrain.Statistics;

/// <summary>The patients of a stage as a calendar has them at one time.</summary>
/// <param name="arrivals">
/// When each was enrolled, in that order; empty if all of them have had their last visit.
/// </param>
internal readonly ref struct DataCut(ReadOnlySpan<double> arrivals, double time)
{
    public ReadOnlySpan<double> Arrivals { get; } = arrivals;

    /// <summary>Whether a patient's visit at this time after enrolment has come.</summary>
    public bool IsDue(int patient, double visit) => Arrivals.IsEmpty || Arrivals[patient] + visit <= time;
}
