namespace DoseGrain.Statistics;

/// <summary>
/// A model to tell the true one from. Its values start the fit, within the bounds given or the defaults.
/// </summary>
public sealed record Rival(Model Model, IReadOnlyDictionary<string, Interval>? Bounds = null);
