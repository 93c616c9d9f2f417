namespace DoseGrain.Grains.Interfaces;

/// <summary>The cluster, as the silo that answers sees it.</summary>
[Alias("cluster")]
public interface IClusterGrain : IGrainWithIntegerKey
{
    /// <summary>The active silos that answer, in the order of their addresses.</summary>
    [Alias("silos")]
    Task<IReadOnlyList<SiloLoad>> SilosAsync();
}
