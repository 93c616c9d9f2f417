namespace DoseGrain.Statistics;

/// <summary>The dose that maximises the clinical utility index, v₁ × the first response − v₂ × the second.</summary>
/// <param name="Weights">v₁ and v₂. The default is 1 and 1.</param>
public sealed record BestDoseCriterion(IReadOnlyList<double>? Weights = null) : TargetCriterion
{
    public override string Aim => "estimating the dose with the best balance of benefit and harm";

    internal static CriterionKind Kind { get; } = new(
        "best-dose",
        "Estimate the dose that maximises v1 × the first response − v2 × the second.",
        [new("weights", OptionType.Numbers, Required: false, "The weights [v1, v2]. The default is [1, 1].")],
        options => new BestDoseCriterion(options.Numbers("weights")));

    internal override string Name => "bestDose";

    internal override void Check(Model model, Response response, DoseRegion doses)
    {
        Require.That(
            model.Components.Count >= 2,
            "type",
            "The best dose weighs one response against another, and the model has only one.",
            "Use a model of type multi, with the benefit first and the harm second.");
        _ = Require.Weights("weights", Weights, 2, "of the first two responses");
    }

    internal override Obstacle Locate(CurveProbe probe, out double value, Span<double> gradient)
    {
        probe.FocusOnUtility(Weights?[0] ?? 1, Weights?[1] ?? 1);
        value = probe.InnerMaximum();
        if (double.IsNaN(value))
        {
            return Obstacle.NoBestDose;
        }

        probe.MaximumGradient(value, gradient);
        return Obstacle.None;
    }
}
