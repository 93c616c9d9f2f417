namespace DoseGrain.Statistics;

/// <summary>
/// The trial's calendar, in any one unit of time. Patients arrive as a Poisson process from time 0. An interim is held
/// when the stage before it is fully enrolled, on the outcomes so far.
/// </summary>
/// <param name="Rates">The patients per unit of time, by period. The first period starts at 0.</param>
/// <param name="FollowUp">The time from a patient's enrolment to their outcome.</param>
/// <param name="Pause">Whether enrolment waits before each interim until all outcomes so far are in.</param>
public sealed record Accrual(IReadOnlyList<AccrualRate> Rates, double FollowUp = 0, bool Pause = false)
{
    /// <summary>Whether interims are held while some outcomes are pending.</summary>
    public bool LeavesOutcomesPending => FollowUp > 0 && !Pause;

    /// <summary>At one rate throughout.</summary>
    public static Accrual Steady(double rate, double followUp = 0, bool pause = false) =>
        new([new AccrualRate(0, rate)], followUp, pause);
}

/// <summary>The patients who arrive per unit of time, from a time until the next period starts.</summary>
public sealed record AccrualRate(double From, double Rate);
