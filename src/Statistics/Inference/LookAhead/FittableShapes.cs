using static DoseGrain.Statistics.ScalarMath;

namespace DoseGrain.Statistics;

/// <summary>
/// The shapes that the final analysis can fit on the dose levels, thinned to a few dozen. Any of its curves is nearly a
/// constant plus a multiple of one of them, so a fit and its choice by AIC come down to a scan of this table.
/// </summary>
internal sealed class FittableShapes
{
    /// <summary>A quadratic has two linear parameters beside its intercept. More would need too many shapes.</summary>
    private const int MostSlopes = 2;

    /// <summary>
    /// The least angle between two shapes of a curve, in radians. A trial with a contrast statistic of t tells shapes
    /// apart at about 1 / t, so this is finer than dose-finding trials see.
    /// </summary>
    private const double Spacing = 0.1;

    /// <summary>The most values of a curve's nonlinear parameters that are tried.</summary>
    private const int MostNodes = 1600;

    /// <summary>A residual shorter than this, relative to the vector's largest entry, is rounding error.</summary>
    private const double Vanishing = 1e-8;

    public FittableShapes(Scenario scenario)
    {
        (Candidate Curve, double[] Shape)[] all =
        [
            .. from curve in scenario.TestCandidates
               where curve.Weight > 0
               from shape in Thinned(ShapesOf(SpaceOf(scenario, curve), scenario.Doses.Levels!))
               select (curve, shape),
        ];
        Effects = [.. all.SelectMany(each => each.Shape.Select(value => value - each.Shape[0]))];
        Penalties = [.. all.Select(each => 2 * (each.Curve.Model.Free.Length - Math.Log(each.Curve.Weight)))];
        DosesNeeded = [.. all.Select(each => each.Curve.Model.DosesNeeded)];
        FewestDosesNeeded = DosesNeeded.Min();
    }

    public int Count => Penalties.Length;

    /// <summary>By shape and level, the difference from the lowest level.</summary>
    public double[] Effects { get; }

    /// <summary>Each shape's penalty in model selection: 2 p − 2 ln(prior weight).</summary>
    public double[] Penalties { get; }

    public int[] DosesNeeded { get; }

    public int FewestDosesNeeded { get; }

    /// <summary>Whether a curve's fit has a free intercept and a free scale, and few enough other slopes.</summary>
    public static bool Suits(Scenario scenario, Candidate curve)
    {
        FitSpace space = SpaceOf(scenario, curve);
        IReadOnlyList<double> levels = scenario.Doses.Levels!;
        var predictor = new Predictor(space.Model);
        double[][] columns = Columns(space, predictor, levels);
        double[] rest = [.. levels.Select(dose => predictor.Mean(Lanes.Of(dose), 0)[0])];
        int rank = Basis(columns).Count;
        return rank is > 1 and <= 1 + MostSlopes && Basis([.. columns, Ones(levels.Count), rest]).Count == rank;
    }

    private static FitSpace SpaceOf(Scenario scenario, Candidate curve) =>
        new(curve.Model, scenario.BoundsOf(curve), DoseScale.Of(scenario.Doses, scenario.Model));

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    /// <summary>The stated shape comes first, so that it is kept. All have mean 0 and length 1.</summary>
    private static IEnumerable<double[]> ShapesOf(FitSpace space, IReadOnlyList<double> levels)
    {
        double[] ones = Ones(levels.Count);
        var predictor = new Predictor(space.Model);
        IEnumerable<double[]> stated = Basis([ones, [.. levels.Select(dose => space.Model.Mean(dose, 0))]]).Skip(1);
        return (space.Holds(space.Model.Values) ? stated : []).Concat(Nodes(space.Axes).SelectMany(node =>
        {
            foreach ((int parameter, double value) in space.Searched.Zip(node))
            {
                predictor.Set(parameter, value);
            }

            return Directions([.. Basis([ones, .. Columns(space, predictor, levels)]).Skip(1)]);
        }));
    }

    private static IEnumerable<double[]> Nodes(Axis[] axes)
    {
        int points = Math.Max(2, (int)Math.Min(Math.Pow(MostNodes, 1.0 / axes.Length), Math.Sqrt(MostNodes)));
        return axes.Aggregate(
            (IEnumerable<double[]>)[[]],
            (nodes, axis) =>
                from node in nodes
                from step in Enumerable.Range(0, points)
                select (double[])[.. node, axis.Value(step / (points - 1.0))]);
    }

    /// <summary>The derivatives in the linear parameters, which are set to 0.</summary>
    private static double[][] Columns(FitSpace space, Predictor predictor, IReadOnlyList<double> levels)
    {
        Array.ForEach(space.Linear, parameter => predictor.Set(parameter, 0));
        return [.. space.Linear.Select(k => levels.Select(dose => predictor.DerivativeAt(dose, 0, k)[0]).ToArray())];
    }

    /// <summary>Gram and Schmidt's orthonormal basis. A vector that is not finite adds nothing to it.</summary>
    private static List<double[]> Basis(double[][] vectors)
    {
        List<double[]> basis = [];
        foreach (double[] vector in vectors)
        {
            double largest = vector.Max(Math.Abs);
            double[] rest = [.. vector.Select(value => value / largest)];
            foreach (double[] known in basis)
            {
                double along = Dot(rest, known);
                rest = [.. rest.Zip(known, (own, other) => own - (along * other))];
            }

            if (Math.Sqrt(Dot(rest, rest)) is > Vanishing and double length)
            {
                basis.Add([.. rest.Select(value => value / length)]);
            }
        }

        return basis;
    }

    /// <summary>Unit vectors in a span: the basis vector of a line, or a half circle in a plane.</summary>
    private static IEnumerable<double[]> Directions(double[][] basis)
    {
        const int steps = (int)(Math.PI / Spacing);
        return basis is not [var first, var second, ..]
            ? basis
            : Enumerable.Range(0, steps).Select(step => Math.SinCos(Math.PI * step / steps))
                .Select(turn => first.Zip(second, (a, b) => (turn.Cos * a) + (turn.Sin * b)).ToArray());
    }

    private static List<double[]> Thinned(IEnumerable<double[]> shapes)
    {
        double alike = Math.Cos(Spacing);
        List<double[]> kept = [];
        foreach (double[] shape in shapes)
        {
            if (kept.FindLastIndex(known => Math.Abs(Dot(known, shape)) > alike) < 0)
            {
                kept.Add(shape);
            }
        }

        return kept;
    }
}
