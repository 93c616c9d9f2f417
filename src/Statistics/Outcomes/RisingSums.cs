using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// G(α) = Σ over patients of Σ_{j&lt;y} ln(1 + α j), where y is a patient's count: the gamma functions of the negative
/// binomial likelihood, in a form that stays exact as α goes to 0 (Lawless 1987). G(1) is Σ ln y!.
/// </summary>
internal sealed class RisingSums
{
    /// <summary>From this term on, the Euler–Maclaurin formula gives a sum to about 1e-12.</summary>
    private const int Direct = 64;

    /// <summary>
    /// The number of patients with each count. The last entry holds all counts from <see cref="Direct"/> up.
    /// </summary>
    private readonly double[] patients = new double[Direct + 1];
    private readonly List<(double Count, double Patients)> large = [];
    private int top;

    /// <summary>By j: the patients whose count is above j. They are found on first use, and so is G(1).</summary>
    private readonly LaneArray above = new(Direct / LaneArray.Width);
    private int vectors = -1;
    private double? logFactorials;

    /// <summary>The coefficients of h(u) = 1/2 − u/3 + u²/4 − …, from the last, for |u| up to 0.02.</summary>
    public static ReadOnlySpan<double> Series =>
        [1.0 / 10, 1.0 / 9, 1.0 / 8, 1.0 / 7, 1.0 / 6, 1.0 / 5, 1.0 / 4, 1.0 / 3, 1.0 / 2];

    /// <summary>Σ ln y!.</summary>
    public double LogFactorials => logFactorials ??= Value(1);

    /// <summary>G′(0), which is Σ y (y − 1) / 2.</summary>
    public double SlopeAtZero { get; private set; }

    /// <summary>h(u) = (u − ln(1 + u)) / u², which is 1/2 at 0, and its derivative.</summary>
    public static (double Value, double Slope) BeyondLog(double u)
    {
        if (u > 0.02)
        {
            double h = (u - Math.Log(1 + u)) / (u * u);
            return (h, ((1 / (1 + u)) - (2 * h)) / u);
        }

        (double value, double slope) = (0, 0);
        foreach (double coefficient in Series)
        {
            (value, slope) = (coefficient - (u * value), -value - (u * slope));
        }

        return (value, slope);
    }

    /// <inheritdoc cref="BeyondLog(double)"/>
    [MethodImpl(Kernel.Options)]
    public static Lanes BeyondLog(in Lanes u, out Lanes slope)
    {
        Lanes inverse = 1 / u;
        Lanes h = (u - LaneMath.Log(1 + u)) * inverse * inverse;
        slope = ((1 / (1 + u)) - (2 * h)) * inverse;
        for (uint small = (~(u > 0.02)).Bits; small != 0; small &= small - 1)
        {
            int lane = BitOperations.TrailingZeroCount(small);
            (LaneMask.At(ref h, lane), LaneMask.At(ref slope, lane)) = BeyondLog(u[lane]);
        }

        return h;
    }

    public void Clear()
    {
        patients.AsSpan(0, top + 1).Clear();
        large.Clear();
        (top, vectors, logFactorials, SlopeAtZero) = (0, -1, null, 0);
    }

    public void Add(double count, double frequency)
    {
        int slot = (int)Math.Min(count, Direct);
        patients[slot] += frequency;
        top = Math.Max(top, slot);
        SlopeAtZero += 0.5 * frequency * count * (count - 1);
        if (count > Direct)
        {
            large.Add((count, frequency));
        }
    }

    public void Add(ReadOnlySpan<CountFrequency> rows)
    {
        Span<double> byCount = patients.AsSpan(0, Direct);
        (ulong met, long pairs, bool hasLarge) = (1, 0, false);
        foreach (ref readonly CountFrequency row in rows)
        {
            long count = double.ConvertToIntegerNative<long>(row.Count);
            if ((ulong)count >= Direct)
            {
                hasLarge = true;
                continue;
            }

            byCount[(int)count] += row.Patients;
            met |= 1UL << (int)count;
            pairs += count * (count - 1) * row.Patients;
        }

        top = Math.Max(top, BitOperations.Log2(met));
        SlopeAtZero += 0.5 * pairs;
        foreach (ref readonly CountFrequency row in hasLarge ? rows : [])
        {
            if (row.Count >= Direct)
            {
                Add(row.Count, row.Patients);
            }
        }
    }

    [MethodImpl(Kernel.Options)]
    public double Value(double alpha)
    {
        (Lanes j, Lanes terms) = (Lanes.Indices, Lanes.Zero);
        foreach (Lanes exceeding in alpha > 0 ? Above() : [])
        {
            terms += exceeding * LaneMath.Log(1 + (alpha * j));
            j = LaneArray.Width + j;
        }

        double sum = LaneMath.Sum(terms);
        double start = large.Count > 0 ? SumTo(Direct, alpha) : 0;
        foreach ((double count, double frequency) in large)
        {
            sum += frequency * (SumTo(count, alpha) - start);
        }

        return sum;
    }

    /// <summary>G′ and G″.</summary>
    [MethodImpl(Kernel.Options)]
    public (double First, double Second) Derivatives(double alpha)
    {
        (Lanes j, Lanes terms, Lanes squares) = (Lanes.Indices, Lanes.Zero, Lanes.Zero);
        foreach (Lanes exceeding in Above())
        {
            Lanes term = j / (1 + (alpha * j));
            terms += exceeding * term;
            squares += exceeding * term * term;
            j = LaneArray.Width + j;
        }

        (double first, double second) = (LaneMath.Sum(terms), -LaneMath.Sum(squares));
        return large.Count == 0 ? (first, second) : WithLarge(alpha, first, second);
    }

    private (double First, double Second) WithLarge(double alpha, double first, double second)
    {
        (double First, double Second) start = DerivativesTo(Direct, alpha);
        foreach ((double count, double frequency) in large)
        {
            (double First, double Second) end = DerivativesTo(count, alpha);
            first += frequency * (end.First - start.First);
            second += frequency * (end.Second - start.Second);
        }

        return (first, second);
    }

    private ReadOnlySpan<Lanes> Above()
    {
        if (vectors < 0)
        {
            vectors = LaneArray.VectorsFor(top);
            Span<double> byCount = above.Scalars[..(vectors * LaneArray.Width)];
            double sum = 0;
            for (int j = byCount.Length - 1; j >= 0; j--)
            {
                byCount[j] = sum += patients[j + 1];
            }
        }

        return above.Slice(0, vectors);
    }

    /// <summary>Σ_{j&lt;x} f(j) = ∫f − f/2 + f′/12 − f‴/720 at x, up to a constant, for f(j) = ln(1 + α j).</summary>
    private static double SumTo(double x, double alpha)
    {
        double u = alpha * x;
        double slope = alpha / (1 + u);
        return ((x - 0.5) * Math.Log(1 + u)) - (x * u * BeyondLog(u).Value) + (slope / 12) - (Math.Pow(slope, 3) / 360);
    }

    /// <summary>
    /// The derivatives of <see cref="SumTo"/> in α. The second only steers Newton's method, and so has fewer terms.
    /// </summary>
    private static (double First, double Second) DerivativesTo(double x, double alpha)
    {
        (double h, double hSlope) = BeyondLog(alpha * x);
        double q = 1 / (1 + (alpha * x));
        double first = (x * x * h) - (x * q / 2) + (q * q / 12) - (alpha * alpha * q * q * q * q / 120);
        return (first, (x * x * x * hSlope) + (x * q * x * q / 2));
    }
}
