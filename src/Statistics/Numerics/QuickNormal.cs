namespace DoseGrain.Statistics;

/// <summary>
/// The normal tail to an absolute error of 1.3e-6, without an exponential, for mixtures of thousands of normal parts.
/// Where small tails must be right relative to their size, use <see cref="RoughNormal"/>.
/// </summary>
internal static class QuickNormal
{
    /// <summary>The tail is below 1e-16 from here.</summary>
    private const double Far = 9;

    /// <summary>P(Z &gt; x) as ½ p(x)⁻¹⁶ for x ≥ 0, where p is the quintic with the least greatest error.</summary>
    [MethodImpl(Kernel.Options)]
    public static Lanes UpperTail(in Lanes x)
    {
        Lanes absolute = Vector512.MinNative(Vector512.Abs(x), Lanes.Of(Far));
        Lanes power = LaneMath.MultiplyAdd(Lanes.Of(8.50022212692e-05), absolute, Lanes.Of(-4.77546182458e-05));
        power = LaneMath.MultiplyAdd(power, absolute, Lanes.Of(3.36517574911e-03));
        power = LaneMath.MultiplyAdd(power, absolute, Lanes.Of(2.11042835231e-02));
        power = LaneMath.MultiplyAdd(power, absolute, Lanes.Of(4.98720222600e-02));
        power = LaneMath.MultiplyAdd(power, absolute, Lanes.One);
        power *= power;
        power *= power;
        power *= power;
        Lanes tail = Lanes.Of(0.5) / (power * power);
        return Vector512.ConditionalSelect(Vector512.LessThan(x, Lanes.Zero), Lanes.One - tail, tail);
    }
}
