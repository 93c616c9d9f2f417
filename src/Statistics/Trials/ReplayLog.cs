namespace DoseGrain.Statistics;

/// <summary>Writes down one trial's looks and stages as it passes through them.</summary>
internal sealed class ReplayLog
{
    private FitResult? interim;
    private LookFindings? found;

    public List<StageReplay> Stages { get; } = [];

    /// <summary>What the look found that stopped the trial for futility, if one did.</summary>
    public FutilityResult? Stop => found?.Futility is { Stop: true } futility ? futility : null;

    /// <summary>The decision at the look that ended the trial, if one did.</summary>
    public DecisionResult? EarlyDecision => found?.Posterior?.Decision;

    /// <summary>The final analysis.</summary>
    public FitResult? Fit { get; set; }

    public void Looked(LookFindings? findings, FitResult fit) => (found, interim) = (findings, fit);

    /// <param name="dated">Whether the trial has a calendar.</param>
    public void Treated(SimulatedTrial trial, Protocol protocol, int stage, bool dated)
    {
        bool chosen = protocol.IsChosenAtLook(stage);
        bool set = protocol.IsSetAtLook(stage);
        Design design = Allocator.Describe(
            set ? trial.Decision.Weights : protocol.Stages[stage].Weights,
            protocol.IsTimedByCompleters ? trial.Data[stage].Enrolled
            : set ? trial.Decision.Patients
            : protocol.Stages[stage].Patients);
        bool fellBack = chosen && trial.Decision.Fallback != Fallback.None;
        Stages.Add(new StageReplay(chosen ? interim : null, fellBack, design, trial.Data.ToData())
        {
            Futility = found?.Futility,
            Decision = found?.Posterior?.Decision,
            Time = !dated ? null : stage == protocol.Stages.Length - 1 ? trial.Timeline.End : trial.Timeline.Now,
        });
        found = null;
    }
}
