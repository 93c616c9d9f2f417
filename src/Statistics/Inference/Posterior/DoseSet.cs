using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>Some of a study's doses, by their rows among the <see cref="PosteriorDoses"/>.</summary>
internal readonly record struct DoseSet(ulong Bits)
{
    public int Count => BitOperations.PopCount(Bits);

    public bool Has(int row) => row is >= 0 and < 64 && ((Bits >> row) & 1) != 0;

    public DoseSet With(DoseSet others) => new(Bits | others.Bits);

    public DoseSet With(int row) => new(Bits | (1UL << row));
}
