namespace DoseGrain.Statistics;

/// <summary>
/// The cumulative intensity Λ(t) = ∫₀ᵗ rate of a Poisson process, and its inverse. On the scale of Λ, which is called
/// operational time, patients arrive at rate 1.
/// </summary>
internal sealed class Arrivals
{
    private readonly double[] starts;
    private readonly double[] rates;

    /// <summary>Λ at each period's start.</summary>
    private readonly double[] before;

    public Arrivals(IReadOnlyList<AccrualRate> periods)
    {
        starts = [.. periods.Select(period => period.From)];
        rates = [.. periods.Select(period => period.Rate)];
        before = new double[periods.Count];
        for (int i = 1; i < before.Length; i++)
        {
            before[i] = before[i - 1] + (rates[i - 1] * (starts[i] - starts[i - 1]));
        }
    }

    /// <summary>Λ: the patients expected by a time, which is none before time 0.</summary>
    public double ExpectedBy(double time)
    {
        int period = LastBelow(starts, time);
        return period < 0 ? 0 : before[period] + (rates[period] * (time - starts[period]));
    }

    /// <summary>Λ⁻¹: the first time by which this many patients are expected.</summary>
    public double TimeOf(double expected)
    {
        int period = LastBelow(before, expected);
        return period < 0 ? 0 : starts[period] + ((expected - before[period]) / rates[period]);
    }

    /// <summary>The patients expected by the time when the first so many have ended their follow-up.</summary>
    public double EnrolledWith(int completers, double followUp) => ExpectedBy(TimeOf(completers) + followUp);

    private static int LastBelow(double[] ascending, double value)
    {
        int index = ascending.Length - 1;
        while (index >= 0 && ascending[index] >= value)
        {
            index--;
        }

        return index;
    }
}
