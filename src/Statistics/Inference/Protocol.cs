namespace DoseGrain.Statistics;

/// <summary>
/// A way to run the trial: its stages at the planning values, which give the first stage, and the later stages'
/// starting designs and fallbacks. Before a later stage there may be a look, which sees the outcomes so far and then
/// stops the trial or allocates.
/// </summary>
internal sealed class Protocol
{
    private Protocol(PlannedStage[] stages, bool adapts = false, bool mayStop = false, bool closesArms = false)
    {
        (Stages, Adapts, MayStop, ClosesArms) = (stages, adapts, mayStop, closesArms);
        Enrolment = stages[^1].Before.Scaled();
        Enrolment.AddStage(stages[^1].Patients, 1, apart: Enrolment.StageCount > 0);
        Patients = stages.Sum(stage => stage.Size);
        IsTimedByCompleters = stages.Any(stage => stage.Completers is not null);
        FirstLook = Enumerable.Range(0, stages.Length).FirstOrDefault(HasLook, -1);
    }

    public PlannedStage[] Stages { get; }

    /// <summary>Whether some stage's allocation depends on the data.</summary>
    public bool Adapts { get; }

    /// <summary>Whether every later stage has a look that may stop the trial.</summary>
    public bool MayStop { get; }

    /// <summary>Whether every later stage has a look that may close arms.</summary>
    public bool ClosesArms { get; }

    /// <summary>All patients by dose, if every stage goes as planned.</summary>
    public DesignMeasure Enrolment { get; }

    /// <summary>The sample size of a trial that does not stop.</summary>
    public int Patients { get; }

    /// <summary>
    /// Whether some interim is timed by completers, so that the stages' sample sizes vary between trials.
    /// </summary>
    public bool IsTimedByCompleters { get; }

    /// <summary>The first stage that has a look before it, or −1.</summary>
    public int FirstLook { get; }

    /// <summary>The scenario's own stages.</summary>
    /// <param name="prior">Used only if the study leaves some stage's allocation open.</param>
    public static Protocol Of(Scenario scenario, Prior prior)
    {
        var schedule = new StageSchedule(scenario);
        var allocator = new Allocator(scenario.Doses);
        var enrolled = new DesignMeasure();
        var stages = new PlannedStage[schedule.Count];
        for (int s = 0; s < stages.Length; s++)
        {
            int size = schedule.Patients![s];
            Optimum? optimum = schedule.Fixed[s] is null ? prior.After(enrolled.Scaled(1.0 / size)) : null;
            DesignMeasure weights = optimum?.Design ?? schedule.Fixed[s]!;
            DesignMeasure patients = allocator.Allocate(weights, size, chosen: optimum is not null);
            stages[s] = new PlannedStage(enrolled.Scaled(), weights, patients, size, optimum?.Solution)
            {
                Completers = scenario.Stages.ElementAtOrDefault(s)?.Completers,
            };
            enrolled.AddStage(patients, 1, scenario.AdjustsStages);
        }

        return new Protocol(stages, scenario.AllocationFollowsData, scenario.MayStop, scenario.ClosesArms);
    }

    /// <summary>All patients at once, by these weights.</summary>
    /// <param name="chosen">Whether the weights are the solver's, which share bounds apply to.</param>
    public static Protocol OneStage(Scenario scenario, DesignMeasure weights, bool chosen)
    {
        int size = scenario.TotalPatients!.Value;
        DesignMeasure patients = new Allocator(scenario.Doses).Allocate(weights, size, chosen);
        return new Protocol([new PlannedStage(DesignMeasure.None, weights, patients, size, null)]);
    }

    /// <summary>A fixed design with the outcomes that a real trial has.</summary>
    /// <param name="byStage">Whether the design keeps the trial's stages apart.</param>
    public static Protocol AsObserved(StagedData data, bool byStage)
    {
        var observed = new DesignMeasure();
        data.CopyObserved(observed);
        DesignMeasure[] stages =
            byStage ? [.. observed.Stages] : [DesignMeasure.Of([.. observed.Doses], [.. observed.Weights])];
        return new Protocol(
            [.. stages.Select(own => new PlannedStage(DesignMeasure.None, own, own, (int)own.Total, null))]);
    }

    /// <summary>
    /// The patients that a look gives a stage: those planned, or the rest if there are fewer or it is the last.
    /// </summary>
    /// <param name="enrolled">The patients before the stage.</param>
    public int SizeOf(int stage, int enrolled) => !IsTimedByCompleters ? Stages[stage].Size
        : stage == Stages.Length - 1 ? Patients - enrolled
        : Math.Min(Stages[stage].Size, Patients - enrolled);

    /// <summary>Whether a stage's doses are chosen from the data before it.</summary>
    public bool IsChosenAtLook(int stage) => stage > 0 && Stages[stage].Solution is not null;

    /// <summary>Whether a look sets a stage's allocation, by choosing its doses or by closing arms.</summary>
    public bool IsSetAtLook(int stage) => IsChosenAtLook(stage) || (ClosesArms && stage > 0);

    /// <summary>Whether the data are looked at before a stage.</summary>
    public bool HasLook(int stage) => IsSetAtLook(stage) || (MayStop && stage > 0);

    /// <summary>The same stages as they are planned, with no look.</summary>
    public Protocol AsPlanned() => new([.. Stages.Select(stage => stage with { Solution = null })]);

    public Protocol WithoutStopping() => new(Stages, Adapts, mayStop: false, ClosesArms);
}
