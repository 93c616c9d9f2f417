namespace DoseGrain.Statistics;

/// <summary>A <see cref="Sample"/> in each lane. One with fewer doses repeats its first, without weight.</summary>
internal sealed class BatchSample(Family family)
{
    private readonly int responses = family.Responses;
    private readonly int width = family.ObservationWidth;
    private LaneArray doses = new(1);
    private LaneArray weights = new(family.Responses);
    private LaneArray observations = new(family.ObservationWidth);
    private double[] column = [0];
    private Lanes baseline;

    /// <summary>The most doses of any lane.</summary>
    public int Count { get; private set; } = 1;

    /// <inheritdoc cref="Sample.Baseline"/>
    public Lanes Baseline => baseline;

    public ReadOnlySpan<Lanes> Doses => doses.Slice(0, Count);

    /// <summary>Each dose's weight, once for every response.</summary>
    public ReadOnlySpan<Lanes> Weights => weights.Slice(0, Count * responses);

    public ReadOnlySpan<Lanes> Observation(int dose) => observations.Slice(dose * width, width);

    /// <summary>Forgets how many doses it had room for, while no lane is in use.</summary>
    public void Clear() => Count = 1;

    [MethodImpl(Kernel.Options)]
    public void Load(int lane, Sample sample)
    {
        ReadOnlySpan<double> ownDoses = sample.Points.Doses;
        while (Count < ownDoses.Length)
        {
            Extend();
        }

        LaneMask.At(ref baseline, lane) = sample.Baseline;
        Scatter(ownDoses, ownDoses[0], doses.Slice(0, Count), 1, lane);
        for (int r = 0; r < responses; r++)
        {
            Scatter(sample.Points.Weights, 0, weights.Vectors[r..(Count * responses)], responses, lane);
        }

        for (int c = 0; c < width; c++)
        {
            ReadOnlySpan<double> numbers = sample.Column(c, column);
            Scatter(numbers, numbers[0], observations.Vectors[c..(Count * width)], width, lane);
        }
    }

    /// <summary>Writes numbers, and then the padding, into one lane of every so many vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(ReadOnlySpan<double> numbers, double padding, Span<Lanes> vectors, int stride, int lane)
    {
        for (int i = 0, at = 0; (uint)at < (uint)vectors.Length; i++, at += stride)
        {
            LaneMask.At(ref vectors[at], lane) = (uint)i < (uint)numbers.Length ? numbers[i] : padding;
        }
    }

    private void Extend()
    {
        int added = Count++;
        LaneArray.Reserve(ref column, Count);
        LaneArray.Reserve(ref doses, Count);
        LaneArray.Reserve(ref weights, Count * responses);
        LaneArray.Reserve(ref observations, Count * width);
        doses[added] = doses[0];
        weights.Slice(added * responses, responses).Clear();
        LaneMath.Copy(Observation(0), observations.Slice(added * width, width));
    }
}
