namespace DoseGrain.Statistics;

public sealed partial record Scenario
{
    private readonly Lazy<ArmLayout>? layout;
    private readonly double? expectedDropout;

    /// <summary>The team's own arms, in place of <see cref="Doses"/>.</summary>
    public IReadOnlyList<Arm> Arms
    {
        get;
        init => (field, layout) = (value, value.Count == 0 ? null : new Lazy<ArmLayout>(() => new ArmLayout(value)));
    } = [];

    /// <summary>The <see cref="Arms"/> with their names and keys, in the same order.</summary>
    /// <exception cref="InvalidScenarioException">The arms have no meaning.</exception>
    public IReadOnlyList<TrialArm> TrialArms => Layout?.Arms ?? [];

    /// <summary>
    /// The share of patients who are expected to give no outcome, for the number to enrol. By default it is the
    /// simulation's dropout, averaged over the arms.
    /// </summary>
    public double ExpectedDropout
    {
        get => expectedDropout ?? Simulation switch
        {
            { DropoutByDose: { Count: > 0 } byArm } when byArm.Count == Arms.Count =>
                Arms.Zip(byArm, (arm, share) => arm.Ratio * share).Sum() / Arms.Sum(arm => arm.Ratio),
            { DropoutByDose: { Count: > 0 } byDose } => byDose.Average(),
            _ => Simulation?.Dropout ?? 0,
        };
        init => expectedDropout = value;
    }

    /// <summary>
    /// Where the <see cref="ExpectedDropout"/> differs between the arms: by arm, or by ascending dose level. By default
    /// it is the simulation's.
    /// </summary>
    public IReadOnlyList<double>? ExpectedDropoutByDose
    {
        get => field ?? Simulation?.DropoutByDose;
        init;
    }

    /// <summary>
    /// Whether a plan's powers allow for dropout, as they do with visits and with non-responder imputation. Its sample
    /// sizes are then those to enrol. Otherwise they count the patients who give an outcome.
    /// </summary>
    public bool PowerAllowsForDropout => Visits is not null || Fit.Missing == MissingOutcomes.NonResponder;

    /// <summary>Whether the arms' shares can differ between stages, so that a drift can pass for an effect.</summary>
    public bool SharesCanDiffer => Stages.Count > 1
        && (ClosesArms || Stages.Any(IsChosen)
            || Stages.Any(stage => !SharesOf(stage).SequenceEqual(SharesOf(Stages[0]))));

    /// <summary>Whether the analysis gives each stage an intercept of its own.</summary>
    public bool AdjustsStages => Fit.Stages switch
    {
        null => Arms.Count > 0 && SharesCanDiffer,
        StageModel model => model == StageModel.Adjusted && Stages.Count > 1,
    };

    /// <summary>The warning for a study that pools stages of different shares without saying so; else null.</summary>
    public string? PoolingCaution => this is { Arms.Count: 0, Fit.Stages: null, SharesCanDiffer: true }
        ? "The stages can have different shares, and the analysis pools them. If the patients of one stage do better "
            + "or worse on every arm, that drift passes for an effect of the dose, and "
            + (Test is null or { Method: TestMethod.Combination }
                ? "the estimates are biased. "
                : "the type I error can be several times its level. ")
            + "Set fit.stages: adjusted, or pooled to accept that risk."
        : null;

    /// <summary>The intervals that the analysis gives: those stated, or else profile intervals with arms.</summary>
    public IntervalMethod Intervals => Fit.StatedIntervals ?? (Arms.Count > 0 ? IntervalMethod.Profile : default);

    /// <summary>Null for a study with doses, whose doses are its keys.</summary>
    internal ArmLayout? Layout => layout?.Value;

    /// <summary>The curve's doses, even where <see cref="Doses"/> has come to hold the arms' keys.</summary>
    internal DoseRegion DoseRange => Layout?.Range ?? Doses;

    /// <summary>The scenario for a plan or an interim, which keeps the dropout that it expects.</summary>
    internal Scenario WithoutSimulation() => this with
    {
        ExpectedDropout = ExpectedDropout,
        ExpectedDropoutByDose = ExpectedDropoutByDose,
        Simulation = null,
    };

    /// <summary>Whether a stage's shares are chosen by the criterion.</summary>
    internal bool IsChosen(Stage stage) => Arms.Count > 0 ? stage.Adapt : stage.Doses is null;

    private IEnumerable<(double Arm, double Share)> SharesOf(Stage stage)
    {
        double[] arms = [.. Arms.Count > 0 ? Arms.Select((_, i) => (double)i) : stage.Doses!];
        double[] weights = Arms.Count > 0
            ? [.. (stage.Ratios ?? Arms.Select(arm => arm.Ratio)).Select(ratio => (double)ratio)]
            : [.. stage.Weights ?? arms.Select(_ => 1.0)];
        return arms.Zip(weights, (arm, weight) => (arm, Math.Round(weight / weights.Sum(), 9)))
            .Where(pair => pair.Item2 > 0).Order();
    }
}
