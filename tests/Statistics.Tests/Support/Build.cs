namespace DoseGrain.Statistics.Tests;

/// <summary>Short ways to state models and scenarios.</summary>
internal static class Build
{
    public static double[] SixDoses => [0, 10, 25, 50, 100, 150];

    /// <summary>The anxiety study of Dette et al. (2010).</summary>
    public static Scenario Anxiety => new()
    {
        Doses = DoseRegion.Between(0, 150),
        Model = Emax(0, 0.467, 25),
        Criterion = new DCriterion(),
    };

    public static Stage[] TwoStages => [new(Share: 0.4, Doses: SixDoses), new()];

    /// <summary>A built-in curve, with its values in the order of its parameters.</summary>
    public static Model CurveOf(string type, params double[] values)
    {
        CurveKind kind = Model.Kinds.Single(known => known.Name == type);
        return Model.Of(type, kind.Required.Concat(kind.Optional).Zip(values).ToDictionary());
    }

    public static Model Emax(double e0, double emax, double ed50) => CurveOf("emax", e0, emax, ed50);

    /// <summary>A formula in the parameters a, b, c and so on.</summary>
    public static Model Formula(string mean, params double[] values) =>
        Model.Formula(mean, values.Index().ToDictionary(pair => $"{(char)('a' + pair.Index)}", pair => pair.Item));

    public static Model Pair(Model efficacy, Model safety) =>
        Model.Multi([new("efficacy", efficacy), new("safety", safety)]);

    public static Robustness Ranges(RobustMethod method, params (string Name, double Low, double High)[] ranges) =>
        new(method) { Ranges = ranges.ToDictionary(range => range.Name, range => new Interval(range.Low, range.High)) };

    public static Robustness Candidates(RobustMethod method, params Model[] models) =>
        new(method) { Candidates = [.. models.Select(model => new Candidate(model))] };

    public static DesignMeasure PointsOf(Design design) => DesignMeasure.Of(design.Doses, design.Weights);

    /// <summary>One normal response in groups of equal size, each with the same standard deviation.</summary>
    public static TrialData Groups(double[] doses, double[] means, int size, double sd) => new(
        [.. doses.Zip(means, (dose, mean) => new DoseGroup(dose, size, size, [mean]))],
        [doses.Length * (size - 1) * sd * sd]);
}
