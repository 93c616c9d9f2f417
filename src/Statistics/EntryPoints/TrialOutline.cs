namespace DoseGrain.Statistics;

/// <summary>What a scenario leaves to defaults or to the solver, and the trial's protocol must state.</summary>
public sealed class TrialOutline
{
    /// <exception cref="InvalidScenarioException">The scenario has no meaning, or no sample size.</exception>
    public TrialOutline(Scenario scenario, CancellationToken cancellation = default)
    {
        scenario = PlanBuilder.Sized(scenario, cancellation);
        Require.That(
            scenario.TotalPatients is not null, "patients", "The trial has no size.", "Give patients, or test.power.");
        Scenario placed = scenario.Placed();
        var protocol = Protocol.Of(placed, Prior.Of(placed, cancellation));
        var labels = new ArmLabels(scenario.Layout);
        Patients = protocol.Patients;
        Stages = [.. protocol.Stages.Select(stage => labels.Of(Allocator.Describe(stage.Weights, stage.Patients)))];
        StageShares = new StageSchedule(placed).Shares;
        Direction = new CandidateEffects(placed).Direction;
        TestMethod = scenario.Test is null ? null : FinalTest.MethodOf(scenario, protocol.Adapts);
        NullTrials = TestMethod == TestMethodNames.Calibrated ? NullScale.TrialsOf(scenario.Test!) : null;
        Curves = [.. scenario.TestCandidates.Select((_, index) => new CurveOutline(scenario, index))];
    }

    /// <summary>The patients to enrol in a trial that does not stop.</summary>
    public int Patients { get; }

    /// <summary>Each stage in whole patients. One that an interim chooses is optimal at the planning values.</summary>
    public IReadOnlyList<Design> Stages { get; }

    /// <summary>Each stage's planned share of the patients, the square of its weight in a combination test.</summary>
    public IReadOnlyList<double> StageShares { get; }

    /// <summary>1 if the benefit, or else the candidates' effect, is a higher response, and −1 if lower.</summary>
    public int Direction { get; }

    /// <summary>One of <see cref="TestMethodNames"/>; null without a test.</summary>
    public string? TestMethod { get; }

    /// <summary>The trials behind each null distribution of a calibrated test.</summary>
    public long? NullTrials { get; }

    /// <summary>The candidates, or else the model alone.</summary>
    public IReadOnlyList<CurveOutline> Curves { get; }
}
