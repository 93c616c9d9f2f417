using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>The multiple of a standard error that gives a 95% interval.</summary>
internal static class CriticalValue
{
    public const double Normal = 1.959963984540054;

    private static readonly double[] Small = new double[64];

    /// <summary>
    /// The 97.5% point of Student's t. From 64 degrees of freedom, Fisher's expansion is good to 1e-9.
    /// </summary>
    public static double Student(int degrees)
    {
        if (degrees < Small.Length)
        {
            return degrees < 1 ? double.NaN
                : Small[degrees] > 0 ? Small[degrees]
                : Small[degrees] = StudentT.InvCDF(0, 1, degrees, 0.975);
        }

        const double s = Normal * Normal;
        const double first = (s + 1) / 4;
        const double second = ((((5 * s) + 16) * s) + 3) / 96;
        const double third = ((((((3 * s) + 19) * s) + 17) * s) - 15) / 384;
        const double fourth = ((((((((79 * s) + 776) * s) + 1482) * s) - 1920) * s) - 945) / 92160;
        double h = 1.0 / degrees;
        return Normal * (1 + (h * (first + (h * (second + (h * (third + (h * fourth))))))));
    }
}
