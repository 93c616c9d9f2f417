namespace DoseGrain.Statistics;

/// <summary>Where one simulated trial stands in its calendar, in reusable buffers.</summary>
internal sealed class Timeline
{
    private readonly List<PendingStage> stages = [];
    private double[] arrivals = [];

    /// <summary>The time of the last enrolment or interim.</summary>
    public double Now { get; set; }

    /// <summary><see cref="Now"/> in operational time: the number of patients expected by then.</summary>
    public double Operational { get; set; }

    /// <summary>When the follow-up of the last patient so far ends.</summary>
    public double End { get; set; }

    /// <summary>The outcomes that the first interim saw; NaN until there is one.</summary>
    public double OutcomesAtInterim { get; private set; }

    /// <summary>The information that early visits added at the first interim, as a share; NaN until then.</summary>
    public double InformationGain { get; set; }

    /// <summary>The first stage that still has patients in follow-up.</summary>
    public int OldestPending { get; set; }

    public PendingStage this[int stage]
    {
        get
        {
            while (stages.Count <= stage)
            {
                stages.Add(new PendingStage());
            }

            return stages[stage];
        }
    }

    /// <summary>For a <see cref="PatientCalendar"/>: when each of the trial's patients arrives.</summary>
    public Span<double> Arrivals(int patients)
    {
        LaneArray.Reserve(ref arrivals, patients);
        return arrivals.AsSpan(0, patients);
    }

    public void NoteInterim(StagedData data) =>
        OutcomesAtInterim = double.IsNaN(OutcomesAtInterim) ? data.Pooled.Patients : OutcomesAtInterim;

    public void Clear()
    {
        Now = 0;
        InformationGain = double.NaN;
        Operational = 0;
        OutcomesAtInterim = double.NaN;
        OldestPending = 0;
    }
}

/// <summary>
/// The patients of a stage who are still in follow-up. In operational time, the one who filled the stage arrived at
/// <see cref="To"/>, and the others independently and uniformly between <see cref="From"/> and then.
/// </summary>
internal sealed class PendingStage
{
    public DesignMeasure Patients { get; } = new();

    public double From { get; set; }

    public double To { get; set; }

    /// <summary>The dose of the patient who filled the stage, by its index.</summary>
    public int LastArm { get; set; }

    /// <summary>How many times some of its outcomes have come in.</summary>
    public int Instalments { get; set; }

    /// <summary>Counts one more instalment, and gives its random key. The first has the stage's own.</summary>
    public RandomKey NextKey(RandomKey stage) =>
        Instalments++ == 0 ? stage : stage.Then(StageParts.LaterOutcomes).Then(Instalments);
}
