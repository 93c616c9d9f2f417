namespace DoseGrain.Statistics;

/// <summary>
/// The least dose whose effect reaches a comparator's, less a margin (Dette, Kiss, Benda and Bretz 2014). Its variance
/// includes that of the comparator's mean.
/// </summary>
/// <param name="Arm">The comparator's name.</param>
public sealed record MatchCriterion(string Arm, double Margin = 0) : EffectCriterion
{
    public override string Aim => Margin == 0
        ? $"estimating the least dose that matches {Arm}"
        : Invariant($"estimating the least dose that comes within {Margin} of {Arm}");

    internal static CriterionKind Kind { get; } = new(
        "match",
        "Estimate the least dose that matches a comparator.",
        [
            new("arm", OptionType.Word, Required: true, "The comparator's name."),
            new("margin", OptionType.Number, Required: false, "How far the effect may fall short.") { Default = 0.0 },
            .. SharedOptions,
        ],
        options => new MatchCriterion(options.Get<string>("arm"), options.Get("margin", 0.0)).With(options));

    internal override string Name => "matchingDose";

    /// <summary>The comparator's key, and the direction of the benefit or else of its planned effect.</summary>
    internal (double Key, double Direction) Comparator { get; init; }

    internal override void Check(Model model, Response response, DoseRegion doses)
    {
        base.Check(model, response, doses);
        Require.Ordinary("margin", Margin);
        Require.That(Margin >= 0, "margin", "The margin is negative.", "Give its size, whatever the direction.");
    }

    /// <summary>If the comparator is within the margin of the control, then the control itself matches it.</summary>
    internal override Obstacle Locate(CurveProbe probe, out double value, Span<double> gradient)
    {
        Focus(probe);
        double needed = (Comparator.Direction * probe.EffectOfArm(Comparator.Key)) - Margin;
        value = needed <= 0 ? probe.Control : probe.FirstCrossing(needed, Comparator.Direction);
        if (needed > 0 && !double.IsNaN(value))
        {
            probe.MatchGradient(value, Comparator.Key, gradient);
        }

        return double.IsNaN(value) ? Obstacle.NotMatched : Obstacle.None;
    }
}
