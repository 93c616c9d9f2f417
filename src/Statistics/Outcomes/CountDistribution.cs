namespace DoseGrain.Statistics;

/// <summary>
/// The chances of a negative binomial or Poisson count, worked out as far as they are asked for. They follow from
/// P(y + 1) / P(y) = μ (1 + α y) / ((1 + α μ) (y + 1)).
/// </summary>
internal sealed class CountDistribution
{
    /// <summary>Below this, the chance of no event is too near to underflow to start a recursion from.</summary>
    private const double LeastLogChance = -600;

    /// <summary>A group's largest count lies about this many standard deviations above the mean.</summary>
    private const double LargestCountSds = 3;

    private (double Mass, double Above)[] chances = new (double, double)[64];
    private int known;
    private double alpha;

    /// <summary>P(y) and P(count ≥ y) at the first y that is not known.</summary>
    private double mass;
    private double tail;

    public double Mean { get; private set; } = double.NaN;

    /// <summary>Whether the chances can be worked out.</summary>
    public bool Exists { get; private set; }

    /// <summary>Roughly the largest count of a group.</summary>
    public double UsualLargest { get; private set; }

    /// <param name="overdispersion">α, which is 1 / size, or 0 for Poisson counts.</param>
    public void MoveTo(double mean, double overdispersion)
    {
        (Mean, alpha) = (mean, overdispersion);
        double logNone = -mean * (1 - (alpha * mean * RisingSums.BeyondLog(alpha * mean).Value));
        UsualLargest = mean + (LargestCountSds * Math.Sqrt(mean * (1 + (alpha * mean))));
        (Exists, known, mass, tail) = (logNone > LeastLogChance, 0, Math.Exp(logNone), 1);
    }

    /// <summary>P(count > y). Ask for the counts in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Above(int count)
    {
        if (count == known)
        {
            Extend();
        }

        return chances[count].Above;
    }

    /// <summary>P(y) / P(count ≥ y), once <see cref="Above"/> was asked for y.</summary>
    public double Hazard(int count) => chances[count].Mass / (count == 0 ? 1 : chances[count - 1].Above);

    /// <summary>Rounding may use up the tail too early, or leave some of it after the last count.</summary>
    private void Extend()
    {
        LaneArray.Reserve(ref chances, known + 1);
        tail = mass < tail && mass > 0 ? tail - mass : 0;
        chances[known] = (mass, tail);
        mass *= Mean / (1 + (alpha * Mean)) * (1 + (alpha * known)) / (known + 1);
        known++;
    }
}
