namespace DoseGrain.Statistics;

/// <summary>
/// The smallest confidence region: φ = det(M)^(1/p), or det(their block of M⁻)^(−1/s) for s parameters.
/// </summary>
/// <param name="Parameters">The parameters of interest; null for all that are free.</param>
public sealed record DCriterion(IReadOnlyList<string>? Parameters = null) : Criterion
{
    public override string Aim => Parameters is null
        ? "estimating all parameters of the curve"
        : $"estimating {Names.Listed(Parameters)}";

    internal static CriterionKind Kind { get; } = new(
        "d",
        "Estimate all parameters, or some of them.",
        [new("parameters", OptionType.Words, Required: false, "The parameters of interest. The default is all.")],
        options => new DCriterion(options.Get<IReadOnlyList<string>?>("parameters", null)));

    internal override string Name => Parameters is null ? "d" : $"d({string.Join(", ", Parameters)})";

    internal override void Check(Model model, Response response, DoseRegion doses)
    {
        Require.That(Parameters?.Count != 0, "parameters", "The list is empty.", "Name some, or leave it out for all.");
        for (int i = 0; i < Parameters?.Count; i++)
        {
            string key = Invariant($"parameters.{i}");
            string name = Parameters[i];
            bool free = model.Free.Contains(model.IndexOf(name, key));
            Require.That(free, key, $"The parameter '{name}' is known, not estimated.", "Name a free parameter.");
            Require.That(!Parameters.Take(i).Contains(name), key, $"'{name}' is listed twice.", "List it once.");
        }
    }
}
