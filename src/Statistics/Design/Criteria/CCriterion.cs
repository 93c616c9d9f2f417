namespace DoseGrain.Statistics;

/// <summary>One linear combination of the parameters.</summary>
/// <param name="Vector">A coefficient for each free parameter in the model's order, or for every parameter.</param>
public sealed record CCriterion(IReadOnlyList<double> Vector) : TargetCriterion
{
    public override string Aim => "estimating one linear combination of the parameters";

    internal static CriterionKind Kind { get; } = new(
        "c",
        "Estimate one linear combination of the parameters.",
        [new("vector", OptionType.Numbers, Required: true, "A coefficient for each free parameter, in order.")],
        options => new CCriterion(options.Numbers("vector")!));

    internal override string Name => "combination";

    internal override bool IsDose => false;

    internal override void Check(Model model, Response response, DoseRegion doses)
    {
        string names = string.Join(", ", model.Free.Select(k => model.Names[k]));
        Require.OneEach("vector", Vector.Count, IsFull(model) ? Vector.Count : model.Free.Length, $"of {names}");
        for (int i = 0; i < Vector.Count; i++)
        {
            Require.Ordinary(Invariant($"vector.{i}"), Vector[i]);
        }

        Require.That(Vector.Any(entry => entry != 0), "vector", "Every entry is 0.", "Give one that is not.");
    }

    internal override Obstacle Locate(CurveProbe probe, out double value, Span<double> gradient)
    {
        Model model = probe.Predictor.Model;
        value = 0;
        for (int i = 0; i < Vector.Count; i++)
        {
            int parameter = IsFull(model) ? i : model.Free[i];
            gradient[parameter] = Vector[i];
            value += Vector[i] * probe.Predictor.Values[parameter];
        }

        return Obstacle.None;
    }

    private bool IsFull(Model model) => Vector.Count == model.Values.Length;
}
