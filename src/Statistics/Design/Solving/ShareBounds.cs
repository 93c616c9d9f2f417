namespace DoseGrain.Statistics;

/// <summary>The least and greatest weight of each point. Where there are bounds, a design lists every level.</summary>
internal sealed class ShareBounds(DoseRegion region)
{
    /// <summary>A weight this near to a bound has reached it.</summary>
    public const double Rounding = 1e-15;

    private readonly double[]? least = region.MinShare?.ToArray();
    private readonly double[]? most = region.MaxShare?.ToArray();
    private readonly double[] room = new double[region.MinShare?.Count ?? 0];

    public bool Any => least is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Least(int point) => least is null ? 0 : least[point];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Most(int point) => most is null ? 1 : most[point];

    /// <summary>Weights that sum to 1 and lie equally far along between their bounds.</summary>
    public void Center(Span<double> weights)
    {
        double low = 0;
        double high = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            low += Least(i);
            high += Most(i);
        }

        double along = high > low ? Math.Clamp((1 - low) / (high - low), 0, 1) : 0;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Least(i) + (along * (Most(i) - Least(i)));
        }
    }

    /// <summary>The greatest mean of ψ under weights within the bounds: the best feasible direction.</summary>
    public double BestMean(ReadOnlySpan<double> sensitivity)
    {
        if (least is null)
        {
            double greatest = 0;
            foreach (double value in sensitivity)
            {
                greatest = value <= greatest ? greatest : value;
            }

            return greatest;
        }

        double mean = 0;
        double rest = 1;
        for (int i = 0; i < room.Length; i++)
        {
            room[i] = Most(i) - least[i];
            mean += least[i] * sensitivity[i];
            rest -= least[i];
        }

        for (int best = BestWithRoom(sensitivity); best >= 0 && rest > 0; best = BestWithRoom(sensitivity))
        {
            mean += Math.Min(rest, room[best]) * sensitivity[best];
            rest -= room[best];
            room[best] = 0;
        }

        return mean;
    }

    private int BestWithRoom(ReadOnlySpan<double> sensitivity)
    {
        int best = -1;
        for (int i = 0; i < room.Length; i++)
        {
            best = room[i] > 0 && (best < 0 || sensitivity[i] > sensitivity[best]) ? i : best;
        }

        return best;
    }
}
