namespace DoseGrain.Statistics;

/// <summary>
/// Efficient rounding of weights to whole patients (Pukelsheim and Rieder 1992), within share bounds.
/// </summary>
internal sealed class Rounding
{
    /// <summary>Ratios this close count as tied, so that the solver's last digits never decide.</summary>
    private const double Tie = 1e-7;

    private double[] least = [];
    private double[] most = [];

    /// <summary>Replaces weights that sum to 1 by patients. Of tied doses, the lower get more.</summary>
    /// <param name="bounds">The bounds of the same points, if any.</param>
    /// <returns>Whether whole patients can keep to the bounds. If not, each is missed by under one patient.</returns>
    public bool Round(ReadOnlySpan<double> weights, int total, ShareBounds? bounds, Span<double> patients)
    {
        LaneArray.Reserve(ref least, weights.Length);
        LaneArray.Reserve(ref most, weights.Length);
        bool feasible = Limit(weights.Length, total, bounds, outwards: false);
        if (!feasible)
        {
            _ = Limit(weights.Length, total, bounds, outwards: true);
        }

        double multiplier = total - (0.5 * (weights.Length - weights.Count(0.0)));
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double start = Math.Ceiling(multiplier * weights[i] * (1 - Tie));
            sum += patients[i] = start <= least[i] ? least[i] : double.MinNative(start, most[i]);
        }

        for (; sum < total; sum++)
        {
            patients[Neediest(weights, patients)]++;
        }

        for (; sum > total; sum--)
        {
            patients[BestServed(weights, patients)]--;
        }

        return feasible;
    }

    /// <summary>
    /// The order of divisor rounding. Doses without patients rank by their weights, ahead of all others.
    /// </summary>
    private static double Service(double patients, double weight) =>
        weight <= 0 ? 1e300 : patients > 0 ? patients / weight : 1e-9 * (1 - weight);

    private bool Limit(int count, int total, ShareBounds? bounds, bool outwards)
    {
        double low = 0;
        double high = 0;
        bool ordered = true;
        for (int i = 0; i < count; i++)
        {
            double lower = total * (bounds?.Least(i) ?? 0);
            double upper = total * (bounds?.Most(i) ?? 1);
            low += least[i] = outwards ? Math.Floor(lower) : Math.Ceiling(lower - 1e-7) + 0.0;
            high += most[i] = outwards ? Math.Ceiling(upper) : Math.Floor(upper + 1e-7);
            ordered &= least[i] <= most[i];
        }

        return ordered && low <= total && high >= total;
    }

    private int Neediest(ReadOnlySpan<double> weights, ReadOnlySpan<double> patients)
    {
        int chosen = 0;
        double lowest = double.PositiveInfinity;
        for (int i = 0; i < weights.Length; i++)
        {
            double service = Service(patients[i], weights[i]);
            (chosen, lowest) = patients[i] < most[i] && service < lowest * (1 - Tie) ? (i, service) : (chosen, lowest);
        }

        return chosen;
    }

    private int BestServed(ReadOnlySpan<double> weights, ReadOnlySpan<double> patients)
    {
        int chosen = 0;
        double highest = -1;
        for (int i = weights.Length - 1; i >= 0; i--)
        {
            double service = Service(patients[i] - 1, weights[i]);
            (chosen, highest) = patients[i] > least[i] && service > highest * (1 + Tie)
                ? (i, service)
                : (chosen, highest);
        }

        return chosen;
    }
}
