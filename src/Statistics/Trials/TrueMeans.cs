namespace DoseGrain.Statistics;

/// <summary>The expected outcomes at a design's doses. They are computed again only where the doses change.</summary>
internal sealed class TrueMeans(Model truth, Family family)
{
    private readonly Predictor predictor = new(truth);
    private readonly int responses = truth.Components.Count;
    private LaneArray doses;
    private LaneArray means;
    private int known;

    public double this[int dose, int response] =>
        means.Scalars[((((dose >> 3) * responses) + response) * LaneArray.Width) + (dose & 7)];

    public void MoveTo(DesignMeasure design)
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
                    means[(v * responses) + r] = family.Expected(predictor.Mean(wanted[v], r));
                }
            }
        }

        known = Math.Max(known, wanted.Length);
    }
}
