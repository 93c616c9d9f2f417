namespace DoseGrain.Statistics;

/// <summary>
/// The exponential and the logarithm, to about one unit in the last place. Unlike the runtime's, they take one path
/// whatever the other lanes hold, and keep both halves of a 256-bit processor at work together.
/// </summary>
internal static partial class LaneMath
{
    /// <summary>Exp saturates here, so that a product with its result is still finite.</summary>
    public const double LargestExponent = 600;

    /// <summary>ln 2 in two parts, the first of which any exponent multiplies exactly (Cody and Waite 1980).</summary>
    private const double LogTwoHigh = 0.6931471803691238;
    private const double LogTwoLow = 1.9082149292705877e-10;

    /// <summary>1.5 × 2⁵². Adding it rounds to a whole number, which then stands in the lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    private const int MantissaBits = 52;
    private const long ExponentBias = 1023;
    private const long BitsOfRootHalf = 0x3FE6A09E667F3BCD;
    private const double LeastNormal = 2.2250738585072014e-308;

    /// <summary>2ⁿ exp(r), with n the whole number nearest to x / ln 2.</summary>
    [MethodImpl(Kernel.Options)]
    public static Lanes Exp(in Lanes x)
    {
        Lanes held = Vector512.MinNative(Lanes.Of(LargestExponent), Vector512.MaxNative(Lanes.Of(-LargestExponent), x));
        Lanes rounded = MultiplyAdd(held, Lanes.Of(1 / Math.Log(2)), Lanes.Of(Rounder + ExponentBias));
        Lanes n = rounded - Lanes.Of(Rounder + ExponentBias);
        Lanes r = MultiplyAdd(n, Lanes.Of(-LogTwoLow), MultiplyAdd(n, Lanes.Of(-LogTwoHigh), held));
        Lanes power = (rounded.AsInt64() << MantissaBits).AsDouble();
        return MultiplyAdd(ExpSeries(r), power, power) | Vector512.IsNaN(x);
    }

    /// <summary>n ln 2 + ln m, with x = 2ⁿ m and m within a factor of √2 of 1.</summary>
    [MethodImpl(Kernel.Options)]
    public static Lanes Log(in Lanes x)
    {
        Vector512<long> biased = (x.AsInt64() + Vector512.Create((ExponentBias << MantissaBits) - BitsOfRootHalf))
            >>> MantissaBits;
        Lanes m = (x.AsInt64() - ((biased - Vector512.Create(ExponentBias)) << MantissaBits)).AsDouble();
        Lanes n = (biased.AsDouble() | Lanes.Of(Rounder)) - Lanes.Of(Rounder + ExponentBias);
        Lanes log = MultiplyAdd(n, Lanes.Of(LogTwoHigh), MultiplyAdd(n, Lanes.Of(LogTwoLow), LogSeries(m)));
        Lanes ordinary = (x > LeastNormal) & (x < double.PositiveInfinity);
        return ordinary.All ? log : WithUnusualLogs(x, ordinary, log);
    }

    /// <summary>ln x, kept finite at 0 so that x^h ln x has its limit there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LogOfBase(Lanes x)
    {
        Lanes isZero = Vector512.IsZero(x);
        return isZero.Choose(Lanes.Of(-1e6), Log(isZero.Choose(Lanes.One, x)));
    }

    /// <summary>exp(x) − 1, with full precision near 0.</summary>
    [MethodImpl(Kernel.Options)]
    public static Lanes ExpMinusOne(Lanes x) =>
        (Vector512.Abs(x) < 0.5 * LogTwoHigh).Choose(ExpSeries(x), Exp(x) - Lanes.One);

    /// <summary>1 / (1 + exp(−x)) and its complement, each with full relative precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Logistic(Lanes x, out Lanes complement)
    {
        Lanes odds = Exp(-x);
        Lanes share = 1 / (1 + odds);
        complement = odds * share;
        return share;
    }

    /// <summary>Taylor's series of exp(r) − 1 for |r| ≤ ln √2, with its even and odd terms summed apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ExpSeries(Lanes r)
    {
        Lanes square = r * r;
        Lanes even = Horner(square, 1.0 / 2, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800, 1.0 / 479001600);
        Lanes odd = Horner(square, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800, 1.0 / 6227020800);
        return MultiplyAdd(MultiplyAdd(odd, r, even), square, r);
    }

    /// <summary>
    /// ln m = 2 (s + s³/3 + s⁵/5 + …), with s = (m − 1) / (m + 1) and its terms summed in two chains.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes LogSeries(Lanes m)
    {
        Lanes s = (m - Lanes.One) / (m + Lanes.One);
        Lanes square = s * s;
        Lanes fourth = square * square;
        Lanes even = Horner(fourth, 2.0 / 3, 2.0 / 7, 2.0 / 11, 2.0 / 15, 2.0 / 19, 2.0 / 23);
        Lanes odd = Horner(fourth, 2.0 / 5, 2.0 / 9, 2.0 / 13, 2.0 / 17, 2.0 / 21, 2.0 / 25);
        return MultiplyAdd(MultiplyAdd(odd, square, even), s * square, s + s);
    }

    /// <summary>a + b x + c x² + d x³ + e x⁴ + f x⁵.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Horner(Lanes x, double a, double b, double c, double d, double e, double f)
    {
        Lanes upper = MultiplyAdd(MultiplyAdd(Lanes.Of(f), x, Lanes.Of(e)), x, Lanes.Of(d));
        return MultiplyAdd(MultiplyAdd(MultiplyAdd(upper, x, Lanes.Of(c)), x, Lanes.Of(b)), x, Lanes.Of(a));
    }

    [MethodImpl(Kernel.Options)]
    private static Lanes WithUnusualLogs(Lanes x, Lanes ordinary, Lanes log) => ordinary.Choose(log, Vector512.Log(x));
}
