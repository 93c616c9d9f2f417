namespace DoseGrain.Statistics;

/// <summary>The checks of a scenario's calendar.</summary>
internal static class AccrualCheck
{
    /// <summary>The checks that must pass before the stages' sample sizes can be worked out.</summary>
    public static void CheckStated(Scenario scenario)
    {
        if (scenario.Simulation?.Accrual is { } truth)
        {
            const string key = "simulation.accrual";
            Require.That(scenario.Accrual is not null, key, "The study plans no calendar.", "Give it an accrual.");
            Require.Under(key, () => CheckNumbers(truth));
        }

        if (scenario.Accrual is { } accrual)
        {
            Require.Under("accrual", () => CheckNumbers(accrual));
        }
    }

    public static void Run(Scenario scenario, StageSchedule schedule, List<string> warnings)
    {
        warnings.AddRange(CompleterRemarks(scenario));
        if (scenario.Accrual is not { } accrual)
        {
            return;
        }

        if (accrual.Pause && !scenario.HasInterim)
        {
            warnings.Add("The study has no interim, so enrolment never pauses.");
        }

        if (accrual.LeavesOutcomesPending && scenario.HasInterim && schedule.Patients is { } sizes)
        {
            warnings.AddRange(BlindInterims(scenario, accrual, sizes));
        }
    }

    private static void CheckNumbers(Accrual accrual)
    {
        IReadOnlyList<AccrualRate> rates = accrual.Rates;
        Require.That(rates.Count > 0, "rate", "The list is empty.", "Give the patients per unit of time.");
        Require.AtMost("rate", rates.Count, Limits.AccrualPeriods, "periods");
        for (int i = 0; i < rates.Count; i++)
        {
            string from = Invariant($"rate.{i}.from");
            Require.Ordinary(from, rates[i].From);
            Require.That(
                i == 0 ? rates[i].From == 0 : rates[i].From > rates[i - 1].From,
                from,
                i == 0 ? "Enrolment starts at time 0." : "The period does not start after the one before it.",
                "List the periods in order, the first from 0.");
            string key = rates.Count == 1 ? "rate" : Invariant($"rate.{i}.rate");
            Require.Ordinary(key, rates[i].Rate);
            Require.That(
                rates[i].Rate > 0 || (rates[i].Rate == 0 && i < rates.Count - 1),
                key,
                Invariant($"At a rate of {rates[i].Rate} the trial would never fill."),
                "Give a number above 0. Only a period before the last may have 0.");
        }

        Require.Ordinary("followUp", accrual.FollowUp);
        Require.That(accrual.FollowUp >= 0, "followUp", "An outcome cannot precede enrolment.", "Give 0 or more.");
    }

    private static IEnumerable<string> CompleterRemarks(Scenario scenario)
    {
        if (scenario.Stages.Max(stage => stage.Completers) is not int completers)
        {
            yield break;
        }

        if (scenario.Accrual is not { FollowUp: > 0 } accrual)
        {
            yield return "Without accrual and a follow-up, nobody is under way at an interim that is timed by "
                + "completers: plans and simulations take enrolment to wait for it.";
        }
        else if (!accrual.Pause
            && new Arrivals(accrual.Rates).EnrolledWith(completers, accrual.FollowUp) >= scenario.TotalPatients)
        {
            yield return Invariant($"Enrolment is expected to be over before {completers} patients have completed, so ")
                + "that interim will seldom save or place a patient. Hold it earlier, or enrol more slowly.";
        }
    }

    /// <summary>
    /// Warns of interims that, at the expected pace, have fewer outcomes than the curve has parameters.
    /// </summary>
    private static IEnumerable<string> BlindInterims(Scenario scenario, Accrual accrual, int[] sizes)
    {
        var arrivals = new Arrivals(accrual.Rates);
        double[] times =
        [
            .. Enumerable.Range(1, sizes.Length - 1)
                .Where(stage => scenario.Stages[stage - 1].Completers is null)
                .Where(stage => scenario.Stages[stage].Doses is null || scenario.Test?.Futility is not null)
                .Select(stage => arrivals.TimeOf(sizes[..stage].Sum())),
        ];
        double[] blind =
            [.. times.Where(time => arrivals.ExpectedBy(time - accrual.FollowUp) < scenario.Model.DosesNeeded)];
        if (blind.Length > 0 && scenario.Allocation is null)
        {
            string which = (times.Length, blind.Length) switch
            {
                (1, _) => "the interim",
                (_, 1) => "the first interim",
                _ when blind.Length == times.Length => "every interim",
                _ => Invariant($"each of the first {blind.Length} interims"),
            };
            yield return Invariant($"The follow-up of {accrual.FollowUp} leaves {which} too few outcomes to fit the ")
                + Invariant($"curve: it comes by about time {blind[^1]:0.##}. Such an interim falls back on the ")
                + "planning values. Hold it later, or set accrual.pause.";
        }
    }
}
