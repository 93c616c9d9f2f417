using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// For one normal response around a + b f(x): the profile is that of a straight line, Syy − Sfy² / Sff, with
/// Suv = Σ n (u − ū)(v − v̄) over the doses.
/// </summary>
/// <param name="shape">The parameter whose derivative is f.</param>
internal sealed class ShapeGridSearch(FitSpace space, NormalFamily family, Nodes nodes, int shape)
    : GridSearch(space, nodes, 1)
{
    /// <summary>A shape whose Sff is below this share of Σ n f² varies only by rounding, so it is flat.</summary>
    private const double LevelShape = 1e-24;

    /// <summary>The same for a shape that has all but underflowed.</summary>
    private const double LeastVariation = 1e-280;

    /// <summary>The doses and patients that <see cref="inverses"/> are for, which the trials of a look share.</summary>
    private readonly DesignMeasure known = new();

    /// <summary>1 / Sff by node, or 0 where the shape is flat.</summary>
    private readonly LaneArray inverses = new(nodes.Vectors);
    private Group[] groups = [];

    public override bool IsExact => true;

    public override void Forget()
    {
        base.Forget();
        known.Clear();
    }

    protected override void Tabulate(in Lanes dose, Span<Lanes> terms)
    {
        _ = Predictor.Mean(dose, 0);
        terms[0] = Predictor.Derivative(shape);
    }

    [MethodImpl(Kernel.Options)]
    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        double unexplained = Center(sample, out double total);
        ReadOnlySpan<Group> others = groups.AsSpan(1, sample.Points.Count - 1);
        ReadOnlySpan<Lanes> origins = Tables.Slice(Offsets[0], deviances.Length);
        if (known.SameAs(sample.Points))
        {
            SumProducts(origins, others, deviances);
        }
        else
        {
            SumProductsAndSquares(origins, others, total, deviances);
            known.CopyFrom(sample.Points);
        }

        Lanes precision = Lanes.Of(family.Precision(0, 0));
        ReadOnlySpan<Lanes> scales = inverses.Slice(0, deviances.Length);
        for (int v = 0; v < deviances.Length; v++)
        {
            deviances[v] = (unexplained - (deviances[v] * deviances[v] * scales[v])) * precision;
        }
    }

    /// <summary>Sfy. Measuring f from its value at the first dose keeps the digits of a nearly level shape.</summary>
    [MethodImpl(Kernel.Options)]
    private static void SumProducts(ReadOnlySpan<Lanes> origins, ReadOnlySpan<Group> others, Span<Lanes> sums)
    {
        for (int v = 0; v < origins.Length; v++)
        {
            ref Lanes first = ref Unsafe.Add(ref MemoryMarshal.GetReference(origins), v);
            Lanes origin = first;
            Lanes products = Lanes.Zero;
            foreach (ref readonly Group group in others)
            {
                Lanes f = Unsafe.AddByteOffset(ref first, group.Distance) - origin;
                products = LaneMath.MultiplyAdd(Lanes.Of(group.Pull), f, products);
            }

            sums[v] = products;
        }
    }

    /// <summary>The same Sfy, bit for bit, and <see cref="inverses"/> in the same pass over the tables.</summary>
    [MethodImpl(Kernel.Options)]
    private void SumProductsAndSquares(
        ReadOnlySpan<Lanes> origins,
        ReadOnlySpan<Group> others,
        double total,
        Span<Lanes> sums)
    {
        Span<Lanes> scales = inverses.Slice(0, origins.Length);
        double share = 1 / total;
        for (int v = 0; v < origins.Length; v++)
        {
            ref Lanes first = ref Unsafe.Add(ref MemoryMarshal.GetReference(origins), v);
            Lanes origin = first;
            Lanes sum = Lanes.Zero;
            Lanes squares = Lanes.Zero;
            Lanes products = Lanes.Zero;
            foreach (ref readonly Group group in others)
            {
                Lanes f = Unsafe.AddByteOffset(ref first, group.Distance) - origin;
                Lanes weighted = f * group.Weight;
                sum += weighted;
                squares = LaneMath.MultiplyAdd(weighted, f, squares);
                products = LaneMath.MultiplyAdd(Lanes.Of(group.Pull), f, products);
            }

            Lanes variation = squares - (sum * sum * share);
            Lanes floor = LaneMath.MultiplyAdd(origin * origin, Lanes.Of(LevelShape * total), Lanes.Of(LeastVariation));
            scales[v] = (variation > floor) & (1 / variation);
            sums[v] = products;
        }
    }

    /// <returns>Syy.</returns>
    private double Center(Sample sample, out double total)
    {
        ReadOnlySpan<double> weights = sample.Points.Weights;
        ReadOnlySpan<double> means = sample.SingleMeans;
        ReadOnlySpan<int> offsets = Offsets;
        LaneArray.Reserve(ref groups, weights.Length);
        double sum = 0;
        double patients = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * means[i];
            patients += weights[i];
        }

        double mean = sum / patients;
        double squares = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double centered = means[i] - mean;
            nint distance = (nint)(offsets[i] - offsets[0]) * Unsafe.SizeOf<Lanes>();
            groups[i] = new Group(distance, weights[i], weights[i] * centered);
            squares += weights[i] * centered * centered;
        }

        total = patients;
        return squares;
    }

    /// <param name="Distance">The bytes from the first dose's table to this one's.</param>
    /// <param name="Pull">n (y − ȳ).</param>
    private readonly record struct Group(nint Distance, double Weight, double Pull);
}
