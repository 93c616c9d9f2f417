using System.Numerics;
using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics.Tests;

/// <summary>
/// The curves written again from their definitions, one number at a time: the twin that the vector code is held
/// against. Derivatives come from a complex step, so they are exact and share nothing with the engine's.
/// </summary>
internal static class ScalarCurves
{
    public static double Mean(Model model, IReadOnlyList<double> values, double dose, int response = 0) =>
        Mean(model.Components[response], [.. values.Select(value => (Complex)value)], dose).Real;

    /// <summary>In the free parameters.</summary>
    public static double[] Gradient(Model model, IReadOnlyList<double> values, double dose, int response = 0) =>
    [
        .. model.Free.Select(k =>
        {
            double step = 1e-40 * (values[k] == 0 ? 1 : Math.Abs(values[k]));
            Complex[] theta = [.. values.Select((value, j) => new Complex(value, j == k ? step : 0))];
            return Mean(model.Components[response], theta, dose).Imaginary / step;
        }),
    ];

    /// <summary>The probability and its derivative, where the curve has this value.</summary>
    public static (double Chance, double Slope) Probability(Link link, double mean) => link switch
    {
        Link.Logit => (1 / (1 + Math.Exp(-mean)), 0.25 / Math.Pow(Math.Cosh(mean / 2), 2)),
        Link.Probit => (Normal.CDF(0, 1, mean), Normal.PDF(0, 1, mean)),
        _ => (mean, 1),
    };

    private static Complex Mean(Component component, Complex[] all, double x)
    {
        Complex[] t = all[component.Range];
        return (component.Type == "formula" ? component.Curve.Definition : component.Type) switch
        {
            "linear" => t[0] + (t[1] * x),
            "quadratic" => t[0] + (t[1] * x) + (t[2] * x * x),
            "emax" or "a+b*x/(x+c)" => t[0] + (t[1] * x / (x + t[2])),
            "sigmoid-emax" or "a+b/(1+(c/x)^d)" => t[0] + (t[1] * Hill(x, t[2], t[3])),
            "logistic4" => t[0] + ((t[1] - t[0]) * Hill(x, t[2], t[3])),
            "log-linear" => t[0] + (t[1] * Log(x + t[2])),
            "exponential" => t[0] + (t[1] * (Complex.Exp(x / t[2]) - 1)),
            "logistic" => t[0] + (t[1] / (1 + Complex.Exp((t[2] - x) / t[3]))),
            "beta" => t[0] + (t[1] * Beta(x / t[4].Real, t[2], t[3])),
            "probit" => Phi(t[0] + (t[1] * x) + (t.Length > 2 ? t[2] * x * x : 0)),
            "a+b*(1-exp(-x/c))" => t[0] + (t[1] * (1 - Complex.Exp(-x / t[2]))),
            "a+b*x*exp(-c*x)" => t[0] + (t[1] * x * Complex.Exp(-t[2] * x)),
            _ => throw new NotSupportedException(component.Type),
        };
    }

    private static Complex Log(Complex z) => new(Math.Log(z.Real), z.Imaginary / z.Real);

    private static Complex Power(Complex z, Complex exponent) => z == 0 ? 0 : Complex.Exp(exponent * Log(z));

    private static Complex Hill(double x, Complex half, Complex hill) => x == 0 ? 0 : 1 / (1 + Power(half / x, hill));

    private static Complex Beta(double u, Complex rise, Complex fall) =>
        Power(rise + fall, rise + fall) / (Power(rise, rise) * Power(fall, fall)) * Power(u, rise) * Power(1 - u, fall);

    private static Complex Phi(Complex z) => new(Normal.CDF(0, 1, z.Real), z.Imaginary * Normal.PDF(0, 1, z.Real));
}
