namespace DoseGrain.Statistics;

/// <summary>The distribution of one quantity's deviations from a centre, over the trials in which it exists.</summary>
internal sealed class Series
{
    private readonly Histogram histogram = new();
    private double sum;
    private double squares;
    private double fourths;
    private Extreme least = new(double.PositiveInfinity, 0);
    private Extreme most = new(double.PositiveInfinity, 0);

    public long Count { get; private set; }

    public double Mean => IsConstant ? least.Value : sum / Count;

    public double MeanMcse => IsConstant && Count > 1 ? 0 : Mcse(sum, squares, Count);

    public double MeanSquare => squares / Count;

    public double MeanSquareMcse => Mcse(squares, fourths, Count);

    private bool IsConstant => Count > 0 && least.Count == Count;

    /// <summary>The standard error of a mean, from the sums of the values and of their squares.</summary>
    public static double Mcse(double sum, double squares, double count) =>
        count < 2 ? double.NaN : Math.Sqrt(Math.Max(squares - (sum * sum / count), 0) / (count * (count - 1)));

    public void Add(double deviation)
    {
        if (!double.IsFinite(deviation))
        {
            return;
        }

        double square = deviation * deviation;
        Count++;
        sum += deviation;
        squares += square;
        fourths += square * square;
        least.Take(deviation, 1);
        most.Take(-deviation, 1);
        histogram.Add(deviation);
    }

    public void Merge(Series other)
    {
        Count += other.Count;
        sum += other.sum;
        squares += other.squares;
        fourths += other.fourths;
        least.Take(other.least.Value, other.least.Count);
        most.Take(other.most.Value, other.most.Count);
        histogram.Merge(other.histogram);
    }

    /// <summary>As R's default, type 7.</summary>
    public double Quantile(double probability)
    {
        double rank = Math.Clamp(probability, 0, 1) * (Count - 1);
        double below = Ranked((long)Math.Floor(rank));
        return Count == 0 ? double.NaN : below + ((rank % 1) * (Ranked((long)Math.Ceiling(rank)) - below));
    }

    /// <summary>From the order statistics that bound the quantile with 95% confidence.</summary>
    public double QuantileMcse(double probability)
    {
        double reach = CriticalValue.Normal * Math.Sqrt(probability * (1 - probability) / Count);
        return Count < 2
            ? double.NaN
            : (Quantile(probability + reach) - Quantile(probability - reach)) / (2 * CriticalValue.Normal);
    }

    public void Write(BinaryWriter writer)
    {
        foreach (double number in (ReadOnlySpan<double>)
            [Count, sum, squares, fourths, least.Value, least.Count, most.Value, most.Count])
        {
            writer.Write(number);
        }

        histogram.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        Count = (long)reader.ReadDouble();
        sum = reader.ReadDouble();
        squares = reader.ReadDouble();
        fourths = reader.ReadDouble();
        least = new Extreme(reader.ReadDouble(), (long)reader.ReadDouble());
        most = new Extreme(reader.ReadDouble(), (long)reader.ReadDouble());
        histogram.Read(reader);
    }

    private double Ranked(long rank) =>
        rank < least.Count || Count == 0 ? least.Value
        : rank >= Count - most.Count ? -most.Value
        : Math.Clamp(histogram.At(rank), least.Value, -most.Value);

    /// <summary>A least value and how often it came, which keeps the quantiles of fits at a bound exact.</summary>
    private record struct Extreme(double Value, long Count)
    {
        public void Take(double value, long count)
        {
            if (value <= Value)
            {
                Count = value < Value ? count : Count + count;
                Value = value;
            }
        }
    }
}
