using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// The exponential and the logarithm on the processor's own vectors, to a relative error of 1e-12. Unlike those of
/// <see cref="LaneMath"/>, they are short enough to be inlined, so that a loop can overlap several of them. They have
/// no cases for unusual arguments.
/// </summary>
internal static class NativeMath
{
    /// <summary>1.5 × 2⁵², plus the exponent's bias. Adding it rounds to a whole number, in the lowest bits.</summary>
    private const double Rounder = 6755399441055744 + ExponentBias;
    private const long ExponentBias = 1023;
    private const int MantissaBits = 52;
    private const long BitsOfRootHalf = 0x3FE6A09E667F3BCD;
    private const double LogTwo = 0.6931471805599453;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);

    /// <param name="x">Between −700 and 700.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        Vector<double> rounded = MultiplyAdd(x, Of(1 / LogTwo), Of(Rounder));
        Vector<double> r = MultiplyAdd(rounded - Of(Rounder), Of(-LogTwo), x);
        Vector<double> square = r * r;
        Vector<double> even = Horner(square, 1.0 / 2, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800);
        Vector<double> odd = Horner(square, 1, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880);
        return MultiplyAdd(even, square, MultiplyAdd(odd, r, Vector<double>.One))
            * Vector.AsVectorDouble(Vector.AsVectorInt64(rounded) << MantissaBits);
    }

    /// <param name="x">Positive and finite.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        Vector<long> bits = Vector.AsVectorInt64(x);
        Vector<long> biased =
            (bits + new Vector<long>((ExponentBias << MantissaBits) - BitsOfRootHalf)) >>> MantissaBits;
        Vector<double> m = Vector.AsVectorDouble(bits - ((biased - new Vector<long>(ExponentBias)) << MantissaBits));
        Vector<double> n = (Vector.AsVectorDouble(biased) | Of(Rounder - ExponentBias)) - Of(Rounder);
        Vector<double> s = (m - Vector<double>.One) / (m + Vector<double>.One);
        Vector<double> square = s * s;
        Vector<double> high = Horner(square, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15);
        Vector<double> low = MultiplyAdd(MultiplyAdd(Of(2.0 / 5), square, Of(2.0 / 3)), square, Of(2));
        return MultiplyAdd(MultiplyAdd(high, square * square * square, low), s, n * Of(LogTwo));
    }

    /// <summary>a + b x + c x² + d x³ + e x⁴.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> x, double a, double b, double c, double d, double e) =>
        MultiplyAdd(MultiplyAdd(MultiplyAdd(MultiplyAdd(Of(e), x, Of(d)), x, Of(c)), x, Of(b)), x, Of(a));
}
