namespace DoseGrain.Grains.Interfaces;

/// <summary>What one silo is doing.</summary>
/// <param name="Silo">Its address and port, as in the metrics' label <c>silo</c>.</param>
/// <param name="Campaigns">The running campaigns whose grains it holds.</param>
/// <param name="Trials">The trials that it has computed since it started.</param>
[GenerateSerializer, Immutable, Alias("silo-load")]
public sealed record SiloLoad(
    [property: Id(0)] string Silo,
    [property: Id(1)] string Host,
    [property: Id(2)] int Workers,
    [property: Id(3)] int BusyWorkers,
    [property: Id(4)] int QueuedBlocks,
    [property: Id(5)] IReadOnlyList<string> Campaigns,
    [property: Id(6)] long Trials);
