namespace DoseGrain.Statistics;

/// <summary>An objective made of weighted members. Members of weight 0 are left out.</summary>
internal abstract class Combination(IEnumerable<Objective> members, IEnumerable<double> weights) : Objective
{
    /// <summary>The grid is refined for at most this many members, spread evenly over the list.</summary>
    private const int ShapingMembers = 100;

    public List<Objective> Members { get; } = [.. members];

    public List<double> Weights { get; } = [.. weights];

    public override IEnumerable<Discrepancy> Discrepancies =>
        Members.Where((_, k) => Weights[k] > 0).SelectMany(member => member.Discrepancies);

    public override void Refine(DoseGrid grid)
    {
        int count = Math.Min(Members.Count, ShapingMembers);
        for (int i = 0; i < count; i++)
        {
            int k = count == 1 ? 0 : (int)((long)i * (Members.Count - 1) / (count - 1));
            if (Weights[k] > 0)
            {
                Members[k].Refine(grid);
            }
        }
    }

    protected override void ForgetCore() => Members.ForEach(static member => member.Forget());

    protected override void BeginCore(DesignMeasure earlier, double regularisation)
    {
        for (int k = 0; k < Members.Count; k++)
        {
            if (Weights[k] > 0)
            {
                Members[k].Begin(earlier, regularisation);
            }
        }
    }

    /// <summary>A member's share of ψ at the design last evaluated.</summary>
    protected virtual double ShareOf(int member) => Weights[member];

    protected override void AddSensitivityCore(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum)
    {
        for (int k = 0; k < Members.Count; k++)
        {
            if (ShareOf(k) is > 0 and double share)
            {
                Members[k].AddSensitivity(doses, scale * share, sum);
            }
        }
    }

    protected override bool HardenCore()
    {
        bool any = false;
        foreach (Objective member in Members)
        {
            any |= member.Harden();
        }

        return any;
    }

    protected override bool ExtendCore()
    {
        bool changed = false;
        for (int k = 0; k < Members.Count; k++)
        {
            changed |= Weights[k] > 0 && Members[k].Extend();
        }

        return changed;
    }
}
