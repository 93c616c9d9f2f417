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
    public const double FlatShape = 1e-24;

    /// <summary>A shape whose Sff is below this has all but underflowed, and is flat too.</summary>
    public const double LeastVariation = 1e-280;

    /// <summary>The doses and patients that <see cref="inverses"/> are for, which the trials of a look share.</summary>
    private readonly DesignMeasure known = new();

    /// <summary>1 / Sff by node, or 0 where the shape is flat.</summary>
    private readonly LaneArray inverses = new(nodes.Vectors);
    private Group[] groups = [];

    /// <summary>
    /// By vector of nodes, from their <see cref="Curve.OnLogDose"/>: exp(slope × center) and the slope. It is empty
    /// until the first table needs it.
    /// </summary>
    private readonly List<(Lanes Odds, Lanes Slope)> sigmoids = new(nodes.Vectors);

    /// <summary>The greatest |slope × center| and |slope| among them.</summary>
    private (double Exponent, double Slope) greatest;

    public override bool IsExact => true;

    public override void Forget()
    {
        base.Forget();
        known.Clear();
        sigmoids.Clear();
        greatest = default;
    }

    protected override void Tabulate(double dose, Span<Lanes> table)
    {
        Curve curve = Predictor.Model.Components[0].Curve;
        for (int v = sigmoids.Count; v < table.Length && curve.OnLogDose(Predictor.ByLane) is not null; v++)
        {
            Nodes.Load(Predictor, v);
            (Lanes center, Lanes slope) = curve.OnLogDose(Predictor.ByLane)!.Value;
            sigmoids.Add((LaneMath.Exp(slope * center), slope));
            greatest.Exponent = Math.Max(greatest.Exponent, -LaneMath.Least(-Vector512.Abs(slope * center)));
            greatest.Slope = Math.Max(greatest.Slope, -LaneMath.Least(-Vector512.Abs(slope)));
        }

        double logDose = Math.Log(dose);
        if (sigmoids.Count > 0 && greatest.Exponent + (greatest.Slope * Math.Abs(logDose)) < LaneMath.LargestExponent)
        {
            TabulateSigmoids(logDose, table);
            return;
        }

        for (int v = 0; v < table.Length; v++)
        {
            Nodes.Load(Predictor, v);
            table[v] = Predictor.DerivativeAt(dose, 0, shape);
        }
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        double precision = family.Precision(0, 0);
        (double Level, double Scale) line = (precision * Center(sample, out double total), -precision);
        ReadOnlySpan<Group> others = groups.AsSpan(1, sample.Points.Count - 1);
        ReadOnlySpan<Lanes> origins = Tables.Slice(Offsets[0], deviances.Length);
        if (known.SameAs(sample.Points))
        {
            SumProducts(origins, others, line, deviances);
        }
        else
        {
            SumProductsAndSquares(origins, others, total, line, deviances);
            known.CopyFrom(sample.Points);
        }
    }

    /// <param name="line">The deviance of a flat line, and the factor of the sum of squares that f explains.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Deviance((double Level, double Scale) line, Lanes products, Lanes inverse) =>
        LaneMath.MultiplyAdd(products * inverse, products * Lanes.Of(line.Scale), Lanes.Of(line.Level));

    /// <summary>A row of nodes shares its slope, and so needs one exponential for the dose.</summary>
    [MethodImpl(Kernel.Options)]
    private void TabulateSigmoids(double logDose, Span<Lanes> table)
    {
        ReadOnlySpan<(Lanes Odds, Lanes Slope)> all = CollectionsMarshal.AsSpan(sigmoids);
        Lanes power = Lanes.Zero;
        for (int v = 0; v < table.Length; v++)
        {
            power = v > 0 && all[v].Slope == all[v - 1].Slope ? power : LaneMath.Exp(all[v].Slope * -logDose);
            table[v] = 1 / LaneMath.MultiplyAdd(all[v].Odds, power, Lanes.One);
        }
    }

    /// <summary>Subtracting f at the first dose keeps the digits of a nearly flat shape.</summary>
    [MethodImpl(Kernel.Options)]
    private void SumProducts(
        ReadOnlySpan<Lanes> origins,
        ReadOnlySpan<Group> others,
        (double Level, double Scale) line,
        Span<Lanes> deviances)
    {
        ReadOnlySpan<Lanes> scales = inverses.Slice(0, origins.Length);
        for (int v = 0; v < origins.Length; v++)
        {
            ref Lanes first = ref Unsafe.Add(ref MemoryMarshal.GetReference(origins), v);
            Lanes origin = first;
            Lanes products = Lanes.Zero;
            foreach (ref readonly Group group in others)
            {
                Lanes f = Unsafe.AddByteOffset(ref first, group.Distance) - origin;
                products = LaneMath.MultiplyAdd(Lanes.Of(group.Score), f, products);
            }

            deviances[v] = Deviance(line, products, scales[v]);
        }
    }

    /// <summary>
    /// Like <see cref="SumProducts"/>, bit for bit, and finds <see cref="inverses"/> in the same pass.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private void SumProductsAndSquares(
        ReadOnlySpan<Lanes> origins,
        ReadOnlySpan<Group> others,
        double total,
        (double Level, double Scale) line,
        Span<Lanes> deviances)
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
                products = LaneMath.MultiplyAdd(Lanes.Of(group.Score), f, products);
            }

            Lanes variation = squares - (sum * sum * share);
            Lanes floor = LaneMath.MultiplyAdd(origin * origin, Lanes.Of(FlatShape * total), Lanes.Of(LeastVariation));
            Lanes inverse = scales[v] = (variation > floor) & (1 / variation);
            deviances[v] = Deviance(line, products, inverse);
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
    /// <param name="Score">n (y − ȳ).</param>
    private readonly record struct Group(nint Distance, double Weight, double Score);
}
