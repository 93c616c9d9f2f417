using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// Decides when simulated patients leave for good. Before each visit a patient has the same odds of leaving, times a
/// factor for each SD by which their last value lies from the control's true mean.
/// </summary>
/// <param name="spreads">The measurements' <see cref="VisitCovariance.Sd"/>.</param>
internal sealed class Leaving(VisitConditions course, double[] spreads)
{
    /// <summary>By measurement: what the log odds of leaving gain for each unit above the control's mean.</summary>
    private readonly double[] slopes =
        [.. spreads[..^1].Select(sd => sd == 0 ? 0 : course.LogOddsPerSd / (sd * course.ControlSd))];

    /// <summary>By patient: a uniform random number, and the log odds of staying.</summary>
    private LaneArray chances = new(1);
    private LaneArray staying = new(1);
    private (double Dropout, double LogOdds) usual = (double.NaN, 0);

    /// <param name="dropout">The chance of missing the last visit, at the usual odds.</param>
    /// <param name="rows">The patients' measurements, as in a <see cref="VisitTable"/>.</param>
    /// <param name="visits">Gets the number of visits that each patient has before leaving.</param>
    public void Decide(RandomKey key, double dropout, double control, ReadOnlySpan<double> rows, Span<int> visits)
    {
        visits.Fill(slopes.Length);
        if (dropout != usual.Dropout)
        {
            usual = (dropout, Math.Log(Math.Pow(1 - dropout, -1.0 / slopes.Length) - 1));
        }

        int vectors = LaneArray.VectorsFor(visits.Length);
        LaneArray.Reserve(ref chances, vectors);
        LaneArray.Reserve(ref staying, vectors);

        // From the last visit back, so that the earliest leaving is the one that stands.
        for (int visit = slopes.Length - 1; visit >= 0 && dropout > 0; visit--)
        {
            Prepare(key.Then(visit).Stream(), visit, control, rows, visits.Length);
            for (int v = 0; v < vectors; v++)
            {
                for (uint lanes = Leavers(chances[v], staying[v]); lanes != 0; lanes &= lanes - 1)
                {
                    if ((v * LaneArray.Width) + BitOperations.TrailingZeroCount(lanes) is var patient
                        && patient < visits.Length)
                    {
                        visits[patient] = visit;
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Options)]
    private static uint Leavers(in Lanes chance, in Lanes logOddsOfStaying) =>
        (chance * (1 + LaneMath.Exp(logOddsOfStaying)) < 1).Bits;

    [MethodImpl(Kernel.Options)]
    private void Prepare(RandomStream random, int visit, double control, ReadOnlySpan<double> rows, int patients)
    {
        Span<double> uniform = chances.Scalars[..patients];
        Span<double> logOdds = staying.Scalars[..patients];
        (double slope, double usually, int width) = (slopes[visit], usual.LogOdds, slopes.Length + 1);
        for (int patient = 0; patient < uniform.Length; patient++)
        {
            uniform[patient] = random.Uniform();
            logOdds[patient] = (slope * (control - rows[(patient * width) + visit])) - usually;
        }
    }
}
