using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>Draws the frequencies of the counts among some patients with unit exposure, exactly.</summary>
/// <param name="alpha">1 / size, or 0 for Poisson counts.</param>
internal sealed class CountDraws(double alpha)
{
    /// <summary>Up to this mean, a Poisson count is found by inversion.</summary>
    private const double SmallMean = 30;

    /// <summary>
    /// Up to this many patients, a uniform number for each is quicker than a binomial for each count.
    /// </summary>
    private const int FewPatients = 128;

    private const int KeptDistributions = 24;

    /// <summary>
    /// The distributions met last. A study's trials meet few: one for each dose, and stage under drift.
    /// </summary>
    private readonly CountDistribution[] distributions =
        [.. Enumerable.Range(0, KeptDistributions).Select(_ => new CountDistribution())];
    private int replaced = -1;

    /// <summary>
    /// Goes through the possible counts, or through the patients, whichever takes fewer steps.
    /// </summary>
    /// <returns>The sum of the counts.</returns>
    public double Draw(ref RandomStream random, double dose, int patients, double mean, List<CountFrequency> table)
    {
        CountDistribution distribution = DistributionOf(mean);
        double counts = distribution.UsualLargest;
        var all = new CountFrequency(dose, 0, 1, patients);
        if (distribution.Exists && patients <= FewPatients && counts < Math.Max(patients, FewPatients / 2))
        {
            return ByUniforms(ref random, all, distribution, table);
        }

        int first = table.Count;
        if (distribution.Exists && counts < patients)
        {
            ByBinomials(ref random, all, distribution, table);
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

    /// <summary>A gamma factor with mean 1 and variance α. Gamma(k) is Gamma(k + 1) U^(1/k).</summary>
    private double Frailty(ref RandomStream random) => alpha switch
    {
        0 => 1,
        <= 1 => alpha * random.Gamma(1 / alpha),
        _ => alpha * random.Gamma(1 + (1 / alpha)) * Math.Pow(random.Uniform(), alpha),
    };

    private CountDistribution DistributionOf(double mean)
    {
        foreach (CountDistribution known in distributions)
        {
            if (known.Mean == mean)
            {
                return known;
            }
        }

        CountDistribution oldest = distributions[replaced = (replaced + 1) % distributions.Length];
        oldest.MoveTo(mean, alpha);
        return oldest;
    }

    /// <summary>Gives each patient a uniform number.</summary>
    /// <param name="all">A row with the dose and all the patients. Each drawn row is a copy of it.</param>
    /// <returns>The sum of the counts.</returns>
    private static double ByUniforms(
        ref RandomStream random,
        CountFrequency all,
        CountDistribution distribution,
        List<CountFrequency> table)
    {
        ReadOnlySpan<int> patients = distribution.Draw(ref random, all.Patients);
        int first = table.Count;
        CollectionsMarshal.SetCount(table, first + patients.Length);
        Span<CountFrequency> rows = CollectionsMarshal.AsSpan(table)[first..];
        (int sum, int length) = (0, 0);
        for (int count = 0; count < patients.Length; count++)
        {
            rows[length] = new CountFrequency(all.Dose, count, 1, patients[count]);
            length += patients[count] > 0 ? 1 : 0;
            sum += count * patients[count];
        }

        CollectionsMarshal.SetCount(table, first + length);
        return sum;
    }

    /// <summary>A multinomial: among the patients with at least y events, the number with exactly y.</summary>
    private static void ByBinomials(
        ref RandomStream random,
        CountFrequency all,
        CountDistribution distribution,
        List<CountFrequency> table)
    {
        for (int count = 0, left = all.Patients; left > 0; count++)
        {
            int patients = distribution.Above(count) > 0 ? random.Binomial(left, distribution.Hazard(count)) : left;
            if (patients > 0)
            {
                table.Add(all with { Count = count, Patients = patients });
            }

            left -= patients;
        }
    }
}
