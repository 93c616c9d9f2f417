namespace DoseGrain.Statistics;

/// <summary>A true curve's effects at the study's doses, which decisions are held against.</summary>
internal sealed class TrueEffects(PosteriorDoses doses, int direction, DoseRule? rule)
{
    /// <summary>An effect within this share of a threshold equals it, as a stated effect of 0.2 equals 0.2.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The least dose whose effect exceeds the dose rule's; infinite if there is none.</summary>
    private double rightDose;

    /// <summary>By row, on the link's scale and with their own sign, as <see cref="Effects"/> has them.</summary>
    public Lanes[] Signed { get; } = new Lanes[LaneArray.VectorsFor(doses.Arms)];

    /// <summary>The largest effect in the direction of benefit; if no dose helps, the most harmful.</summary>
    public double Largest { get; private set; }

    /// <summary>Positive in the direction of benefit.</summary>
    public double this[int row] => direction * LaneMath.Scalars(Signed.AsSpan())[row];

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    public static TrueEffects Of(Scenario scenario, Model truth)
    {
        var doses = new PosteriorDoses(scenario, []);
        int direction = new CandidateEffects(scenario).Direction;
        double[] effects =
            [.. doses.Keys[..doses.Arms].Select(key => direction * (truth.Mean(key) - truth.Mean(doses.Keys[0])))];
        var own = new TrueEffects(doses, direction, scenario.Decision?.Dose);
        own.Set(effects, effects.Max() > 0 ? effects.Max() : effects.Min());
        return own;
    }

    public static bool Exceeds(double effect, double threshold) => effect - threshold > Rounding * Math.Abs(threshold);

    /// <summary>Whether a row has the least dose that exceeds the dose rule's effect. Regimens can tie.</summary>
    public bool IsRight(int row) => row > 0 && doses.Doses[row] == rightDose && Exceeds(this[row], rule!.Effect);

    /// <param name="effects">By row, positive in the direction of benefit.</param>
    public void Set(ReadOnlySpan<double> effects, double largest)
    {
        (Largest, rightDose) = (largest, double.PositiveInfinity);
        for (int row = 0; row < doses.Arms; row++)
        {
            LaneMath.Scalars(Signed.AsSpan())[row] = direction * effects[row];
        }

        foreach (int row in doses.ByDose)
        {
            if (rule is not null && Exceeds(effects[row], rule.Effect))
            {
                rightDose = Math.Min(rightDose, doses.Doses[row]);
            }
        }
    }
}
