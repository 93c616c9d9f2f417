namespace DoseGrain.Reports.Charts;

/// <summary>A value and its Monte Carlo standard error, which is 0 where the value is exact.</summary>
internal readonly record struct Measured(double Value, double Mcse = 0)
{
    public static Measured None => new(double.NaN);

    /// <summary>The ends of the error bar, two standard errors to each side.</summary>
    public double Low => Value - Reach;

    public double High => Value + Reach;

    private double Reach => double.IsFinite(Mcse) ? 2 * Mcse : 0;
}
