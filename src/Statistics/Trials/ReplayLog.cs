namespace DoseGrain.Statistics;

/// <summary>Writes down one trial's looks and stages as it passes through them.</summary>
internal sealed class ReplayLog
{
    private FitResult? interim;
    private FutilityResult? futility;

    public List<StageReplay> Stages { get; } = [];

    /// <summary>What the look found that stopped the trial, if one did.</summary>
    public FutilityResult? Stop => futility;

    /// <summary>The final analysis.</summary>
    public FitResult? Fit { get; set; }

    public void Looked(LookFindings? findings, FitResult fit) => (futility, interim) = (findings?.Futility, fit);

    /// <param name="dated">Whether the trial has a calendar.</param>
    public void Treated(SimulatedTrial trial, Protocol protocol, int stage, bool dated)
    {
        bool chosen = protocol.IsChosenAtLook(stage);
        Design design = Allocator.Describe(
            chosen ? trial.Decision.Weights : protocol.Stages[stage].Weights,
            protocol.IsTimedByCompleters ? trial.Data[stage].Enrolled
            : chosen ? trial.Decision.Patients
            : protocol.Stages[stage].Patients);
        bool fellBack = chosen && trial.Decision.Fallback != Fallback.None;
        Stages.Add(new StageReplay(chosen ? interim : null, fellBack, design, trial.Data.ToData())
        {
            Futility = futility,
            Time = !dated ? null : stage == protocol.Stages.Length - 1 ? trial.Timeline.End : trial.Timeline.Now,
        });
        futility = null;
    }
}
