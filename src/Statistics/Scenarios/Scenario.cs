namespace DoseGrain.Statistics;

/// <summary>
/// One fully stated design problem and, optionally, its simulation. Properties mirror the study keys.
/// </summary>
public sealed record Scenario
{
    public required DoseRegion Doses { get; init; }

    /// <summary>The planning guess, and the curve that is fitted to data.</summary>
    public required Model Model { get; init; }

    public Response Response { get; init; } = new NormalResponse([1]);

    public required Criterion Criterion { get; init; }

    public Robustness? Robust { get; init; }

    /// <summary>The total. It may be left out where every stage states its own patients.</summary>
    public int? Patients { get; init; }

    /// <summary>The total as stated, or as the stages add up; null where it is unknown.</summary>
    public int? TotalPatients => Patients ?? (Stages.Count > 0 && Stages.All(stage => stage.Patients is not null)
        ? int.CreateSaturating(Stages.Sum(stage => (long)stage.Patients!.Value))
        : null);

    /// <summary>The standard error wanted for the target dose; the plan then gives the sample size for it.</summary>
    public double? StandardError { get; init; }

    public IReadOnlyList<FixedDesign> Compare { get; init; } = [];

    public IReadOnlyList<Stage> Stages { get; init; } = [];

    /// <summary>Bounds of the fit by parameter name, in place of the defaults.</summary>
    public IReadOnlyDictionary<string, Interval> FitBounds { get; init; } = new Dictionary<string, Interval>();

    public Simulation? Simulation { get; init; }

    /// <summary>Checks, without solving anything, that the scenario has a meaning.</summary>
    /// <returns>Warnings.</returns>
    /// <exception cref="InvalidScenarioException">It has none; the key is a path such as <c>model.ed50</c>.</exception>
    public IReadOnlyList<string> Validate() => ScenarioCheck.Run(this);
}

/// <summary>A closed interval.</summary>
public readonly record struct Interval(double Low, double High);

/// <summary>A named design to compare with. Without weights or patients, its doses get equal shares.</summary>
public sealed record FixedDesign(
    string Name,
    IReadOnlyList<double> Doses,
    IReadOnlyList<double>? Weights = null,
    IReadOnlyList<int>? Patients = null);

/// <summary>
/// A stage of the trial. The last may leave out its size and take the rest. One without doses is chosen optimally,
/// given all before it.
/// </summary>
public sealed record Stage(
    double? Share = null,
    int? Patients = null,
    IReadOnlyList<double>? Doses = null,
    IReadOnlyList<double>? Weights = null);

/// <summary>What to simulate.</summary>
public sealed record Simulation
{
    public const long DefaultTrials = 10_000;

    /// <summary>The number of trials; with <see cref="Precision"/>, the most that are run.</summary>
    public long Trials { get; init; } = DefaultTrials;

    public long Seed { get; init; } = 1;

    /// <summary>The curve that generates the data. The default is the planning model.</summary>
    public Model? Truth { get; init; }

    /// <summary>
    /// Names among adaptive, planned, oracle and the compared designs. The default is all that apply.
    /// </summary>
    public IReadOnlyList<string>? Strategies { get; init; }

    /// <summary>Stop once every strategy's mean efficiency has a Monte Carlo standard error below this.</summary>
    public double? Precision { get; init; }

    /// <summary>The chance that a patient gives no outcome.</summary>
    public double Dropout { get; init; }
}
