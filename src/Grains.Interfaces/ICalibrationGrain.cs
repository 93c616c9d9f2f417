using DoseGrain.Statistics;

namespace DoseGrain.Grains.Interfaces;

/// <summary>
/// Simulates a protocol's null law at one node, once for all the scenarios of a campaign that have this protocol. Its
/// key is the node, and the campaign's ID with the protocol's hash.
/// </summary>
[Alias("calibration")]
public interface ICalibrationGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>Works from the last checkpoint to the end. Later callers wait, and get the stored law.</summary>
    /// <param name="scenario">Any scenario with the protocol.</param>
    /// <exception cref="ScenarioException">The null trials cannot be computed.</exception>
    [Alias("run"), ResponseTimeout("7.00:00:00")]
    Task<PackedLaw> RunAsync(ScenarioOrder scenario, CalibrationPlan plan, CancellationToken cancellation);
}

/// <summary>The null trials that are worth running before a scenario's own.</summary>
/// <param name="Protocol">A hash of all that decides the null laws.</param>
/// <param name="Nodes">Each stands for a standard deviation or a response rate.</param>
/// <param name="Trials">The null trials at each node.</param>
[GenerateSerializer, Immutable, Alias("calibration-plan")]
public sealed record CalibrationPlan(
    [property: Id(0)] string Protocol,
    [property: Id(1)] int[] Nodes,
    [property: Id(2)] long Trials,
    [property: Id(3)] int BlockSize,
    [property: Id(4)] int LargestBatch)
{
    public Blocks ToBlocks() => new(Trials, BlockSize) { LargestBatch = LargestBatch };
}

/// <summary>A node's whole null law, as the bytes of a <see cref="NullTally"/>.</summary>
[GenerateSerializer, Immutable, Alias("packed-law")]
public sealed record PackedLaw([property: Id(0)] int Node, [property: Id(1)] byte[] Bytes);

/// <summary>How many of a law's null trials are stored.</summary>
[GenerateSerializer, Immutable, Alias("law-progress")]
public sealed record LawProgress([property: Id(0)] long Done, [property: Id(1)] long Trials);
