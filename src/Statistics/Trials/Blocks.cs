using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// How a scenario's trials are cut into blocks, from its content alone. A block is a fraction of a second.
/// </summary>
public readonly record struct Blocks(long Trials, int Size)
{
    private const double MicrosecondsPerBlock = 80_000;

    public long Count => (Trials + Size - 1) / Size;

    /// <summary>With a precision, blocks are small enough for the scenario to stop soon after reaching it.</summary>
    public static Blocks Of(Scenario scenario)
    {
        Simulation simulation = scenario.Simulation ?? new Simulation();
        double size = Math.Clamp(MicrosecondsPerBlock / Cost(scenario), 4, simulation.Precision is null ? 16_384 : 512);
        return new Blocks(simulation.Trials, 1 << BitOperations.Log2((uint)size));
    }

    public long FirstTrial(long block) => block * Size;

    public int TrialsIn(long block) => (int)Math.Min(Size, Trials - (block * Size));

    /// <summary>A rough guess of a trial's microseconds. It decides only the block size.</summary>
    private static double Cost(Scenario scenario)
    {
        IReadOnlyList<string> strategies = scenario.Simulation?.Strategies ?? Strategy.Applicable(scenario);
        int interims = strategies.Contains(Strategy.Adaptive) ? scenario.Stages.Skip(1).Count(s => s.Doses is null) : 0;
        Robustness? robust = scenario.Robust;
        Model? rival = scenario.Criterion.FirstRival?.Model;
        double rivalFit = rival is null ? 0 : FitCost(scenario, rival);
        double fit = FitCost(scenario, scenario.Model) + rivalFit
            + (robust?.Candidates.Sum(candidate => FitCost(scenario, candidate.Model)) ?? 0);
        double curves = robust is null ? 1 : Math.Max(robust.Candidates.Count, 3 * Math.Pow(2, robust.Ranges.Count));
        double solve = ((scenario.Doses.Levels?.Count <= 24 ? 2 : 30) + (20 * rivalFit)) * curves
            * scenario.Model.Components.Count * (robust?.Method == RobustMethod.Maximin ? 10 : 1);
        return ((strategies.Count + interims) * fit) + (interims * solve);
    }

    private static double FitCost(Scenario scenario, Model model)
    {
        double nodes = Math.Min(Math.Pow(30, model.Free.Count(k => model.Definitions[k].Bounds is not null)), 2400);
        int responses = model.Components.Count;
        return (1 + (nodes / 200)) * (scenario.Response is BinaryResponse ? 12 : responses * responses * responses);
    }
}
