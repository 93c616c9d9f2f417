namespace DoseGrain.Statistics;

/// <summary>A point of a curve's shape: it first reaches this share of its largest effect at this dose.</summary>
public readonly record struct EffectShare(double Share, double Dose);
