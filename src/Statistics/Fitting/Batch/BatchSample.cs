namespace DoseGrain.Statistics;

/// <summary>A <see cref="Sample"/> in each lane. A sample with fewer doses repeats its first, without weight.</summary>
/// <param name="correlated">
/// Whether the samples are estimates with an <see cref="AdjustedLoss"/> that suits lanes.
/// </param>
internal sealed class BatchSample(Family family, bool correlated = false)
{
    /// <summary>A sample with more doses fills the lanes on its own, and gains nothing from a batch.</summary>
    public const int MostDoses = 32;

    private readonly int responses = family.Responses;
    private readonly int width = family.ObservationWidth;
    private LaneArray weights = new(family.Responses);
    private LaneArray observations = new(family.ObservationWidth);
    private LaneArray precision = new(1);
    private Lanes baseline;

    public DoseRows Rows { get; } = new();

    /// <summary>The most doses of any lane.</summary>
    public int Count => Rows.Count;

    /// <inheritdoc cref="Sample.Baseline"/>
    public Lanes Baseline => baseline;

    /// <summary>Each dose's weight, once for every response.</summary>
    public ReadOnlySpan<Lanes> Weights => weights.Slice(0, Count * responses);

    /// <summary>Each lane's <see cref="AdjustedLoss.Precision"/>; empty unless the samples are correlated.</summary>
    public ReadOnlySpan<Lanes> Precision => correlated ? precision.Slice(0, BatchLdl.Entries(Count)) : default;

    /// <summary>The means by dose, where there is one normal response.</summary>
    public ReadOnlySpan<Lanes> SingleMeans => observations.Slice(0, Count);

    public ReadOnlySpan<Lanes> Observations => observations.Slice(0, Count * width);

    public ReadOnlySpan<Lanes> Observation(int dose) => observations.Slice(dose * width, width);

    /// <summary>Resets the number of doses. No lane may be in use.</summary>
    public void Clear() => Rows.Clear();

    [MethodImpl(Kernel.Options)]
    public void Load(int lane, Sample sample)
    {
        LoadPoints(lane, sample);
        LaneMask.At(ref baseline, lane) = sample.Baseline;
        if (family != sample.Family)
        {
            family.SetLaneNuisance(lane, sample.Family);
        }

        Span<Lanes> target = observations.Slice(0, Count * width);
        if (width == 1)
        {
            ReadOnlySpan<double> means = correlated ? sample.Adjusted!.Means : sample.SingleMeans;
            Scatter(means, means[0], target, 1, lane);
            return;
        }

        for (int i = 0, at = 0; at < target.Length; i++)
        {
            ReadOnlySpan<double> entries = sample.Entries(i < sample.Points.Count ? i : 0);
            for (int c = 0; c < width; c++)
            {
                LaneMask.At(ref target[at++], lane) = entries[c * LaneArray.Width];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadPoints(int lane, Sample sample)
    {
        DesignMeasure points = sample.Points;
        ReadOnlySpan<double> doses = points.Doses;
        while (Count < doses.Length)
        {
            Extend();
        }

        Scatter(doses, doses[0], Rows.Doses, 1, lane);
        for (int r = 0; r < responses; r++)
        {
            Scatter(points.Weights, 0, weights.Vectors[r..(Count * responses)], responses, lane);
        }

        if (correlated)
        {
            Scatter(sample.Adjusted!.Precision, 0, precision.Slice(0, BatchLdl.Entries(Count)), 1, lane);
        }
    }

    /// <summary>Writes numbers, and then the padding, into one lane of every so many vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(ReadOnlySpan<double> numbers, double padding, Span<Lanes> vectors, int stride, int lane)
    {
        if (stride == 1 && numbers.Length == vectors.Length)
        {
            LaneMath.SetLane(vectors, lane, numbers);
            return;
        }

        for (int i = 0, at = 0; (uint)at < (uint)vectors.Length; i++, at += stride)
        {
            LaneMask.At(ref vectors[at], lane) = (uint)i < (uint)numbers.Length ? numbers[i] : padding;
        }
    }

    private void Extend()
    {
        int added = Count;
        Rows.Extend();
        LaneArray.Reserve(ref weights, Count * responses);
        LaneArray.Reserve(ref observations, Count * width);
        weights.Slice(added * responses, responses).Clear();
        if (correlated)
        {
            LaneArray.Reserve(ref precision, BatchLdl.Entries(Count));
            precision.Slice(BatchLdl.Entries(added), Count).Clear();
        }

        LaneMath.Copy(Observation(0), observations.Slice(added * width, width));
    }
}
