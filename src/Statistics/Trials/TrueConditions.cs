namespace DoseGrain.Statistics;

/// <summary>How simulated patients depart from the ideal ones that the plan assumes.</summary>
/// <param name="Dropout">The chance of giving no outcome, by arm.</param>
/// <param name="Sd">For one normal response whose arms need their own scatter: the true SD by arm.</param>
/// <param name="Errors">Null for normal errors.</param>
/// <param name="Drift">Null where the means stay as they are.</param>
internal sealed record TrueConditions(
    ByArm Dropout,
    ByArm? Sd = null,
    ErrorDistribution? Errors = null,
    DriftCourse? Drift = null)
{
    public static TrueConditions Ideal { get; } = new(new ByArm(0));

    /// <summary>Null where each patient has one outcome.</summary>
    public VisitConditions? Visits { get; init; }

    /// <summary>Whether a dropout's binary outcome counts as a non-responder's.</summary>
    public bool ImputesNonResponders { get; init; }

    /// <summary>Whether sufficient statistics can no longer be drawn directly.</summary>
    public bool NeedsSinglePatients => Errors is not null || Drift is { IsByStage: false };

    /// <param name="simulation">Null for null trials, which are ideal.</param>
    /// <param name="response">The true distribution of the outcomes.</param>
    public static TrueConditions Of(Scenario scenario, Simulation? simulation, Response response, Protocol protocol)
    {
        IReadOnlyList<double>? levels = scenario.Doses.Levels;
        DriftCourse? drift = simulation?.Drift is { } stated
            ? new DriftCourse(stated, new StageSchedule(scenario).Patients!, protocol.Stages.Length)
            : null;
        var conditions = new TrueConditions(
            simulation?.DropoutByDose is { } shares ? new ByArm(levels!, shares) : new ByArm(simulation?.Dropout ?? 0),
            simulation?.SdByArm is { } sds ? new ByArm(levels!, sds) : null,
            simulation?.Errors,
            drift)
        {
            ImputesNonResponders = scenario.Fit.Missing == MissingOutcomes.NonResponder,
            Visits = scenario.Visits is not { } visits ? null : new VisitConditions(
                visits,
                simulation?.DropoutOdds is not 1 and double odds
                    ? -new CandidateEffects(scenario).Direction * Math.Log(odds)
                    : 0,
                simulation?.SdByArm?[0] ?? ((NormalResponse)response).Sd[0]),
        };
        bool needsSd = conditions.NeedsSinglePatients || conditions.Visits is not null
            || scenario.Test?.Variance == TestVariance.ByArm;
        return needsSd && response is NormalResponse normal
            ? conditions with { Sd = conditions.Sd ?? new ByArm(normal.Sd[0]) }
            : conditions;
    }
}

/// <summary>How simulated patients go through their visits.</summary>
/// <param name="LogOddsPerSd">
/// What the log odds of leaving gain for each SD by which the last value seen is above the control's true mean.
/// </param>
/// <param name="ControlSd">The control's true SD at the last visit.</param>
internal sealed record VisitConditions(Visits Visits, double LogOddsPerSd, double ControlSd);

/// <summary>The shift of the true means that a trial's patients meet, on the link's scale.</summary>
/// <param name="sizes">The patients of each of the study's stages.</param>
/// <param name="stages">The stages of the protocol that is run: all of the study's, or one.</param>
internal sealed class DriftCourse(Drift drift, int[] sizes, int stages)
{
    private readonly int[] ends = [.. sizes.Select((_, s) => sizes[..(s + 1)].Sum())];

    /// <summary>Whether all the patients of one of the protocol's stages have the same shift.</summary>
    public bool IsByStage { get; } = drift.OverEnrolment == 0 && stages == sizes.Length;

    /// <param name="patient">Counted from 0 in the order of enrolment.</param>
    /// <param name="stage">
    /// The protocol's. A one-stage design meets the study's stages as its enrolment goes on.
    /// </param>
    public double At(double patient, int stage)
    {
        while (stages != ends.Length && stage < ends.Length - 1 && patient + 0.5 >= ends[stage])
        {
            stage++;
        }

        return (drift.ByStage?[stage] ?? 0) + (drift.OverEnrolment * patient / Math.Max(ends[^1] - 1, 1));
    }
}
