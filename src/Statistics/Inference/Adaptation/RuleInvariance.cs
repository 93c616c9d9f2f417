namespace DoseGrain.Statistics;

/// <summary>
/// Whether a scenario's rule places the same patients after all normal outcomes are shifted or scaled. Where that is
/// not plain, the answer is no, which costs null trials and nothing else.
/// </summary>
internal static class RuleInvariance
{
    /// <summary>Every curve that an interim fits must have an intercept that is free and unbounded.</summary>
    public static bool ToShift(Scenario scenario) => FitsOf(scenario).All(space =>
    {
        Predictor curve = AtSomeDoses(space, out _);
        IEnumerable<Lanes> columns = space.Linear.Select(curve.Derivative);
        return columns.Concat(columns.SelectMany(_ => columns, (one, other) => one + other)).Any(IsOne);
    });

    /// <summary>Every curve must be a sum of free, unbounded multiples, and no aim may have a size of effect.</summary>
    public static bool ToScale(Scenario scenario) =>
        scenario.Criterion.Goals().All(goal => goal.Criterion is DCriterion or EdpCriterion or EffectsCriterion)
        && FitsOf(scenario).All(space =>
        {
            _ = AtSomeDoses(space, out Lanes rest);
            return rest == Lanes.Zero;
        });

    /// <summary>A range of a parameter confines it as a bound does.</summary>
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
        var curve = new Predictor(space.Model);
        Array.ForEach(space.Linear, parameter => curve.Set(parameter, 0));
        Lanes shares = Vector512.Create(0, 0.003, 0.03, 0.2, 0.41, 0.63, 0.85, 1);
        rest = curve.Mean(space.Doses.Min + (shares * (space.Doses.Max - space.Doses.Min)), 0);
        return curve;
    }

    private static bool IsOne(Lanes column) => Vector512.LessThanAll(Vector512.Abs(1 - column), Lanes.Of(1e-14));
}
