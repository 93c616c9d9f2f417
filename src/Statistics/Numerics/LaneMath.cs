using System.Numerics;
using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// Arithmetic on eight numbers at once. At run time each operation becomes one 512-bit instruction, two of 256 bits,
/// four of 128 or eight scalar ones, as the processor allows. The order of every sum is the same in all four.
/// </summary>
internal static partial class LaneMath
{
    /// <summary>The terms that <see cref="SumInGroups"/> takes at a time, and the fewest that it takes.</summary>
    public const int Group = 4;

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

    /// <summary>The least lane, where none is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(Lanes x)
    {
        Vector256<double> half = Vector256.MinNative(x.GetLower(), x.GetUpper());
        Vector128<double> quarter = Vector128.MinNative(half.GetLower(), half.GetUpper());
        return double.MinNative(quarter.ToScalar(), quarter.GetElement(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountBelow(ReadOnlySpan<Lanes> numbers, double limit)
    {
        int count = 0;
        foreach (ref readonly Lanes some in numbers)
        {
            count += BitOperations.PopCount((some < limit).Bits);
        }

        return count;
    }

    /// <summary>The same memory, number by number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> Scalars(ReadOnlySpan<Lanes> lanes) => MemoryMarshal.Cast<Lanes, double>(lanes);

    /// <inheritdoc cref="Scalars(ReadOnlySpan{Lanes})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Scalars(Span<Lanes> lanes) => MemoryMarshal.Cast<Lanes, double>(lanes);

    /// <summary>For a few vectors, a loop is quicker than the call that a block copy makes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<Lanes> source, Span<Lanes> target)
    {
        for (int v = 0; v < source.Length; v++)
        {
            target[v] = source[v];
        }
    }

    /// <inheritdoc cref="Copy"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(Span<Lanes> target)
    {
        foreach (ref Lanes entry in target)
        {
            entry = Lanes.Zero;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetLane(Span<Lanes> vectors, int lane, ReadOnlySpan<double> numbers)
    {
        ref double entry = ref LaneMask.At(ref MemoryMarshal.GetReference(vectors[..numbers.Length]), lane);
        foreach (double number in numbers)
        {
            entry = number;
            entry = ref Unsafe.Add(ref entry, LaneArray.Width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void GetLane(ReadOnlySpan<Lanes> vectors, int lane, Span<double> numbers)
    {
        ref double entry = ref LaneMask.At(ref MemoryMarshal.GetReference(vectors[..numbers.Length]), lane);
        foreach (ref double number in numbers)
        {
            number = entry;
            entry = ref Unsafe.Add(ref entry, LaneArray.Width);
        }
    }

    /// <summary>Σ aₖ bₖ in each lane, over at least one term. The caller has checked both lengths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Products(ref Lanes a, ref Lanes b, nint length)
    {
        Lanes sum = a * b;
        for (nint k = 1; k < length; k++)
        {
            sum = MultiplyAdd(Unsafe.Add(ref a, k), Unsafe.Add(ref b, k), sum);
        }

        return sum;
    }

    /// <summary>H u in each lane, for a symmetric H whose lower triangle is packed row by row.</summary>
    /// <param name="stride">How far apart the entries of u lie. The caller has checked their number.</param>
    /// <returns>uᵀH u.</returns>
    [MethodImpl(Kernel.Options)]
    public static Lanes SymmetricProduct(ReadOnlySpan<Lanes> lower, ref Lanes u, nint stride, Span<Lanes> product)
    {
        ref Lanes entry = ref MemoryMarshal.GetReference(lower[..BatchLdl.Entries(product.Length)]);
        for (int i = 0; i < product.Length; i++)
        {
            (Lanes own, Lanes sum) = (Unsafe.Add(ref u, i * stride), Lanes.Zero);
            ref Lanes other = ref u;
            foreach (ref Lanes earlier in product[..i])
            {
                earlier = MultiplyAdd(entry, own, earlier);
                sum = MultiplyAdd(entry, other, sum);
                entry = ref Unsafe.Add(ref entry, 1);
                other = ref Unsafe.Add(ref other, stride);
            }

            product[i] = MultiplyAdd(entry, own, sum);
            entry = ref Unsafe.Add(ref entry, 1);
        }

        Lanes quadratic = Lanes.Zero;
        for (int i = 0; i < product.Length; i++)
        {
            quadratic = MultiplyAdd(product[i], Unsafe.Add(ref u, i * stride), quadratic);
        }

        return quadratic;
    }

    /// <summary>
    /// Σ aₖ bₖ, with each aₖ the same in all lanes. A few terms in a row take half the instructions that a loop over
    /// them does.
    /// </summary>
    /// <param name="stride">How far apart the a lie.</param>
    /// <param name="terms">At least a group. The caller has checked both lengths.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes SumInGroups(ref double a, nint stride, ref Lanes b, nint terms)
    {
        Lanes sum = SumOfGroup(ref a, stride, ref b);
        nint k = Group;
        for (; k + Group <= terms; k += Group)
        {
            sum += SumOfGroup(ref Unsafe.Add(ref a, k * stride), stride, ref Unsafe.Add(ref b, k));
        }

        for (; k < terms; k++)
        {
            sum = MultiplyAdd(Lanes.Of(Unsafe.Add(ref a, k * stride)), Unsafe.Add(ref b, k), sum);
        }

        return sum;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    /// <summary>The greater of the two; a NaN in x stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AtLeast(Lanes x, Lanes floor) => (x < floor).Choose(floor, x);

    /// <summary>The lesser of the two; a NaN in x stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AtMost(Lanes x, Lanes most) => (x > most).Choose(most, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes SumOfGroup(ref double a, nint stride, ref Lanes b)
    {
        Lanes sum = Lanes.Of(a) * b;
        sum = MultiplyAdd(Lanes.Of(Unsafe.Add(ref a, stride)), Unsafe.Add(ref b, 1), sum);
        sum = MultiplyAdd(Lanes.Of(Unsafe.Add(ref a, 2 * stride)), Unsafe.Add(ref b, 2), sum);
        return MultiplyAdd(Lanes.Of(Unsafe.Add(ref a, 3 * stride)), Unsafe.Add(ref b, 3), sum);
    }
}
