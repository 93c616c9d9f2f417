namespace DoseGrain.Statistics;

/// <summary>Doses as numbers, on a range that may have no end.</summary>
internal static class DoseLine
{
    /// <summary>The dose that stands for infinity.</summary>
    public const double Far = 1e30;

    /// <summary>The last finite dose of an endless range lies just above this.</summary>
    public const double Remote = 1e15;

    /// <summary>Evenly spaced doses and more that close in on the lowest; on an endless range, powers of ten.</summary>
    public static DesignMeasure Spread(double min, double max, int even, int closing)
    {
        bool endless = double.IsInfinity(max);
        int perDecade = Math.Clamp((even + closing) / 16, 1, 6);
        IEnumerable<double> inner = endless
            ? Enumerable.Range(-15 * perDecade, (30 * perDecade) + 2).Select(k => Math.Pow(10, (double)k / perDecade))
            : Enumerable.Range(1, even - 2).Select(i => (max - min) * i / (even - 1))
                .Concat(Enumerable.Range(1, closing).Select(k => (max - min) * Math.Pow(0.55, k) / (even - 1)));
        double[] doses = [.. inner.Select(offset => min + offset).Append(min).Append(max).Distinct().Order()];
        return DesignMeasure.Of(doses);
    }

    /// <summary>A dose as results report it, with <see cref="Far"/> as infinity.</summary>
    public static double Shown(double dose) => dose >= Far ? double.PositiveInfinity : dose;
}
