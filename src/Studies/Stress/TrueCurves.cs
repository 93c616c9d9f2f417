using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using MathNet.Numerics.Statistics;

namespace DoseGrain.Studies.Stress;

/// <summary>The true curves of a stress test: the flat curve, the candidates, and shapes unlike them.</summary>
internal sealed class TrueCurves
{
    /// <summary>The doses at which curves are compared, where the study offers an interval.</summary>
    private const int EvenDoses = 9;

    /// <summary>A shape that correlates this well with a candidate loses little power to that one's contrast.</summary>
    private const double Alike = 0.97;

    /// <summary>The parameters that move a whole curve when they all change by one amount.</summary>
    private static readonly string[] Intercepts = ["e0", "einf"];

    private readonly Scenario planned;
    private readonly double[] doses;
    private readonly (string Name, Model Model)[] candidates;

    public TrueCurves(Scenario planned)
    {
        this.planned = planned;
        DoseRegion region = planned.Doses;
        doses = planned.Arms.Count > 0 ? [.. planned.Arms.Select(arm => arm.Dose).OfType<double>().Distinct().Order()]
            : region.Levels is { } levels ? [.. levels.Order()]
            : double.IsFinite(region.Max) ? MathNet.Numerics.Generate.LinearSpaced(EvenDoses, region.Min, region.Max)
            : [region.Min, region.Max];
        IReadOnlyList<(string Name, Model Model)> listed = planned.CandidateCurves();
        candidates =
        [
            .. (listed.Count > 0 ? listed : [(planned.DefaultTruths[0], planned.Model)])
                .Where(one => EffectsOf(one.Model).Any(effect => effect != 0)),
        ];
    }

    /// <summary>The control's planned mean, probability or mean count.</summary>
    public double ControlMean => planned.Model.Expected(planned.Response, doses[0]);

    /// <summary>The flat curve, and each candidate that has an effect.</summary>
    public IReadOnlyList<TrueCurve> Planned =>
    [
        planned.CandidateCurves().Any(one => one.Name == Simulation.Flat)
            ? FlatAt(Control)
            : new TrueCurve(Simulation.Flat, Simulation.Flat, IsFlat: true),
        .. candidates.Select(one => new TrueCurve(one.Name, one.Name)),
    ];

    /// <summary>The means, on the link's scale, that any arm has under any candidate.</summary>
    public IEnumerable<double> PlannedMeans =>
        candidates.Select(one => one.Model).Append(planned.Model).SelectMany(curve => doses
            .Select(dose => curve.Mean(dose))
            .Concat(planned.Arms.Select(arm => curve.Mean(doses[0]) + (arm.Effect ?? 0))));

    private double Control => planned.Model.Mean(doses[0]);

    /// <summary>The planned curves with another control mean, and the same effects on the link's scale.</summary>
    /// <returns>Null if some candidate has no intercept to move.</returns>
    public IReadOnlyList<TrueCurve>? WithControlMean(double mean)
    {
        double shift = planned.Response.OnLinkScale(mean) - Control;
        JsonObject Moved(Model curve) => Stated(
            curve.Type,
            curve.Parameters.Select(one => (one.Key, one.Value + (Intercepts.Contains(one.Key) ? shift : 0))));
        return candidates.All(one => one.Model.Type != "formula" && one.Model.Parameters.ContainsKey("e0"))
            ? [FlatAt(Control + shift), .. candidates.Select(one => new TrueCurve(one.Name, Moved(one.Model)))]
            : null;
    }

    /// <summary>The usual shapes that no candidate resembles, each with the candidates' mean largest effect.</summary>
    public IEnumerable<TrueCurve> UnlikeTheCandidates()
    {
        (double low, double top) = (doses[0], doses[^1]);
        if (!double.IsFinite(top) || low < 0 || candidates.Length == 0)
        {
            return [];
        }

        // Each has e0 = 0, and the parameters that are named last multiply the whole curve.
        double peak = (low + top) / 2;
        (string Name, string Type, (string, double)[] Shape, (string, double)[] Multiples)[] usual =
        [
            ("plateau from the lowest dose", "emax", [("ed50", doses[1] / 10)], [("emax", 1)]),
            ("steep rise in mid-range", "sigmoid-emax", [("ed50", peak), ("hill", 8)], [("emax", 1)]),
            ("effect only at the top dose", "sigmoid-emax", [("ed50", top), ("hill", 8)], [("emax", 1)]),
            ("umbrella, with none at the top", "quadratic", [], [("b1", 2 * peak), ("b2", -1)]),
        ];
        double effect = MeanLargestEffect();
        return
            from shape in usual
            let unit = Model.Of(shape.Type, shape.Shape.Concat(shape.Multiples).Append(("e0", 0)).ToDictionary())
            let effects = EffectsOf(unit)
            where effects.Max() > 1e-9 * Math.Abs(unit.Mean(peak))
                && candidates.All(one => Math.Abs(Correlation.Pearson(effects, EffectsOf(one.Model))) < Alike)
            let scale = effect / effects.Max()
            let multiples = shape.Multiples.Select(one => (one.Item1, one.Item2 * scale))
            select new TrueCurve(
                shape.Name,
                Stated(shape.Type, [("e0", Control - (scale * unit.Mean(low))), .. multiples, .. shape.Shape]));
    }

    private static TrueCurve FlatAt(double level) =>
        new(Simulation.Flat, Stated("linear", [("e0", level), ("slope", 0)]), IsFlat: true);

    private static JsonObject Stated(string type, IEnumerable<(string Name, double Value)> parameters) => new(
        parameters.Select(one => KeyValuePair.Create(one.Name, (JsonNode?)one.Value))
            .Prepend(KeyValuePair.Create("type", (JsonNode?)type)));

    private double[] EffectsOf(Model curve) => [.. doses.Select(dose => curve.Mean(dose) - curve.Mean(doses[0]))];

    /// <summary>With its sign: that of the benefit, or else of the first candidate's largest effect.</summary>
    private double MeanLargestEffect()
    {
        double[][] effects = [.. candidates.Select(one => EffectsOf(one.Model))];
        int direction = planned.Benefit is { } benefit
            ? benefit == Benefit.Higher ? 1 : -1
            : Math.Sign(effects[0].MaxBy(Math.Abs));
        return direction * effects.Average(each => each.Max(effect => Math.Abs(effect)));
    }
}
