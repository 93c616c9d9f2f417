using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>Draws the frequencies of the counts among some patients with unit exposure, exactly.</summary>
/// <param name="alpha">1 / size, or 0 for Poisson counts.</param>
internal sealed class CountDraws(double alpha)
{
    /// <summary>Up to this mean, a Poisson count is found by inversion.</summary>
    private const double SmallMean = 30;

    /// <summary>Below this, the chance of no event is too near to underflow to start a recursion from.</summary>
    private const double LeastLogChance = -600;

    /// <summary>A group's largest count lies about this many standard deviations above the mean.</summary>
    private const double LargestCountSds = 3;

    /// <summary>
    /// Up to this many patients, a uniform number for each is quicker than a binomial for each count.
    /// </summary>
    private const int FewPatients = 128;

    private readonly LaneArray uniforms = new(FewPatients / LaneArray.Width);

    /// <summary>
    /// Goes through the possible counts, or through the patients, whichever takes fewer steps.
    /// </summary>
    /// <returns>The sum of the counts.</returns>
    public double Draw(ref RandomStream random, double dose, int patients, double mean, List<CountFrequency> table)
    {
        double logNone = -mean * (1 - (alpha * mean * RisingSums.BeyondLog(alpha * mean).Value));
        double counts = mean + (LargestCountSds * Math.Sqrt(mean * (1 + (alpha * mean))));
        int first = table.Count;
        if ((counts < patients || (patients <= FewPatients && counts < FewPatients / 2)) && logNone > LeastLogChance)
        {
            ByCount(ref random, new CountFrequency(dose, 0, 1, patients), mean, Math.Exp(logNone), table);
        }
        else
        {
            for (int patient = 0; patient < patients; patient++)
            {
                table.Add(new CountFrequency(dose, Poisson(ref random, mean * Frailty(ref random)), 1, 1));
            }
        }

        double sum = 0;
        for (int row = first; row < table.Count; row++)
        {
            sum += table[row].Count * table[row].Patients;
        }

        return sum;
    }

    /// <summary>
    /// A Poisson draw. A large mean is first reduced by the time of the k-th event of a Poisson process, which is
    /// Gamma(k) (Ahrens and Dieter 1974).
    /// </summary>
    private static double Poisson(ref RandomStream random, double mean)
    {
        double count = 0;
        while (mean > SmallMean)
        {
            int events = (int)Math.Min(0.875 * mean, int.MaxValue - 1);
            double time = random.Gamma(events);
            if (time >= mean)
            {
                return count + random.Binomial(events - 1, mean / time);
            }

            count += events;
            mean -= time;
        }

        double mass = Math.Exp(-mean);
        double rest = random.Uniform();
        int more = 0;
        while (rest > mass && mass > 0)
        {
            rest -= mass;
            mass *= mean / ++more;
        }

        return count + more;
    }

    [MethodImpl(Kernel.Options)]
    private static int CountBelow(ReadOnlySpan<Lanes> numbers, double limit)
    {
        int count = 0;
        foreach (ref readonly Lanes some in numbers)
        {
            count += BitOperations.PopCount((some < limit).Bits);
        }

        return count;
    }

    /// <summary>
    /// A uniform number for each patient, whose count is above y if the number is below P(count > y).
    /// </summary>
    private ReadOnlySpan<Lanes> DrawUniforms(ref RandomStream random, int patients)
    {
        Span<Lanes> vectors = uniforms.Slice(0, LaneArray.VectorsFor(patients));
        vectors[^1] = Lanes.One;
        foreach (ref double number in LaneMath.Scalars(vectors)[..patients])
        {
            number = random.Uniform();
        }

        return vectors;
    }

    /// <summary>A gamma factor with mean 1 and variance α. Gamma(k) is Gamma(k + 1) U^(1/k).</summary>
    private double Frailty(ref RandomStream random) => alpha switch
    {
        0 => 1,
        <= 1 => alpha * random.Gamma(1 / alpha),
        _ => alpha * random.Gamma(1 + (1 / alpha)) * Math.Pow(random.Uniform(), alpha),
    };

    /// <summary>
    /// A multinomial, count by count: among the patients with at least y events, the number with exactly y. The chances
    /// follow from P(y + 1) / P(y) = μ (1 + α y) / ((1 + α μ) (y + 1)).
    /// </summary>
    /// <param name="all">A row with the dose and all the patients. Each drawn row is a copy of it.</param>
    /// <param name="mass">P(0).</param>
    private void ByCount(
        ref RandomStream random,
        CountFrequency all,
        double mean,
        double mass,
        List<CountFrequency> table)
    {
        double factor = mean / (1 + (alpha * mean));
        double tail = 1;
        ReadOnlySpan<Lanes> own = all.Patients <= FewPatients ? DrawUniforms(ref random, all.Patients) : [];
        for (int count = 0, left = all.Patients; left > 0; count++)
        {
            // Rounding may use up the tail probability too early, or leave some of it after the last count.
            int patients = !(mass < tail && mass > 0) ? left
                : own.IsEmpty ? random.Binomial(left, mass / tail)
                : left - CountBelow(own, tail - mass);
            if (patients > 0)
            {
                table.Add(all with { Count = count, Patients = patients });
            }

            left -= patients;
            tail -= mass;
            mass *= factor * (1 + (alpha * count)) / (count + 1);
        }
    }
}
