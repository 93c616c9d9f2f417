namespace DoseGrain.Statistics;

/// <summary>The multiple contrast test of a design that does not adapt, before any data.</summary>
public sealed record DesignTest
{
    /// <summary>Those of the whole trial, in ascending order.</summary>
    public required IReadOnlyList<double> Doses { get; init; }

    /// <summary>
    /// The allocation that the other numbers hold for: the study's patients, or else the design's own, or else the
    /// sample size. Without any, the critical value is that of a large trial, and there are no powers.
    /// </summary>
    public IReadOnlyList<int>? Patients { get; init; }

    /// <summary>Where the variances depend on the means, it and the contrasts are the planning curve's.</summary>
    public required double CriticalValue { get; init; }

    /// <summary>By candidate and dose, each of length 1; zeros for a candidate that is flat on these doses.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<double>> Contrasts { get; init; }

    /// <summary>By candidate: the chance that the test rejects if that curve is true.</summary>
    public IReadOnlyDictionary<string, double>? Power { get; init; }

    /// <summary>Each candidate counts alike, whatever its prior weight.</summary>
    public double? MeanPower { get; init; }

    public double? MinPower { get; init; }

    /// <summary>Where the study wants a power.</summary>
    public PowerSampleSize? SampleSize { get; init; }

    /// <summary>At evenly spaced totals, to about 0.001.</summary>
    public IReadOnlyList<PowerAtSize> PowerCurve { get; init; } = [];
}

/// <summary>The least total whose rounded design has the wanted power.</summary>
/// <param name="Patients">NaN where no total has.</param>
/// <param name="ByDose">At the test's doses.</param>
/// <param name="Power">The mean or least power, as the study asks, that this total attains.</param>
public sealed record PowerSampleSize(double Patients, IReadOnlyList<int> ByDose, double Power);

/// <summary>The mean and the least power over the candidates with some number of patients.</summary>
public sealed record PowerAtSize(int Patients, double MeanPower, double MinPower);
