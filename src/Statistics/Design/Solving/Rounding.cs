namespace DoseGrain.Statistics;

/// <summary>
/// Efficient rounding of weights to whole patients (Pukelsheim and Rieder 1992), within share bounds.
/// </summary>
internal sealed class Rounding
{
    /// <summary>Ratios this close count as tied, so that the solver's last digits never decide.</summary>
    private const double Tie = 1e-7;

    /// <summary>A share bound that is within this of a whole number of patients is that number.</summary>
    private const double Slack = 1e-7;

    /// <summary>
    /// The <see cref="Quotient"/> of a dose without weight, and the greatest of a dose without patients.
    /// </summary>
    private const double WithoutWeight = 1e300;
    private const double WithoutPatients = 1e-9;

    private double[] least = [];
    private double[] most = [];

    /// <summary>The problem for which the limits on patients were last computed.</summary>
    private (int Count, int Total, ShareBounds? Bounds) limited;
    private bool feasible;

    /// <summary>Replaces weights that sum to 1 by patients. Of tied doses, the lower get more.</summary>
    /// <param name="bounds">The bounds of the same points, if any.</param>
    /// <returns>Whether whole patients can keep to the bounds. If not, each is missed by under one patient.</returns>
    public bool Round(ReadOnlySpan<double> weights, int total, ShareBounds? bounds, Span<double> patients)
    {
        if (limited != (weights.Length, total, bounds))
        {
            limited = (weights.Length, total, bounds);
            LaneArray.Reserve(ref least, weights.Length);
            LaneArray.Reserve(ref most, weights.Length);
            feasible = Limit(weights.Length, total, bounds, outwards: false);
            if (!feasible)
            {
                _ = Limit(weights.Length, total, bounds, outwards: true);
            }
        }

        int support = 0;
        foreach (double weight in weights)
        {
            support += weight == 0 ? 0 : 1;
        }

        double multiplier = total - (0.5 * support);
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double start = Math.Ceiling(multiplier * weights[i] * (1 - Tie));
            sum += patients[i] = double.MaxNative(double.MinNative(start, most[i]), least[i]);
        }

        for (; sum < total; sum++)
        {
            patients[LeastQuotient(weights, patients)]++;
        }

        for (; sum > total; sum--)
        {
            patients[GreatestQuotient(weights, patients)]--;
        }

        return feasible;
    }

    /// <summary>
    /// Patients over weight: the dose with the least gets the next patient. Doses without patients come first, in order
    /// of weight.
    /// </summary>
    private static double Quotient(double patients, double weight) =>
        weight <= 0 ? WithoutWeight : patients > 0 ? patients / weight : WithoutPatients * (1 - weight);

    private bool Limit(int count, int total, ShareBounds? bounds, bool outwards)
    {
        double low = 0;
        double high = 0;
        bool ordered = true;
        for (int i = 0; i < count; i++)
        {
            double lower = total * (bounds?.Least(i) ?? 0);
            double upper = total * (bounds?.Most(i) ?? 1);
            low += least[i] = outwards ? Math.Floor(lower) : Math.Ceiling(lower - Slack) + 0.0;
            high += most[i] = outwards ? Math.Ceiling(upper) : Math.Floor(upper + Slack);
            ordered &= least[i] <= most[i];
        }

        return ordered && low <= total && high >= total;
    }

    private int LeastQuotient(ReadOnlySpan<double> weights, ReadOnlySpan<double> patients)
    {
        int chosen = 0;
        double lowest = double.PositiveInfinity;
        for (int i = 0; i < weights.Length; i++)
        {
            double quotient = Quotient(patients[i], weights[i]);
            (chosen, lowest) =
                patients[i] < most[i] && quotient < lowest * (1 - Tie) ? (i, quotient) : (chosen, lowest);
        }

        return chosen;
    }

    private int GreatestQuotient(ReadOnlySpan<double> weights, ReadOnlySpan<double> patients)
    {
        int chosen = 0;
        double highest = -1;
        for (int i = weights.Length - 1; i >= 0; i--)
        {
            double quotient = Quotient(patients[i] - 1, weights[i]);
            (chosen, highest) = patients[i] > least[i] && quotient > highest * (1 + Tie)
                ? (i, quotient)
                : (chosen, highest);
        }

        return chosen;
    }
}
