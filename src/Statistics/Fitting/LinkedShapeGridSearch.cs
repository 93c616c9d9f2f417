using System.Numerics;
using System.Runtime.InteropServices;
using static DoseGrain.Statistics.NativeMath;

namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="GeneralGridSearch"/> for a curve a + b f(x) under the logit or log link. Each node starts from the
/// weighted regression of the data on the shape f, and takes the same Newton steps on the same deviance, in the
/// processor's own vectors.
/// </summary>
/// <remarks>
/// Most nodes fit too poorly to need those steps. Under both links a loss's third derivative is at most its second, so
/// an arm with the information W at its data, and the residual r, adds at least 2 W r² / (2 + |r|) to the deviance.
/// A deviance under U therefore bounds every |r| by some R, and the regression's sum of squares Q by
/// U (1 + R / 2). A node whose Q is greater cannot beat a node with the deviance U, and keeps Q as its value.
/// </remarks>
/// <param name="shape">The parameter whose derivative is f.</param>
internal sealed class LinkedShapeGridSearch<TLoss>(FitSpace space, Nodes nodes, int shape) : GridSearch(space, nodes, 1)
    where TLoss : struct, IDoseLoss
{
    /// <summary>The curve is held within this, where the exponential and its products are finite.</summary>
    private const double Farthest = 300;

    private Dose[] doses = [];

    /// <summary>By vector of nodes: the regression from which Newton's steps start.</summary>
    private readonly Line[] lines = new Line[nodes.Vectors * LaneArray.Width / Vector<double>.Count];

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
        ReadOnlySpan<double> patients = sample.Points.Weights;
        LaneArray.Reserve(ref doses, patients.Length);
        Span<Dose> all = doses.AsSpan(0, patients.Length);
        ReadOnlySpan<int> offsets = Offsets;
        double overdispersion = sample.Family.Overdispersion;
        (double total, double level, double leastWeight) = (0, 0, double.PositiveInfinity);
        for (int i = 0; i < all.Length; i++)
        {
            ref Dose dose = ref all[i];
            dose.Curve = dose.Loss.Load(sample.Entries(i), overdispersion, out double information);
            dose.Patients = patients[i];
            dose.Weight = patients[i] * information;
            dose.Offset = (nuint)offsets[i] * LaneArray.Width;
            (total, level) = (total + dose.Weight, level + (dose.Weight * dose.Curve));
            leastWeight = double.MinNative(leastWeight, dose.Loss.StartsAtData ? dose.Weight : 0);
        }

        Span<Vector<double>> found = MemoryMarshal.Cast<Lanes, Vector<double>>(deviances);
        double mean = level / total;
        int best = Regress(all, mean, 1 / total, found);
        found[best] = Descend(all, best, Of(mean));
        Vector<double> limit = Of(NeedsEveryNode ? double.NaN : GreatestSquares(Least(found[best]), leastWeight));
        for (int v = 0; v < found.Length; v++)
        {
            if (v != best && !Vector.GreaterThanAll(found[v], limit))
            {
                found[v] = Descend(all, v, Of(mean));
            }
        }
    }

    /// <summary>U (1 + R / 2), where 2 W R² / (2 + R) = U at the least W.</summary>
    private static double GreatestSquares(double deviance, double leastWeight)
    {
        double ratio = deviance / (2 * leastWeight);
        return deviance * (1 + (0.25 * (ratio + Math.Sqrt(ratio * (ratio + 8)))));
    }

    /// <summary>The least element that is a number; infinite if there is none.</summary>
    private static double Least(Vector<double> values)
    {
        double least = double.PositiveInfinity;
        for (int i = 0; i < Vector<double>.Count; i++)
        {
            least = double.MinNumber(least, values[i]);
        }

        return least;
    }

    /// <summary>Regresses the data's own curve on every node's shape.</summary>
    /// <param name="mean">The weighted mean of the data's own curve.</param>
    /// <param name="found">Gets Q.</param>
    /// <returns>The vector of nodes that has the least Q.</returns>
    [MethodImpl(Kernel.Options)]
    private int Regress(ReadOnlySpan<Dose> all, double mean, double perWeight, Span<Vector<double>> found)
    {
        double flat = 0;
        foreach (ref readonly Dose dose in all)
        {
            flat += dose.Weight * (dose.Curve - mean) * (dose.Curve - mean);
        }

        ref double first = ref LaneMath.Scalars(Tables)[0];
        Span<Line> own = lines.AsSpan(0, found.Length);
        (Vector<double> least, Vector<double> places) = (Of(double.MaxValue), default);
        for (int v = 0; v < found.Length; v++)
        {
            ref double table = ref Unsafe.Add(ref first, v * Vector<double>.Count);
            Vector<double> origin = Vector.LoadUnsafe(ref table, all[0].Offset);
            (Vector<double> sum, Vector<double> squares, Vector<double> products) = (default, default, default);
            foreach (ref readonly Dose dose in all[1..])
            {
                Vector<double> f = Vector.LoadUnsafe(ref table, dose.Offset) - origin;
                Vector<double> weighted = Of(dose.Weight) * f;
                (sum, squares) = (sum + weighted, MultiplyAdd(weighted, f, squares));
                products = MultiplyAdd(weighted, Of(dose.Curve - mean), products);
            }

            Vector<double> centre = sum * Of(perWeight);
            Vector<double> spread = squares - (sum * centre);
            Vector<double> floor = MultiplyAdd(
                Of(ShapeGridSearch.FlatShape / perWeight) * origin, origin, Of(ShapeGridSearch.LeastVariation));
            Vector<double> isFlat = Vector.LessThanOrEqual<double>(spread, floor);
            Vector<double> slope = Vector.AndNot(products / spread, isFlat);
            (own[v].Centre, own[v].Slope, own[v].IsFlat) = (centre, slope, isFlat);
            Vector<double> left = found[v] = Of(flat) - (products * slope);
            Vector<double> isLess = Vector.LessThan<double>(left, least);
            least = Vector.ConditionalSelect(isLess, left, least);
            places = Vector.ConditionalSelect(isLess, Of(v), places);
        }

        return (int)places[Vector.IndexOf(least, Least(least))];
    }

    /// <returns>The least deviance of each node; NaN where its shape is no number.</returns>
    [MethodImpl(Kernel.Options)]
    private Vector<double> Descend(Span<Dose> all, int vector, Vector<double> level)
    {
        ref double table = ref LaneMath.Scalars(Tables)[vector * Vector<double>.Count];
        ref readonly Line line = ref lines[vector];
        Vector<double> slope = line.Slope;
        Vector<double> origin = Vector.LoadUnsafe(ref table, all[0].Offset);
        (Vector<double> least, Vector<double> undefined) = (Of(double.MaxValue), slope - slope);
        for (int round = 1; ; round++)
        {
            // Three short loops let the processor overlap the doses, which one long loop does not.
            foreach (ref Dose dose in all)
            {
                dose.Shape = Vector.LoadUnsafe(ref table, dose.Offset) - origin - line.Centre;
                dose.Fitted = Vector.ClampNative(MultiplyAdd(slope, dose.Shape, level), Of(-Farthest), Of(Farthest));
                dose.Growth = Exp(dose.Fitted);
            }

            Vector<double> half = default;
            foreach (ref Dose dose in all)
            {
                half = MultiplyAdd(Of(dose.Patients), dose.Loss.Half(dose.Fitted, dose.Growth), half);
            }

            (Vector<double> s0, Vector<double> s1) = (default, default);
            (Vector<double> w0, Vector<double> w1, Vector<double> w2) = (default, default, default);
            foreach (ref Dose dose in all)
            {
                Vector<double> s = Of(dose.Patients) * dose.Loss.Score(dose.Growth, out Vector<double> w);
                (Vector<double> f, w) = (dose.Shape, w * Of(dose.Patients));
                (s0, s1) = (s0 + s, MultiplyAdd(s, f, s1));
                (w0, w1, w2) = (w0 + w, MultiplyAdd(w, f, w1), MultiplyAdd(w * f, f, w2));
            }

            Vector<double> perWeight = Vector<double>.One / (w0 + Of(ShapeGridSearch.LeastVariation));
            (Vector<double> pivot, Vector<double> rest) = (w2 - (w1 * w1 * perWeight), s1 - (s0 * w1 * perWeight));
            Vector<double> step = Vector.AndNot(rest / pivot, line.IsFlat)
                & Vector.GreaterThan<double>(pivot, Of(NormalEquations.RankTolerance) * w2);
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

    private struct Dose
    {
        /// <summary>At the nodes in hand: f less its mean, the curve, and exp(curve).</summary>
        public Vector<double> Shape;
        public Vector<double> Fitted;
        public Vector<double> Growth;

        public TLoss Loss;
        public double Patients;

        /// <summary>The information of all its patients at the data.</summary>
        public double Weight;

        /// <summary>The curve's value at the data.</summary>
        public double Curve;

        /// <summary>Where its shapes start among the numbers of the tables.</summary>
        public nuint Offset;
    }

    /// <param name="Centre">The weighted mean of f, less f at the first dose.</param>
    private record struct Line(Vector<double> Centre, Vector<double> Slope, Vector<double> IsFlat);
}
