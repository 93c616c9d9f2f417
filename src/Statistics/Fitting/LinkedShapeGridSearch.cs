using System.Numerics;
using static DoseGrain.Statistics.NativeMath;

namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="GeneralGridSearch"/> for a curve a + b f(x) under the logit or log link. Each node starts from the
/// weighted regression of the data on the shape f, and takes the same Newton steps on the same deviance, but within one
/// loop.
/// </summary>
/// <param name="shape">The parameter whose derivative is f.</param>
internal sealed class LinkedShapeGridSearch<TLoss>(FitSpace space, Nodes nodes, int shape) : GridSearch(space, nodes, 1)
    where TLoss : struct, IDoseLoss<TLoss>
{
    /// <summary>The curve is held within this, where the exponential and its products are finite.</summary>
    private const double Farthest = 300;

    private Dose[] doses = [];

    /// <summary>By dose, for the nodes at hand: f less its weighted mean.</summary>
    private Vector<double>[] centred = [];

    protected override void Tabulate(double dose, Span<Lanes> table)
    {
        for (int v = 0; v < table.Length; v++)
        {
            Nodes.Load(Predictor, v);
            table[v] = Predictor.DerivativeAt(dose, 0, shape);
        }
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        int count = sample.Points.Count;
        LaneArray.Reserve(ref doses, count);
        LaneArray.Reserve(ref centred, count);
        (double total, double level) = (0, 0);
        for (int i = 0; i < count; i++)
        {
            var loss = TLoss.At(sample, i);
            (double curve, double information) = loss.Start;
            double patients = sample.Points.Weights[i];
            doses[i] = new Dose(loss, patients, patients * information, curve, Offsets[i] * LaneArray.Width);
            (total, level) = (total + doses[i].Weight, level + (doses[i].Weight * curve));
        }

        Span<double> found = LaneMath.Scalars(deviances);
        for (int node = 0; node < found.Length; node += Vector<double>.Count)
        {
            Vector<double> slope = Regress(doses.AsSpan(0, count), LaneMath.Scalars(Tables)[node..], 1 / total);
            Descend(doses.AsSpan(0, count), Of(level / total), slope).CopyTo(found[node..]);
        }
    }

    /// <summary>Centres the shape, and scales it to a weighted sum of squares of 1, or to 0 where it is flat.</summary>
    /// <returns>The slope of the data's own curve on the shape.</returns>
    [MethodImpl(Kernel.Options)]
    private Vector<double> Regress(ReadOnlySpan<Dose> all, ReadOnlySpan<double> table, double perWeight)
    {
        Span<Vector<double>> f = centred.AsSpan(0, all.Length);
        var origin = new Vector<double>(table[all[0].Offset..]);
        (Vector<double> mean, Vector<double> squares, Vector<double> products) = (default, default, default);
        for (int i = 0; i < all.Length; i++)
        {
            f[i] = new Vector<double>(table[all[i].Offset..]) - origin;
            mean = MultiplyAdd(Of(all[i].Weight * perWeight), f[i], mean);
        }

        for (int i = 0; i < all.Length; i++)
        {
            Vector<double> weighted = Of(all[i].Weight) * (f[i] -= mean);
            (squares, products) =
                (MultiplyAdd(weighted, f[i], squares), MultiplyAdd(weighted, Of(all[i].Curve), products));
        }

        Vector<double> floor =
            MultiplyAdd(Of(ShapeGridSearch.FlatShape / perWeight) * origin, origin, Of(ShapeGridSearch.LeastVariation));
        Vector<double> scale = Vector.AndNot(
            Vector<double>.One / Vector.SquareRoot(squares), Vector.LessThanOrEqual<double>(squares, floor));
        foreach (ref Vector<double> value in f)
        {
            value *= scale;
        }

        return products * scale;
    }

    /// <returns>The least deviance of each node; NaN where its shape is no number.</returns>
    [MethodImpl(Kernel.Options)]
    private Vector<double> Descend(ReadOnlySpan<Dose> all, Vector<double> level, Vector<double> slope)
    {
        ReadOnlySpan<Vector<double>> f = centred.AsSpan(0, all.Length);
        (Vector<double> least, Vector<double> undefined) = (Of(double.MaxValue), slope - slope);
        for (int round = 1; ; round++)
        {
            (Vector<double> half, Vector<double> s0, Vector<double> s1) = (default, default, default);
            (Vector<double> w0, Vector<double> w1, Vector<double> w2) = (default, default, default);
            for (int i = 0; i < all.Length; i++)
            {
                Vector<double> curve = Vector.ClampNative(MultiplyAdd(slope, f[i], level), Of(-Farthest), Of(Farthest));
                Vector<double> patients = Of(all[i].Patients);
                half = MultiplyAdd(patients, all[i].Loss.Half(curve, out Vector<double> s, out Vector<double> w), half);
                (s, w) = (s * patients, w * patients);
                (s0, s1) = (s0 + s, MultiplyAdd(s, f[i], s1));
                (w0, w1, w2) = (w0 + w, MultiplyAdd(w, f[i], w1), MultiplyAdd(w * f[i], f[i], w2));
            }

            Vector<double> perWeight = Vector<double>.One / (w0 + Of(ShapeGridSearch.LeastVariation));
            (Vector<double> pivot, Vector<double> rest) = (w2 - (w1 * w1 * perWeight), s1 - (s0 * w1 * perWeight));
            Vector<double> step =
                (rest / pivot) & Vector.GreaterThan<double>(pivot, Of(NormalEquations.RankTolerance) * w2);
            (Vector<double> deviance, Vector<double> predicted) = (half + half, (s0 * s0 * perWeight) + (rest * step));
            Vector<double> settled = Vector.LessThan<double>(predicted, Of(GeneralGridSearch.Tolerance) * deviance);
            least = Vector.MinNative(least, deviance);
            if (Vector.AllWhereAllBitsSet(settled) || round == GeneralGridSearch.Reweightings)
            {
                return Vector.MinNative(least, deviance - (predicted & settled)) + undefined;
            }

            (level, slope) = (level + ((s0 - (step * w1)) * perWeight), slope + step);
        }
    }

    /// <param name="Weight">The information of all its patients at the data.</param>
    /// <param name="Curve">The curve's value at the data.</param>
    /// <param name="Offset">Where its shapes start among the numbers of the tables.</param>
    private readonly record struct Dose(TLoss Loss, double Patients, double Weight, double Curve, int Offset);
}
