using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>How patients come and go, in words.</summary>
internal static class CalendarText
{
    private const int MostListed = 12;

    public static string? Describe(Accrual? accrual)
    {
        if (accrual is null)
        {
            return null;
        }

        string outcomes = accrual.FollowUp > 0 ? $"{Number(accrual.FollowUp)} later" : "at once";
        string interims = accrual.Pause ? "; enrolment waits for them all before an interim"
            : accrual.LeavesOutcomesPending ? "; enrolment goes on, so an interim has only the outcomes so far"
            : "";
        return $"patients arrive at random, {Rates(accrual.Rates)}, and give their outcomes {outcomes}{interims}";
    }

    /// <summary>When the interims that wait for completers are held; null where there are none.</summary>
    public static string? Interims(Scenario scenario)
    {
        string[] due = [.. scenario.Stages.Select(stage => stage.Completers).OfType<int>().Select(each => Count(each))];
        return due.Length == 0
            ? null
            : $"{(due.Length == 1 ? "An interim is" : "Interims are")} held when {List(due)} patients are due their "
                + $"{(scenario.Visits is null ? "outcome" : "last visit")}.";
    }

    /// <summary>The dropout of simulated trials.</summary>
    public static string Dropout(Scenario scenario)
    {
        Simulation simulation = scenario.Simulation!;
        if (simulation is { DropoutByDose: null, Dropout: 0 })
        {
            return "none";
        }

        string shares = Shares(scenario, simulation.DropoutByDose, simulation.Dropout);
        string odds = simulation.DropoutOdds == 1
            ? "with the same chance before each visit"
            : $"and the odds of leaving are multiplied by {Number(simulation.DropoutOdds)} for each SD by which the "
                + "last value seen is worse than the control's mean";
        return scenario.Visits is null ? shares : $"{shares} miss the last visit; patients leave for good, {odds}";
    }

    /// <summary>The dropout that a plan allows for.</summary>
    public static string ExpectedDropout(Scenario scenario) =>
        Shares(scenario, scenario.ExpectedDropoutByDose, scenario.ExpectedDropout);

    /// <summary>When a replayed stage's data were at hand; null without a calendar.</summary>
    public static string? Describe(StageReplay stage)
    {
        int enrolled = stage.Data.Groups.Sum(group => group.Enrolled);
        string observed = $"{Count(stage.Data.Groups.Sum(group => group.Observed))} of {Count(enrolled, "patient")}";
        return stage.Time is not { } time ? null : $"At time {Number(time)}, " + stage.Data.Visits switch
        {
            null => $"{observed} have an outcome.",
            { Count: var seen } when seen == enrolled => $"{observed} have the last visit.",
            _ => $"{Count(enrolled, "patient")} are enrolled. No interim looks at their visits.",
        };
    }

    private static string Shares(Scenario scenario, IReadOnlyList<double>? byArm, double ofAll) => byArm switch
    {
        null => Percent(ofAll),
        { Count: > MostListed } => $"{Percent(byArm.Min())} to {Percent(byArm.Max())} by arm",
        _ => List(byArm.Zip(Places(scenario), (share, place) => $"{Percent(share)} {place}")),
    };

    private static string[] Places(Scenario scenario) => ArmLabel.Places(scenario.Arms.Count > 0
        ? [.. scenario.TrialArms.Select(arm => ArmLabel.OfKey(scenario, arm.Key))]
        : ArmLabel.Of(scenario.Doses.Levels!, null));

    private static string Rates(IReadOnlyList<AccrualRate> rates) => rates.Count switch
    {
        1 => $"{Number(rates[0].Rate)} per unit of time",
        > MostListed => $"{Number(rates.Min(each => each.Rate))} to {Number(rates.Max(each => each.Rate))} "
            + "per unit of time",
        _ => $"at first {Number(rates[0].Rate)} per unit of time, then "
            + List(rates.Skip(1).Select(each => $"{Number(each.Rate)} from time {Number(each.From)}")),
    };
}
