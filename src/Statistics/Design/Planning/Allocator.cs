namespace DoseGrain.Statistics;

/// <summary>Turns a stage's weights into whole patients.</summary>
/// <param name="rough">
/// Whether optimised weights come straight from the solver, and so may hold tiny leftovers. A plan's weights have been
/// simplified, so a tiny weight there is one that the criterion needs.
/// </param>
internal sealed class Allocator(DoseRegion region, bool rough = false)
{
    /// <summary>
    /// Rounding gives a patient to every dose that has a weight, so smaller weights are first set to 0.
    /// </summary>
    private const double NegligibleWeight = 1e-5;

    private readonly ShareBounds bounds = new(region);
    private readonly Rounding rounding = new();
    private LaneArray kept = new(1);

    /// <summary>Whether the last allocation could keep to the share bounds.</summary>
    public bool KeptBounds { get; private set; }

    /// <summary>The design as a result, without its empty doses.</summary>
    /// <param name="patients">At the same doses or some of them, if known.</param>
    public static Design Describe(DesignMeasure weights, DesignMeasure? patients)
    {
        DesignMeasure listed = DesignMeasure.Of([], []);
        listed.Pool(weights, 1 / weights.Total);
        listed.Pool(patients ?? DesignMeasure.None, 0);
        double[] doses = listed.Doses.ToArray();
        int[]? counts = patients is null ? null : [.. doses.Select(dose => (int)patients.WeightAt(dose))];
        return new Design([.. doses.Select(DoseLine.Shown)], listed.Weights.ToArray(), counts);
    }

    /// <param name="chosen">Whether the weights are the solver's, which share bounds apply to.</param>
    /// <param name="patients">Gets the same doses, some perhaps with no patient.</param>
    public void Allocate(DesignMeasure weights, int total, bool chosen, DesignMeasure patients)
    {
        if (total == 0)
        {
            patients.CopyFrom(weights, 0);
            KeptBounds = true;
            return;
        }

        LaneArray.Reserve(ref kept, weights.Vectors);
        double negligible = chosen && (rough || bounds.Any) ? Math.Min(NegligibleWeight, 0.5 / total) : 0;
        ReadOnlySpan<Lanes> given = weights.WeightLanes;
        for (int v = 0; v < given.Length; v++)
        {
            kept[v] = given[v].Unless(given[v] < negligible);
        }

        ReadOnlySpan<double> shares = kept.Scalars[..weights.Count];
        if (weights.StageCount > 0)
        {
            patients.CopyFrom(weights, total / weights.Total);
        }
        else
        {
            patients.CopyFrom(weights);
        }

        KeptBounds = rounding.Round(shares, total, chosen && bounds.Any ? bounds : null, patients.Weights);
    }

    public DesignMeasure Allocate(DesignMeasure weights, int total, bool chosen)
    {
        var patients = new DesignMeasure();
        Allocate(weights, total, chosen, patients);
        return patients;
    }
}
