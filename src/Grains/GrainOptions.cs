namespace DoseGrain.Grains;

/// <summary>What the grains need to know of the silo that hosts them.</summary>
/// <param name="Silo">The silo's name in metrics and on the dashboard.</param>
/// <param name="Workers">The number of computing threads.</param>
/// <param name="UseReminders">Whether a reminder wakes each running campaign. Otherwise the host must.</param>
internal sealed record GrainOptions(string Silo, int Workers, bool UseReminders)
{
    /// <summary>How often work is stored, and so about the most that a crash can cost.</summary>
    public static readonly TimeSpan CheckpointPeriod = TimeSpan.FromMilliseconds(500);

    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(3);
}
