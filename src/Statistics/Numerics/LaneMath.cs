using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// Arithmetic on eight numbers at once. At run time each operation becomes one 512-bit instruction, two of 256 bits,
/// four of 128 or eight scalar ones, as the processor allows. The order of every sum is the same in all four.
/// </summary>
internal static class LaneMath
{
    /// <summary>Exp saturates here, before one extreme lane can send its neighbours down another code path.</summary>
    public const double LargestExponent = 600;

    extension(Lanes)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Of(double value) => Vector512.Create(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator +(double left, Lanes right) => Vector512.Create(left) + right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator -(double left, Lanes right) => Vector512.Create(left) - right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator /(double left, Lanes right) => Vector512.Create(left) / right;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes x)
    {
        Vector256<double> half = x.GetLower() + x.GetUpper();
        Vector128<double> quarter = half.GetLower() + half.GetUpper();
        return quarter.ToScalar() + quarter.GetElement(1);
    }

    /// <summary>The same memory, number by number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> Scalars(ReadOnlySpan<Lanes> lanes) => MemoryMarshal.Cast<Lanes, double>(lanes);

    /// <summary>For a few vectors, a loop is quicker than the call that a block copy makes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<Lanes> source, Span<Lanes> target)
    {
        for (int v = 0; v < source.Length; v++)
        {
            target[v] = source[v];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(Span<Lanes> sum, double scale, ReadOnlySpan<Lanes> terms)
    {
        for (int v = 0; v < sum.Length; v++)
        {
            sum[v] = MultiplyAdd(Lanes.Of(scale), terms[v], sum[v]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right)
    {
        Lanes sum = Lanes.Zero;
        for (int v = 0; v < left.Length; v++)
        {
            sum = MultiplyAdd(left[v], right[v], sum);
        }

        return Sum(sum);
    }

    /// <summary>a b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    /// <summary>In each lane, <paramref name="then"/> where left &gt; right, and otherwise the alternative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IfAbove(Lanes left, Lanes right, Lanes then, Lanes otherwise) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(left, right), then, otherwise);

    /// <summary>The greater of the two; a NaN in x stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AtLeast(Lanes x, Lanes floor) => IfAbove(floor, x, floor, x);

    /// <summary>The lesser of the two; a NaN in x stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AtMost(Lanes x, Lanes most) => IfAbove(x, most, most, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x) =>
        Vector512.Exp(AtMost(AtLeast(x, Lanes.Of(-LargestExponent)), Lanes.Of(LargestExponent)));

    /// <summary>ln x, kept finite at 0 so that x^h ln x has its limit there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LogOfBase(Lanes x)
    {
        Lanes isZero = Vector512.IsZero(x);
        Lanes log = Vector512.Log(Vector512.ConditionalSelect(isZero, Lanes.One, x));
        return Vector512.ConditionalSelect(isZero, Lanes.Of(-1e6), log);
    }

    /// <summary>exp(x) − 1, with full precision near 0.</summary>
    public static Lanes ExpMinusOne(Lanes x)
    {
        Lanes series = Lanes.One;
        for (int k = 11; k >= 2; k--)
        {
            series = MultiplyAdd(series, x * (1.0 / k), Lanes.One);
        }

        return IfAbove(Lanes.Of(0.125), Vector512.Abs(x), x * series, Exp(x) - Lanes.One);
    }

    /// <summary>1 / (1 + exp(−x)) and its complement, each with full relative precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Logistic(Lanes x, out Lanes complement)
    {
        Lanes odds = Exp(-x);
        Lanes share = 1 / (1 + odds);
        complement = odds * share;
        return share;
    }
}
