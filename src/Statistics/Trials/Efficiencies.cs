namespace DoseGrain.Statistics;

/// <summary>
/// The efficiency under the truth of the patients that trials have enrolled. It is an efficiency per patient, so that a
/// trial which stops early is judged by its doses alone.
/// </summary>
internal sealed class Efficiencies
{
    private readonly double bestValue;
    private readonly Objective? objective;
    private readonly BatchObjective? batch;
    private readonly BatchStages? stages;
    private readonly DesignMeasure? levels;
    private readonly LaneArray patients;
    private readonly DesignMeasure staged = new();
    private readonly bool adjustsStages;

    public Efficiencies(Experiment experiment)
    {
        Truth truth = experiment.Truth;
        bestValue = experiment.BestValue;
        adjustsStages = experiment.Scenario.AdjustsStages;
        objective = !double.IsNaN(bestValue) ? new Problem(truth.Local).At(truth.Model).Objective : null;
        levels = BatchObjective.LevelsOf(experiment.Scenario.Doses);
        stages = adjustsStages && levels is not null
            ? new BatchStages(levels, experiment.Scenario.Stages.Count, keepsLevel: true)
            : null;
        batch = objective is null || levels is null ? null : BatchObjective.For(objective, levels, stages);
        patients = new LaneArray(levels?.Count ?? 0);
        for (int lane = 0; lane < LaneArray.Width; lane++)
        {
            batch?.Load(lane);
        }
    }

    public double Of(DesignMeasure enrolled) =>
        objective is null ? double.NaN : Math.Exp(objective.Exact(enrolled) - bestValue) / enrolled.Total;

    public double Of(StagedData data) => Of(data.CopyEnrolled(staged, 1, adjustsStages));

    /// <summary>Gives each trial its efficiency.</summary>
    public void Measure(ReadOnlySpan<SimulatedTrial> trials)
    {
        for (int first = 0; first < trials.Length; first += LaneArray.Width)
        {
            ReadOnlySpan<SimulatedTrial> some = trials.Slice(first, Math.Min(trials.Length - first, LaneArray.Width));
            Lanes found = batch is null ? Lanes.Zero : OfLanes(some);
            for (int lane = 0; lane < some.Length; lane++)
            {
                double efficiency = LaneMask.At(ref found, lane);
                some[lane].Efficiency = efficiency > 0 ? efficiency : Of(some[lane].Data);
            }
        }
    }

    /// <returns>0 for a trial whose design is nearly singular or off the levels.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes OfLanes(ReadOnlySpan<SimulatedTrial> trials)
    {
        uint loaded = 0;
        for (int lane = 0; lane < trials.Length; lane++)
        {
            StagedData data = trials[lane].Data;
            loaded |= data.Pooled.Enrolled.SpreadOver(levels!, patients.Vectors, lane) ? 1u << lane : 0;
            for (int s = 0; s < stages?.Count; s++)
            {
                _ = stages.Load(lane, s, s < data.Count ? data[s].Enrolled : DesignMeasure.None);
            }
        }

        Lanes total = Lanes.Zero;
        foreach (ref Lanes atLevel in patients.Vectors)
        {
            total += atLevel;
        }

        Lanes regular = batch!.Evaluate(patients.Vectors, LaneMask.Of(loaded));
        return regular & (LaneMath.Exp(batch.Value(regular) - Lanes.Of(bestValue)) / total);
    }
}
