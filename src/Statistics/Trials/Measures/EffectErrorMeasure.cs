namespace DoseGrain.Statistics;

/// <summary>How far the fitted effects lie from the true ones (Matsuura et al. 2022).</summary>
internal sealed class EffectErrorMeasure : Measure
{
    private readonly Effects effects;
    private readonly int response;

    /// <summary>Null where each trial has a truth of its own.</summary>
    private readonly Lanes[]? trueEffects;

    private EffectErrorMeasure(Scenario scenario, Truth truth)
        : base(EffectError)
    {
        effects = new Effects(scenario);
        response = ResponseOf(scenario);
        trueEffects = truth.IsDrawn ? null : effects.Of(new Predictor(truth.Model), response);
    }

    public static MeasureKind EffectError { get; } = new(
        new(
            "effectError",
            "Effect error",
            "The mean absolute error of the fitted effects over the lowest dose, on the link's scale.",
            IsRate: false),
        (scenario, truth) => new EffectErrorMeasure(scenario, truth));

    public override double Of(SimulatedTrial trial, IFittedCurve? curve) =>
        curve is null ? double.NaN : effects.MeanError(curve.Predictor, response, trueEffects ?? trial.Truth!.Signed);

    /// <summary>
    /// Responses have different units, so only one counts: the one that is tested or that the criterion names, or else
    /// the first.
    /// </summary>
    private static int ResponseOf(Scenario scenario)
    {
        string? name = scenario.Test?.Response ?? scenario.Criterion.Goals()
            .Select(goal => (goal.Criterion as EffectCriterion)?.Response
                ?? (goal.Criterion as EffectsCriterion)?.Response)
            .FirstOrDefault(named => named is not null);
        return Math.Max(scenario.Model.Responses.ToList().IndexOf(name ?? ""), 0);
    }
}
