namespace DoseGrain.Statistics;

/// <summary>Estimation and discrimination together: φ = φ_D^λ φ_T^(1 − λ).</summary>
public sealed record DtCriterion(Rival Rival, double Lambda = 0.5) : Criterion
{
    public override string Aim => $"estimating the curve and telling it from the {Rival.Model.Type} rival";

    internal static CriterionKind Kind { get; } = new(
        "dt",
        "Estimate the model and tell it from a rival.",
        [
            TCriterion.RivalOption,
            new("lambda", OptionType.Number, Required: false, "The weight of D. The default is 0.5.") { Default = 0.5 },
        ],
        options => new DtCriterion(options.Get<Rival>("rival"), options.Get("lambda", 0.5)));

    internal override string Name => "dt";

    internal override IReadOnlyList<WeightedCriterion> Factors =>
        [new(new DCriterion(), Lambda), new(new TCriterion(Rival), 1 - Lambda)];

    internal override void Check(Model model, Response response, DoseRegion doses)
    {
        Require.Fraction("lambda", Lambda);
        new TCriterion(Rival).Check(model, response, doses);
    }
}
