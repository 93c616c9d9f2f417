using DoseGrain.Statistics;

namespace DoseGrain.Grains.Interfaces;

/// <summary>The computing threads of one silo, whose address is the key. Every answer is a pure function.</summary>
[Alias("worker")]
public interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>Solves the scenario's design.</summary>
    [Alias("solve"), ResponseTimeout("7.00:00:00")]
    Task<Solution> SolveAsync(ScenarioOrder scenario, CancellationToken cancellation);

    /// <summary>Runs consecutive blocks, and gives their tallies merged in order.</summary>
    [Alias("simulate"), ResponseTimeout("7.00:00:00")]
    Task<PackedTally> SimulateAsync(
        ScenarioOrder scenario, long firstBlock, int blocks, CancellationToken cancellation);

    /// <summary>Runs consecutive blocks of null trials, and gives the bytes of their <see cref="NullTally"/>.</summary>
    [Alias("calibrate"), ResponseTimeout("7.00:00:00")]
    Task<PackedTally> CalibrateAsync(
        ScenarioOrder scenario, int node, long firstBlock, int blocks, CancellationToken cancellation);

    [Alias("load"), ResponseTimeout("00:00:03")]
    Task<SiloLoad> LoadAsync();
}

/// <summary>A scenario's plan, and how its trials are cut into blocks.</summary>
/// <param name="Trials">0 where there is nothing to simulate.</param>
/// <param name="Calibration">Null unless the simulated trials end in a calibrated test.</param>
[GenerateSerializer, Immutable, Alias("solution")]
public sealed record Solution(
    [property: Id(0)] JsonText Plan,
    [property: Id(1)] long Trials,
    [property: Id(2)] int BlockSize,
    [property: Id(3)] bool StopsEarly,
    [property: Id(4)] int LargestBatch = 1,
    [property: Id(5)] CalibrationPlan? Calibration = null,
    [property: Id(6)] int Doublings = 0)
{
    public Blocks ToBlocks() =>
        new(Trials, BlockSize) { StopsEarly = StopsEarly, LargestBatch = LargestBatch, Doublings = Doublings };
}

[GenerateSerializer, Immutable, Alias("packed-tally")]
public sealed record PackedTally([property: Id(0)] byte[] Bytes);
