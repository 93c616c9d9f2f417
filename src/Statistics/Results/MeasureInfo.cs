namespace DoseGrain.Statistics;

/// <summary>What a simulation's measure is, for whoever shows it.</summary>
/// <param name="Name">Its key among a strategy's measures.</param>
/// <param name="Title">A heading for its column or row.</param>
/// <param name="Meaning">What is averaged over the trials, as a sentence.</param>
/// <param name="IsRate">Whether it is a share of trials.</param>
public sealed record MeasureInfo(string Name, string Title, string Meaning, bool IsRate);
