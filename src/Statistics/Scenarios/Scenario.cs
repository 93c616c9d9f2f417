namespace DoseGrain.Statistics;

/// <summary>
/// One fully stated design problem and, optionally, its simulation. Properties mirror the study keys.
/// </summary>
public sealed partial record Scenario
{
    private readonly DoseRegion? doses;
    private readonly Criterion? criterion;

    /// <summary>The doses on offer. With <see cref="Arms"/> they are the arms' doses, and must be left out.</summary>
    public DoseRegion Doses
    {
        get => doses ?? Layout?.Range
            ?? throw new InvalidScenarioException("doses", "This key is missing.", "Give arms, or doses.");
        init => doses = value;
    }

    /// <summary>The planning guess, and the curve that is fitted to data; by default the first candidate.</summary>
    public Model Model
    {
        get => model ?? FirstCandidate;
        init => model = value;
    }

    /// <summary>Where <see cref="Visits"/> lists standard deviations, a normal response has the last visit's.</summary>
    public Response Response
    {
        get => Visits?.Sd is [.., double last] && StatedResponse is NormalResponse { Sd.Count: 1 }
            ? new NormalResponse([last])
            : StatedResponse;
        init => StatedResponse = value;
    }

    /// <summary>The visits at which the outcome is measured; null where each patient has one outcome.</summary>
    public Visits? Visits { get; init; }

    /// <summary>The direction of benefit. An effect the other way gives no EDp or MED. If null, both count.</summary>
    public Benefit? Benefit { get; init; }

    /// <summary>What a design is to be best for. With <see cref="Arms"/> it defaults to the doses' effects.</summary>
    public Criterion Criterion
    {
        get => criterion ?? (Arms.Count > 0
            ? new EffectsCriterion()
            : throw new InvalidScenarioException("criterion", "This key is missing.", "Give one, such as {type: d}."));
        init => criterion = value;
    }

    /// <summary>False for a study with arms that leaves its <see cref="Criterion"/> out.</summary>
    public bool StatesCriterion => criterion is not null;

    /// <summary>The uncertainty that the design allows for; by default over the scenario's candidates.</summary>
    public Robustness? Robust
    {
        get => robust is { Ranges.Count: 0, Candidates.Count: 0 } ? robust with { Candidates = Candidates } : robust;
        init => robust = value;
    }

    public TestSettings? Test { get; init; }

    /// <summary>The sample size. It may be left out where every stage states its own patients.</summary>
    public int? Patients { get; init; }

    /// <summary>The total as stated, or as the stages add up; null where it is unknown.</summary>
    public int? TotalPatients => Patients ?? (Stages.Count > 0 && Stages.All(stage => stage.Patients is not null)
        ? int.CreateSaturating(Stages.Sum(stage => (long)stage.Patients!.Value))
        : null);

    /// <summary>The standard error wanted for the target dose; the plan then gives the sample size for it.</summary>
    public double? StandardError { get; init; }

    public IReadOnlyList<FixedDesign> Compare { get; init; } = [];

    /// <summary>The stages in order. One that is given with a repeat is listed that many times.</summary>
    public IReadOnlyList<Stage> Stages
    {
        get;
        init
        {
            StatedStages = value;
            field = value.All(stage => stage.Repeat == 1) ? value : [.. value.SelectMany(stage => stage.WrittenOut())];
        }
    } = [];

    /// <summary>The <see cref="Stages"/> as they were given, with their repeats.</summary>
    public IReadOnlyList<Stage> StatedStages { get; private init; } = [];

    /// <summary>How an interim places its stage; where null, by the optimal design at the fitted curves.</summary>
    public LookAhead? Allocation { get; init; }

    /// <summary>
    /// The calendar. Without one, every patient gives their outcome at once. With <see cref="Visits"/>, the follow-up
    /// lasts until the last visit.
    /// </summary>
    public Accrual? Accrual
    {
        get => FollowedToLastVisit(field);
        init;
    }

    /// <summary>Whether some stage's allocation is chosen from the data of the stages before it.</summary>
    public bool Adapts => Stages.Skip(1).Any(IsChosen);

    /// <summary>Bounds of the fit by parameter name, in place of the defaults.</summary>
    public IReadOnlyDictionary<string, Interval> FitBounds { get; init; } = new Dictionary<string, Interval>();

    public FitSettings Fit { get; init; } = new();

    public Simulation? Simulation { get; init; }

    /// <summary>The levels whose effects count, where other doses are on offer only for a comparison.</summary>
    internal IReadOnlyList<double>? EffectLevels { get; init; }

    /// <summary>The <see cref="Response"/> as it was given.</summary>
    internal Response StatedResponse { get; private init; } = new NormalResponse([1]);

    /// <summary>Gives a calendar without a follow-up the time of the last visit, if there are visits.</summary>
    internal Accrual? FollowedToLastVisit(Accrual? calendar) =>
        calendar is { FollowUp: 0 } && Visits?.Times is [.., double last]
            ? calendar with { FollowUp = last }
            : calendar;
}
