namespace DoseGrain.Statistics;

/// <summary>
/// Whether a scenario's allocation rule gives the same allocation after all normal outcomes are shifted or scaled. In
/// doubt the answer is no, which only costs more null trials.
/// </summary>
internal static class RuleInvariance
{
    /// <summary>A term this near to 1 at every dose is an intercept.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Every curve that an interim fits must have an intercept that is free and unbounded.</summary>
    public static bool ToShift(Scenario scenario) => FitsOf(scenario).All(space =>
    {
        Predictor curve = AtSomeDoses(space, out _);
        IEnumerable<Lanes> columns = space.Linear.Select(curve.Derivative);
        return columns.Concat(columns.SelectMany(_ => columns, (one, other) => one + other)).Any(IsOne);
    });

    /// <summary>
    /// Every fitted curve must be a linear combination with free, unbounded coefficients, and the criterion must not
    /// depend on the effect's magnitude, as an MED and a rule that closes arms do.
    /// </summary>
    public static bool ToScale(Scenario scenario) =>
        scenario is { Allocation: null, ClosesArms: false }
        && scenario.Criterion.Goals().All(goal => goal.Criterion is DCriterion or EdpCriterion or EffectsCriterion)
        && FitsOf(scenario).All(space =>
        {
            // A bounded coefficient that is planned as 0 adds nothing to the curve, and shows only in its derivative.
            Predictor curve = AtSomeDoses(space, out Lanes rest);
            IEnumerable<int> ranged = scenario.Robust?.Ranges.Keys.Select(name => space.Model.IndexOf(name, "")) ?? [];
            return rest == Lanes.Zero
                && !space.Searched.Concat(ranged).Any(k => (Vector512.Abs(curve.Derivative(k)) > 0).Any);
        });

    /// <summary>
    /// The curves that an interim fits. A parameter with a robust range is not free, like one with bounds.
    /// </summary>
    private static IEnumerable<FitSpace> FitsOf(Scenario scenario)
    {
        var scale = DoseScale.Of(scenario.Doses, scenario.Model);
        Model planning = scenario.Model.Fix([.. scenario.Robust?.Ranges.Keys ?? []]);
        IEnumerable<Candidate> candidates = scenario.Robust?.Candidates ?? [];
        return candidates.Select(candidate => new FitSpace(candidate.Model, scenario.BoundsOf(candidate), scale))
            .Append(new FitSpace(planning, scenario.ModelBounds, scale));
    }

    /// <param name="rest">The curve with all its unbounded linear parameters at 0.</param>
    private static Predictor AtSomeDoses(FitSpace space, out Lanes rest)
    {
        Predictor curve = space.WithoutLinearTerms();
        rest = curve.Mean(space.Doses.Min + (ScaledShape.FirstShares * (space.Doses.Max - space.Doses.Min)), 0);
        return curve;
    }

    private static bool IsOne(Lanes column) => (Vector512.Abs(1 - column) < Rounding).All;
}
