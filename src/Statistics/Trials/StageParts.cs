namespace DoseGrain.Statistics;

/// <summary>
/// The parts of a stage's random key that are not doses. Their bits are those of a NaN, so no dose or rank can equal
/// them.
/// </summary>
internal static class StageParts
{
    public const long Scatter = -1;
    public const long TopDose = -2;
    public const long Arrivals = -3;
    public const long LaterOutcomes = -4;
    public const long SinglePatients = -5;
    public const long DuePatients = -6;
    public const long LastBlock = -7;
}
