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

    /// <summary>2 to this power is the number of equal cells that the uniform numbers are cut into.</summary>
    private const int CellBits = 11;

    /// <summary>
    /// By cell: 1 more than the count that all its numbers give; 0 if they differ, or that is not known.
    /// </summary>
    private byte[]? cells;

    private (double Mass, double Above)[] chances = new (double, double)[64];

    /// <summary>By count: the patients of the last draw. It is as long as the chances.</summary>
    private int[] found = new int[64];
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
        cells.AsSpan().Clear();
        found.AsSpan(0, known).Clear();
        (Exists, known, mass, tail) = (logNone > LeastLogChance, 0, Math.Exp(logNone), 1);
    }

    /// <summary>Gives each patient a uniform number. The count is above y if that is below P(count > y).</summary>
    /// <returns>The patients by count, up to the largest count. They last until the next call.</returns>
    public ReadOnlySpan<int> Draw(ref RandomStream random, int patients)
    {
        Span<ulong> bits = stackalloc ulong[patients];
        random.Fill(bits);
        found.AsSpan(0, known).Clear();
        ReadOnlySpan<byte> byCell = (cells ??= new byte[1 << CellBits]).AsSpan(0, 1 << CellBits);
        foreach (ulong own in bits)
        {
            int count = byCell[(int)(own >> (64 - CellBits))] - 1;
            count = count < 0 ? Search(own) : count;
            found[count]++;
        }

        return found.AsSpan(0, found.AsSpan(0, known).LastIndexOfAnyExcept(0) + 1);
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

    /// <summary>
    /// The count of one uniform number, which is kept for its cell if the whole cell gives that count.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Search(ulong bits)
    {
        double uniform = RandomStream.UniformOf(bits);
        int count = 0;
        while (uniform < Above(count))
        {
            count++;
        }

        int cell = (int)(bits >> (64 - CellBits));
        bool isWhole = Above(count) * cells!.Length <= cell
            && (count == 0 || Above(count - 1) * cells.Length >= cell + 1);
        cells[cell] = (byte)(isWhole && count < byte.MaxValue ? count + 1 : 0);
        return count;
    }

    /// <summary>Rounding may use up the tail too early, or leave some of it after the last count.</summary>
    private void Extend()
    {
        LaneArray.Reserve(ref chances, known + 1);
        LaneArray.Reserve(ref found, known + 1);
        tail = mass < tail && mass > 0 ? tail - mass : 0;
        chances[known] = (mass, tail);
        mass *= Mean / (1 + (alpha * Mean)) * (1 + (alpha * known)) / (known + 1);
        known++;
    }
}
