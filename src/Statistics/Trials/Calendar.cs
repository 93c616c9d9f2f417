namespace DoseGrain.Statistics;

/// <summary>
/// A calendar that draws no single patient: n arrivals take a Gamma(n) stretch of operational time, and a stage's
/// patients come in random order, so the number due at each dose is binomial.
/// </summary>
internal sealed class Calendar(Accrual accrual, Protocol protocol, Population population) : ICalendar
{
    private readonly Arrivals arrivals = new(accrual.Rates);
    private readonly DesignMeasure due = new();

    /// <summary>
    /// Whether outcomes are held back until they are due. If no interim would see a difference, they are drawn at once.
    /// </summary>
    private readonly bool delays = accrual.LeavesOutcomesPending && (protocol.Adapts || protocol.MayStop);

    public void Enrol(SimulatedTrial trial, DesignMeasure weights, DesignMeasure patients)
    {
        Timeline timeline = trial.Timeline;
        int stage = trial.Data.Count;
        bool isLast = stage == protocol.Stages.Length - 1;
        RandomStream random = trial.Key.Then(stage).Then(StageParts.Arrivals).Stream();
        double from = timeline.Operational;
        timeline.Operational += random.Gamma(protocol.Stages[stage].Size);
        timeline.Now = arrivals.TimeOf(timeline.Operational);
        timeline.End = timeline.Now + accrual.FollowUp;
        if (delays)
        {
            Hold(trial, patients, from, ref random);
            Release(trial, isLast ? double.PositiveInfinity : timeline.Now - accrual.FollowUp, ref random);
        }
        else
        {
            population.Treat(patients, trial.Key, trial.Data);
        }

        if (!isLast && protocol.HasLook(stage + 1))
        {
            ReachInterim(trial);
        }
    }

    public void FollowUp(SimulatedTrial trial)
    {
        RandomStream unused = default;
        if (delays)
        {
            Release(trial, double.PositiveInfinity, ref unused);
        }
    }

    /// <summary>The arm of a patient, where patients are counted from 0 through the arms in order.</summary>
    public static int ArmOf(double patient, ReadOnlySpan<double> patients)
    {
        int arm = 0;
        while ((patient -= patients[arm]) >= 0)
        {
            arm++;
        }

        return arm;
    }

    private void Hold(SimulatedTrial trial, DesignMeasure patients, double from, ref RandomStream random)
    {
        PendingStage pending = trial.Timeline[trial.Data.Count];
        pending.Patients.CopyFrom(patients);
        pending.From = from;
        pending.To = trial.Timeline.Operational;
        pending.LastArm = ArmOf(Math.Floor(random.Uniform() * patients.Total), patients.Weights);
        pending.Instalments = 0;
        population.Enrol(patients, trial.Data);
    }

    /// <summary>Draws the outcomes of the patients who were enrolled by a time.</summary>
    private void Release(SimulatedTrial trial, double enrolledBy, ref RandomStream random)
    {
        Timeline timeline = trial.Timeline;
        double cut = arrivals.ExpectedBy(enrolledBy);
        for (int stage = timeline.OldestPending; stage < trial.Data.Count && cut > timeline[stage].From; stage++)
        {
            PendingStage pending = timeline[stage];
            bool whole = cut >= pending.To;
            double before = protocol.Stages[stage].Before.Total + protocol.Stages[stage].Size - pending.Patients.Total;
            DesignMeasure released = whole ? pending.Patients : TakeDue(pending, cut, ref random);
            population.Observe(released, pending.NextKey(trial.Key.Then(stage)), stage, before, trial.Data);
            timeline.OldestPending += whole ? 1 : 0;
        }
    }

    private DesignMeasure TakeDue(PendingStage pending, double cut, ref RandomStream random)
    {
        double chance = (cut - pending.From) / (pending.To - pending.From);
        Span<double> waiting = pending.Patients.Weights;
        due.CopyFrom(pending.Patients);
        for (int i = 0; i < waiting.Length; i++)
        {
            int earlier = (int)waiting[i] - (i == pending.LastArm ? 1 : 0);
            due.Weights[i] = earlier > 0 ? random.Binomial(earlier, chance) : 0;
            waiting[i] -= due.Weights[i];
        }

        pending.From = cut;
        return due;
    }

    /// <summary>
    /// Moves a trial to its interim. The rate goes by the calendar, so patients who would have arrived during a pause
    /// are lost.
    /// </summary>
    private void ReachInterim(SimulatedTrial trial)
    {
        Timeline timeline = trial.Timeline;
        if (accrual.Pause)
        {
            timeline.Now = timeline.End;
            timeline.Operational = arrivals.ExpectedBy(timeline.Now);
        }

        timeline.NoteInterim(trial.Data);
    }
}
