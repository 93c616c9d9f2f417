namespace DoseGrain.Statistics;

/// <summary>
/// A calendar with each patient's own time of arrival, for interims that see early visits or are timed by completers.
/// Enrolment never pauses, and a stage's patients come in random order.
/// </summary>
/// <param name="hasVisits">Whether patients have visits, and not one outcome each.</param>
internal sealed class PatientCalendar(
    Accrual accrual,
    Protocol protocol,
    Population population,
    DoseRegion doses,
    bool hasVisits) : ICalendar
{
    private readonly Arrivals arrivals = new(accrual.Rates);
    private readonly Allocator allocator = new(doses, rough: true);
    private readonly DesignMeasure resized = new();
    private readonly DesignMeasure due = new();

    public void Enrol(SimulatedTrial trial, DesignMeasure weights, DesignMeasure patients)
    {
        (Timeline timeline, int stage) = (trial.Timeline, trial.Data.Count);
        Span<double> times = timeline.Arrivals(protocol.Patients);
        if (stage == 0)
        {
            DrawArrivals(trial.Key, times);
        }

        int before = (int)trial.Data.Pooled.Enrolled.Total;
        int end = before + protocol.SizeOf(stage, before);
        if (protocol.Stages[stage].Completers is int completers)
        {
            timeline.Now = Math.Max(timeline.Now, times[completers - 1] + accrual.FollowUp);
            end = before + CountBy(times[before..], after: 0, timeline.Now);
            patients = ListCutShort(weights, end - before, trial.Key.Then(stage).Then(StageParts.LastBlock));
        }
        else if (end - before != patients.Total)
        {
            allocator.Allocate(weights, end - before, protocol.IsChosenAtLook(stage), patients = resized);
        }

        timeline.Now = Math.Max(timeline.Now, times[end - 1]);
        timeline.End = times[end - 1] + accrual.FollowUp;
        timeline[stage].Patients.CopyFrom(patients);
        timeline[stage].Instalments = 0;
        population.Enrol(patients, trial.Data);
        if (stage == protocol.Stages.Length - 1)
        {
            FollowUp(trial);
        }
        else if (protocol.HasLook(stage + 1))
        {
            Observe(trial, timeline.Now);
            timeline.NoteInterim(trial.Data);
        }
    }

    public void FollowUp(SimulatedTrial trial) => Observe(trial, double.PositiveInfinity);

    /// <summary>How many patients have been in the trial for some time by a date.</summary>
    private static int CountBy(ReadOnlySpan<double> times, double after, double date)
    {
        int count = 0;
        while (count < times.Length && times[count] + after <= date)
        {
            count++;
        }

        return count;
    }

    /// <summary>
    /// The patients of a list that ends at no planned place: each arm's share is rounded up or down at random, so that
    /// no arm is favoured.
    /// </summary>
    private DesignMeasure ListCutShort(DesignMeasure weights, int patients, RandomKey key)
    {
        resized.CopyFrom(weights, patients / weights.Total);
        (double reached, double given) = (key.Stream().Uniform(), 0);
        foreach (ref double share in resized.Weights)
        {
            reached += share;
            given += share = Math.Min(Math.Floor(reached), patients) - given;
        }

        // Rounding error may leave the last sum just short of a whole patient.
        resized.Weights[^1] += patients - given;
        return resized;
    }

    private void DrawArrivals(RandomKey trial, Span<double> times)
    {
        RandomStream random = trial.Then(0).Then(StageParts.Arrivals).Stream();
        double operational = 0;
        foreach (ref double time in times)
        {
            operational -= Math.Log(random.Uniform());
            time = arrivals.TimeOf(operational);
        }
    }

    /// <summary>Brings the trial's data up to a date.</summary>
    private void Observe(SimulatedTrial trial, double date)
    {
        (Timeline timeline, StagedData data) = (trial.Timeline, trial.Data);
        for (int stage = 0, before = 0; stage < data.Count; before += (int)data[stage++].Enrolled.Total)
        {
            if (stage < timeline.OldestPending)
            {
                continue;
            }

            Span<double> times = timeline.Arrivals(protocol.Patients).Slice(before, (int)data[stage].Enrolled.Total);
            int complete = CountBy(times, accrual.FollowUp, date);
            if (hasVisits)
            {
                var cut = new DataCut(complete < times.Length ? times : [], date);
                population.ObserveVisits(trial.Key, stage, before, cut, data[stage]);
            }
            else
            {
                Release(trial, stage, before + times.Length, stillPending: times.Length - complete);
            }

            timeline.OldestPending += stage == timeline.OldestPending && complete == times.Length ? 1 : 0;
        }

        if (hasVisits)
        {
            data.Repool();
        }
    }

    /// <summary>Draws the outcomes of a stage's patients who have become due, at random among those waiting.</summary>
    /// <param name="end">The trial's patients up to the end of the stage.</param>
    private void Release(SimulatedTrial trial, int stage, int end, int stillPending)
    {
        PendingStage pending = trial.Timeline[stage];
        int waiting = (int)pending.Patients.Total;
        RandomKey key = pending.NextKey(trial.Key.Then(stage));
        RandomStream random = key.Then(StageParts.DuePatients).Stream();
        due.CopyFrom(pending.Patients, 0);
        for (int left = waiting; left > stillPending; left--)
        {
            int arm = Calendar.ArmOf(Math.Floor(random.Uniform() * left), pending.Patients.Weights);
            pending.Patients.Weights[arm]--;
            due.Weights[arm]++;
        }

        population.Observe(due, key, stage, end - waiting, trial.Data);
    }
}
