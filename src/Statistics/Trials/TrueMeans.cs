namespace DoseGrain.Statistics;

/// <summary>The expected outcomes at a design's doses. They are computed again only where the doses change.</summary>
internal sealed class TrueMeans(Model truth, Family family)
{
    private readonly Predictor predictor = new(truth);
    private readonly int responses = truth.Components.Count;
    private readonly bool isDrawn = truth.IsDrawn;
    private LaneArray doses = new(1);
    private LaneArray means = new(truth.Components.Count);
    private int known;

    /// <summary>What is added to the curve, on the link's scale.</summary>
    private double shift;

    /// <summary>Gives the expected outcome of each response at some of a design's doses.</summary>
    [MethodImpl(Kernel.Options)]
    public void Gather(DesignMeasure design, ReadOnlySpan<int> places, double drift, Span<double> expected)
    {
        (known, shift) = (drift == shift && !isDrawn ? known : 0, drift);
        MoveTo(design);
        ReadOnlySpan<double> all = means.Scalars;
        for (int r = 0; r < responses; r++)
        {
            for (int i = 0; i < places.Length; i++)
            {
                expected[(i * responses) + r] = all[LaneArray.PlaceOf(places[i], r, responses)];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo(DesignMeasure design)
    {
        ReadOnlySpan<Lanes> wanted = design.DoseLanes;
        LaneArray.Reserve(ref doses, wanted.Length);
        LaneArray.Reserve(ref means, wanted.Length * responses);
        for (int v = 0; v < wanted.Length; v++)
        {
            if (v >= known || doses[v] != wanted[v])
            {
                doses[v] = wanted[v];
                for (int r = 0; r < responses; r++)
                {
                    means[(v * responses) + r] = family.Expected(shift + predictor.Mean(wanted[v], r));
                }
            }
        }

        known = Math.Max(known, wanted.Length);
    }
}
