namespace DoseGrain.Statistics;

/// <summary>Halton's evenly spread points in the unit cube.</summary>
internal static class Halton
{
    private static readonly int[] Primes =
        [.. Enumerable.Range(2, 200).Where(n => Enumerable.Range(2, n - 2).All(divisor => n % divisor != 0))];

    /// <summary>A coordinate of a point; both count from 0.</summary>
    public static double At(int point, int dimension)
    {
        int radix = Primes[dimension];
        double value = 0;
        double place = 1;
        for (int rest = point + 1; rest > 0; rest /= radix)
        {
            place /= radix;
            value += place * (rest % radix);
        }

        return value;
    }
}
