namespace DoseGrain.Studies.Searches;

/// <summary>
/// A search's own random numbers: SplitMix64 (Steele, Lea and Flood 2014). It uses only exact arithmetic, so every
/// machine takes the same steps.
/// </summary>
internal sealed class Draws(long seed)
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    private ulong state = Mix((ulong)seed);

    /// <summary>The seed of a round's scenario, which a double holds exactly.</summary>
    public static long Seed(long study, int round, int scenario) =>
        (long)(Mix(Mix(Mix((ulong)study + Gamma) + (ulong)round) + (ulong)scenario) >> 12);

    public double Uniform() => (Mix(state += Gamma) >> 11) / (double)(1UL << 53);

    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>Bell-shaped, with mean 0 and variance 1.</summary>
    public double Bell() => 2 * (Uniform() + Uniform() + Uniform() - 1.5);

    /// <summary>One number from each of that many equal parts of 0 to 1, in random order.</summary>
    public double[] Stratified(int count)
    {
        double[] values = [.. Enumerable.Range(0, count).Select(part => (part + Uniform()) / count)];
        return [.. values.OrderBy(_ => Uniform())];
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
