namespace DoseGrain.Statistics;

/// <summary>Several aims at once: φ = Π φₖ^λₖ, the weights λ scaled to sum to 1.</summary>
public sealed record CompoundCriterion(IReadOnlyList<WeightedCriterion> Parts) : Criterion
{
    public override string Aim => Names.Listed([.. Parts.Select(part => part.Criterion.Aim)]);

    internal static CriterionKind Kind { get; } = new(
        "compound",
        "Several criteria together.",
        [new("parts", OptionType.Parts, Required: true, "Each criterion with its weight.")],
        options => new CompoundCriterion(options.Get<IReadOnlyList<WeightedCriterion>>("parts")));

    internal override string Name => "compound";

    internal override IReadOnlyList<WeightedCriterion> Factors => Parts;

    internal override void Check(Model model, Response response, DoseRegion doses)
    {
        Require.That(Parts.Count > 0, "parts", "The list is empty.", "Give at least one criterion.");
        _ = Require.Weights("parts", [.. Parts.Select(part => part.Weight)], Parts.Count, "part");
        for (int i = 0; i < Parts.Count; i++)
        {
            Require.Under(Invariant($"parts.{i}.criterion"), () => Parts[i].Criterion.Check(model, response, doses));
        }

        Require.AtMost("parts", Goals().Count(), Limits.CriterionParts, "simple criteria");
    }

    private protected override string FactorKey(string key, int index) => Invariant($"{key}.parts.{index}.criterion");
}

/// <summary>A part of a compound criterion. Weights are relative.</summary>
public sealed record WeightedCriterion(Criterion Criterion, double Weight = 1);
