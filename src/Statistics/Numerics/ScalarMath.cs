using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>Arithmetic on short lists of numbers, without allocating. Sums run in the order of the list.</summary>
internal static class ScalarMath
{
    /// <summary>1 / √n for the usual sizes of a group.</summary>
    private static readonly double[] InverseRoots = [.. Enumerable.Range(0, 512).Select(n => 1 / Math.Sqrt(n))];

    /// <summary>1 / √n for a whole number n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InverseRoot(double patients) =>
        double.ConvertToIntegerNative<int>(patients) is var n && (uint)n < (uint)InverseRoots.Length
            ? InverseRoots[n]
            : 1 / Math.Sqrt(patients);

    /// <summary>Σ aᵢ bᵢ, over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        double sum = 0;
        for (int i = 0; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }

    /// <summary>The index of the first of the least values.</summary>
    public static int IndexOfLeast<T>(ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        int least = 0;
        for (int i = 1; i < values.Length; i++)
        {
            least = values[i] < values[least] ? i : least;
        }

        return least;
    }
}
