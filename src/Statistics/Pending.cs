// The public entry points, declared ahead of their implementations so that the other projects can compile.
#pragma warning disable CA1822, CS9113
namespace DoseGrain.Statistics;

internal abstract class Curve;

internal static class ScenarioCheck
{
    public static IReadOnlyList<string> Run(Scenario scenario) => scenario.Stages.Count < 0 ? [""] : [];
}

/// <summary>A curve for each response, with values for its parameters. Factories throw InvalidScenarioException with relative keys.</summary>
public sealed class Model
{
    /// <summary>The built-in curves. The types formula and multi have their own factories.</summary>
    public static IReadOnlyList<CurveKind> Kinds => [new("emax", "e0 + emax x / (x + ed50)", ["e0", "emax", "ed50"], [])];
    public string Type => "emax";
    /// <summary>The response names of a multi model; otherwise the single name "response".</summary>
    public IReadOnlyList<string> Responses => ["response"];
    /// <summary>Every parameter in order, fixed ones too; in a multi model named like efficacy.ed50.</summary>
    public IReadOnlyDictionary<string, double> Parameters => new Dictionary<string, double>();
    public IReadOnlyList<string> Fixed => [];
    public static Model Of(string type, IReadOnlyDictionary<string, double> values) => new();
    public static Model Formula(string mean, IReadOnlyDictionary<string, double> parameters) => new();
    public static Model Multi(IReadOnlyList<KeyValuePair<string, Model>> responses) => new();
    /// <summary>The same model with other values for some parameters or constants.</summary>
    public Model With(IReadOnlyDictionary<string, double> values) => this;
    /// <summary>The same model with these parameters known, too.</summary>
    public Model Fix(params IReadOnlyList<string> names) => this;
    /// <summary>The curve of one response at a dose, on the model's own scale.</summary>
    public double Mean(double dose, int response = 0) => dose + response;
    /// <summary>The expected outcome: the curve, or for a binary response the probability.</summary>
    public double Expected(Response response, double dose, int index = 0) => dose + index;
}

public abstract record Criterion
{
    public static IReadOnlyList<CriterionKind> Kinds => [new("d", "All parameters", [], _ => new DCriterion())];
    /// <summary>The aim in plain words, to follow "the design is best for", such as "estimating the ED50".</summary>
    public virtual string Aim => "";
}

public sealed record DCriterion : Criterion;

public static class Planner
{
    /// <summary>Solves the scenario's design. Throws InvalidScenarioException where it has none.</summary>
    public static Plan Plan(Scenario scenario, CancellationToken cancellation = default) => throw new NotImplementedException();
    /// <summary>The sensitivity function of the plan's design, for a chart.</summary>
    public static SensitivityCurve Sensitivity(Scenario scenario, CancellationToken cancellation = default) => throw new NotImplementedException();
}

public static class Analysis
{
    public static FitResult Fit(Scenario scenario, TrialData data) => throw new NotImplementedException();
    /// <summary>Stage counts from 0; by default the one whose planned start is nearest to the patients enrolled.</summary>
    public static InterimResult Interim(Scenario scenario, TrialData data, int? stage = null) => throw new NotImplementedException();
    /// <summary>The sensitivity function of the interim's design, for a chart; null where the stage is fixed.</summary>
    public static SensitivityCurve? Sensitivity(Scenario scenario, TrialData data, int? stage = null) => throw new NotImplementedException();
}

/// <summary>The version of the numbers. It changes whenever the same study could give other results.</summary>
public static class Engine
{
    public static string Version => "1.0.0";
}

/// <summary>How a scenario's trials are cut into blocks, from its content alone. A block is about 50 to 100 ms of work.</summary>
public readonly record struct Blocks(long Trials, int Size)
{
    public long Count => (Trials + Size - 1) / Size;
    public static Blocks Of(Scenario scenario) => new(scenario.Simulation!.Trials, 1000);
    public long FirstTrial(long block) => block * Size;
    public int TrialsIn(long block) => (int)Math.Min(Size, Trials - (block * Size));
}

/// <summary>Simulates a scenario. Building one solves designs (about a millisecond; robust ones far longer). Thread-safe.</summary>
public sealed class Simulator(Scenario scenario, CancellationToken cancellation = default)
{
    public IReadOnlyList<string> Strategies => [];
    public IReadOnlyList<string> Estimands => [];
    /// <summary>Runs trials under every strategy: a pure function of the scenario and the range.</summary>
    public Tally Run(long firstTrial, int count, CancellationToken cancellation = default) => throw new NotImplementedException();
    /// <summary>Whether simulation.precision is set and met. Ask after each block, merged in order.</summary>
    public bool IsPrecise(Tally tally) => false;
    public SimulationResult Summarize(Tally tally) => throw new NotImplementedException();
    /// <summary>One trial under each strategy.</summary>
    public IReadOnlyList<TrialReplay> Replay(long trial) => throw new NotImplementedException();
    /// <summary>Streams single trials, each under every strategy.</summary>
    public IEnumerable<TrialRow> Rows(long firstTrial, long count) => throw new NotImplementedException();
}

/// <summary>The bounded summary of some trials (some tens of kB). Merging in block order gives the same bits every time.</summary>
public sealed class Tally
{
    public long Trials => 0;
    /// <summary>Outcome counts summed over the strategies, from a fixed set of names.</summary>
    public IReadOnlyDictionary<string, long> Outcomes => new Dictionary<string, long>();
    public static Tally FromBytes(ReadOnlySpan<byte> bytes) => throw new NotImplementedException();
    public byte[] ToBytes() => throw new NotImplementedException();
    /// <summary>Adds the trials that follow these.</summary>
    public void Merge(Tally next) => throw new NotImplementedException();
}
