namespace DoseGrain.Statistics;

/// <summary>
/// The count, sum and centred sum of squares of some numbers, updated and merged without cancellation (Chan, Golub and
/// LeVeque 1983). Keeping the sum, and not the mean, leaves the shares of whole counts exact.
/// </summary>
/// <param name="Squares">Σ (x − mean)².</param>
internal record struct Moments(double Count, double Sum, double Squares)
{
    public readonly double Mean => Sum / Count;

    /// <summary>The standard error of the mean; NaN below two numbers.</summary>
    public readonly double Mcse => Count < 2 ? double.NaN : Math.Sqrt(Squares / (Count * (Count - 1)));

    /// <summary>From Σ x and Σ x², with whatever digits their difference has lost.</summary>
    public static Moments OfPowerSums(double count, double sum, double squares) =>
        new(count, sum, count > 0 ? Math.Max(squares - (sum * sum / count), 0) : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        double gap = (Count * value) - Sum;
        Squares += Count > 0 ? gap * gap / (Count * (Count + 1)) : 0;
        Sum += value;
        Count++;
    }

    public void Merge(Moments other)
    {
        double gap = other.Mean - Mean;
        double between = Count > 0 && other.Count > 0 ? gap * gap * Count * other.Count / (Count + other.Count) : 0;
        Squares += other.Squares + between;
        Sum += other.Sum;
        Count += other.Count;
    }
}

/// <summary>The moments of pairs of numbers, with the centred sum of their products.</summary>
internal struct PairedMoments(Moments first, Moments second, double products)
{
    public Moments First = first;
    public Moments Second = second;
    public double Products = products;

    /// <summary>The first mean over the second.</summary>
    public readonly double Ratio => First.Sum / Second.Sum;

    /// <summary>The standard error of that ratio, by the delta method.</summary>
    public readonly double RatioMcse
    {
        get
        {
            double residuals = First.Squares - (2 * Ratio * Products) + (Ratio * Ratio * Second.Squares);
            return new Moments(First.Count, 0, Math.Max(residuals, 0)).Mcse / Second.Mean;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double x, double y)
    {
        double count = First.Count;
        Products += count > 0 ? ((count * x) - First.Sum) * ((count * y) - Second.Sum) / (count * (count + 1)) : 0;
        First.Add(x);
        Second.Add(y);
    }

    public void Merge(PairedMoments other)
    {
        double own = First.Count;
        double theirs = other.First.Count;
        double gaps = (other.First.Mean - First.Mean) * (other.Second.Mean - Second.Mean);
        Products += other.Products + (own > 0 && theirs > 0 ? gaps * own * theirs / (own + theirs) : 0);
        First.Merge(other.First);
        Second.Merge(other.Second);
    }
}
