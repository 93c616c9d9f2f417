using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// How a scenario's trials are cut into blocks, each a fraction of a second, and how those are grouped into batches.
/// Blocks are merged within their batch, and then the batches. That decides the last bits of a result, so it follows
/// from the scenario's content alone.
/// </summary>
/// <param name="Size">The trials of the first block, and without <see cref="Doublings"/> of all but the last.</param>
public readonly record struct Blocks(long Trials, int Size)
{
    private const double MicrosecondsPerBlock = 80_000;
    private const int LargestSize = 16_384;

    /// <summary>Small enough for a scenario to stop soon after reaching its precision.</summary>
    private const int FirstSizeWithPrecision = 512;

    /// <summary>With a precision, no block or batch holds more than one in this many of the trials before it.</summary>
    private const int Overshoot = 32;

    /// <summary>A second or two of work, so that progress is still stored often.</summary>
    private const int FullBlocksPerBatch = 32;

    /// <summary>The microseconds of a contrast test that needs its integral.</summary>
    private const double TestCost = 5;

    /// <summary>How many fits a final analysis costs with profile intervals.</summary>
    private const double ProfileFits = 20;

    /// <summary>The microseconds that it takes to draw and analyse one measurement of a patient with visits.</summary>
    private const double MeasurementCost = 0.02;

    /// <summary>The microseconds of a look ahead, for each pair of endings and the cube of the levels.</summary>
    private const double LookAheadCost = 0.05;

    public long Count
    {
        get
        {
            int doubled = Math.Min(BitOperations.Log2((ulong)Math.Max((Trials - 1) / Size / Overshoot, 1)), Doublings);
            long size = (long)Size << doubled;
            return (Overshoot * doubled) + ((Trials + size - 1) / size);
        }
    }

    /// <summary>
    /// How often the blocks double in size: after the first 64, and then after every 32. Each block has a fixed
    /// overhead, so a long run should not stay with small blocks.
    /// </summary>
    public int Doublings { get; init; }

    /// <summary>The most blocks in one batch.</summary>
    public int LargestBatch { get; init; } = 1;

    /// <summary>Whether the trials end with the first batch after which the precision is met.</summary>
    public bool StopsEarly { get; init; }

    public static Blocks Of(Scenario scenario)
    {
        scenario = scenario.Placed();
        Simulation simulation = scenario.Simulation ?? new Simulation();
        double cost = MicrosecondsOf(scenario);
        int full = 1 << BitOperations.Log2((uint)Math.Clamp(MicrosecondsPerBlock / cost, 4, LargestSize));
        int size = simulation.StopsEarly ? Math.Min(full, FirstSizeWithPrecision) : full;
        return new Blocks(simulation.Trials, size)
        {
            Doublings = BitOperations.Log2((uint)(full / size)),
            LargestBatch = FullBlocksPerBatch,
            StopsEarly = simulation.StopsEarly,
        };
    }

    /// <summary>
    /// The scenario whose trials cost what its null trials do. A null trial costs about as much as an adaptive trial
    /// without its intervals.
    /// </summary>
    internal static Scenario AsNullTrials(Scenario scenario, long trials) => scenario with
    {
        Fit = scenario.Fit with { Intervals = IntervalMethod.Wald },
        Prior = scenario.ClosesArms ? scenario.Prior : null,
        Decision = scenario.ClosesArms ? scenario.Decision : null,
        Simulation = new Simulation { Trials = trials, Strategies = [Strategy.OwnOf(scenario)] },
    };

    /// <summary>A rough guess of a trial's microseconds, under all strategies.</summary>
    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    internal static double MicrosecondsOf(Scenario scenario) => Cost(scenario) + PosteriorCost(scenario);

    /// <summary>
    /// The number of blocks in the batch that starts with this one. Batches grow from the start, so that first results
    /// come soon and a precision is overshot by at most 1/32, and shrink towards the end, so that workers end together.
    /// </summary>
    public int BatchAt(long firstBlock)
    {
        long grown = (firstBlock - (Overshoot * Doublings)) / (StopsEarly ? Overshoot : 4);
        long shrunk = (Count - firstBlock) / 8;
        return (int)Math.Max(1, Math.Min(LargestBatch, Math.Min(grown, shrunk)));
    }

    public long FirstTrial(long block) => (block - (Overshoot * DoubledAt(block))) * (Size << DoubledAt(block));

    public int TrialsIn(long block) => (int)Math.Min(Size << DoubledAt(block), Trials - FirstTrial(block));

    private int DoubledAt(long block) => (int)Math.Clamp((block / Overshoot) - 1, 0, Doublings);

    /// <summary>The microseconds of a trial's draws, fits, designs and test.</summary>
    private static double Cost(Scenario scenario)
    {
        IReadOnlyList<string> strategies = scenario.Simulation?.Strategies ?? Strategy.Defaults(scenario);
        bool adapts = strategies.Contains(Strategy.OwnOf(scenario));
        int interims = adapts ? scenario.Stages.Skip(1).Count(s => s.Doses is null) : 0;
        Robustness? robust = scenario.Robust;
        Model? rival = scenario.Criterion.FirstRival?.Model;
        double rivalFit = rival is null ? 0 : FitCost(scenario, rival);
        double fit = FitCost(scenario, scenario.Model) + rivalFit
            + scenario.AnalysisCandidates.Sum(candidate => FitCost(scenario, candidate.Model))
            + (scenario.Test is null ? 0 : TestCost);
        double curves = robust is null ? 1 : Math.Max(robust.Candidates.Count, 3 * Math.Pow(2, robust.Ranges.Count));
        double solve = ((scenario.Doses.Levels?.Count <= 24 ? 2 : 30) + (20 * rivalFit)) * curves
            * scenario.Model.Components.Count * (robust?.Method == RobustMethod.Maximin ? 10 : 1);
        solve = scenario.Allocation is null
            ? solve
            : LookAheadCost * LookAhead.PairsOf(scenario) * Math.Pow(scenario.Doses.Levels?.Count ?? 0, 3);
        double finalFits = strategies.Count * (scenario.Intervals == IntervalMethod.Profile ? ProfileFits : 1);
        double visits = MeasurementCost * (scenario.Visits?.Measurements ?? 0) * (scenario.TotalPatients ?? 0)
            * Math.Max(scenario.Stages.Count, 1) * strategies.Count;
        return visits + (scenario.Simulation?.TestOnly == true
            ? TestCost + (interims * (fit + solve))
            : ((finalFits + interims) * fit) + (interims * solve));
    }

    private static double PosteriorCost(Scenario scenario)
    {
        int strategies = (scenario.Simulation?.Strategies ?? Strategy.Defaults(scenario)).Count;
        int looks = scenario.ClosesArms || scenario.Decision?.Early.Count > 0 ? scenario.Stages.Count - 1 : 0;
        return scenario.HasPosterior
            ? (strategies + (2 * Math.Max(looks, 0))) * new CurvePrior(scenario).CostOf(scenario.TotalPatients ?? 0)
            : 0;
    }

    private static double FitCost(Scenario scenario, Model model)
    {
        double nodes = Math.Min(Math.Pow(30, model.Free.Count(k => model.Definitions[k].Bounds is not null)), 2400);
        return (1 + (nodes / 200)) * scenario.Response.CreateOutcomes(model.Components.Count).FitCost;
    }
}
