namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="MultivariateShapeGridSearch"/> for two responses, where the nodes pair each shape of the first response
/// with each of the second. With the shapes scaled to Aᵣᵣ = 1, a pair explains c₁² + (c₂ − ρ c₁)² / (1 − ρ²), and only
/// ρ = A₁₂ needs a sum of its own.
/// </summary>
internal sealed class PairGridSearch : GridSearch
{
    private readonly CentredResponses centred;
    private readonly int[] scales;

    /// <summary>The shapes of the first response, which make a row of the nodes, and of the second.</summary>
    private readonly int rowLength;
    private readonly int rows;

    /// <summary>The vectors that hold the first response's shapes. Those of the second follow them.</summary>
    private readonly int firstVectors;

    /// <summary>For each of all those vectors, the curves with one shape in each lane.</summary>
    private readonly Predictor[] curves;

    /// <summary>By vector: c, and by dose the scaled f less its mean, for the second response times n P₁₂.</summary>
    private LaneArray sums;

    /// <param name="scales">For each response, the parameter whose derivative is f.</param>
    /// <param name="rowLength">At least the width of a vector.</param>
    public PairGridSearch(FitSpace space, NormalFamily family, Nodes nodes, int[] scales, int rowLength)
        : base(space, nodes, scales.Length)
    {
        centred = new CentredResponses(family);
        this.scales = scales;
        this.rowLength = rowLength;
        rows = nodes.Lattice.Count / rowLength;
        firstVectors = LaneArray.VectorsFor(rowLength);
        int vectors = firstVectors + LaneArray.VectorsFor(rows);
        curves = [.. Enumerable.Range(0, vectors).Select(_ => space.WithoutLinearTerms())];
        LoadShapes();
    }

    public override void Forget()
    {
        base.Forget();
        LoadShapes();
    }

    protected override void Tabulate(double dose, Span<Lanes> table)
    {
        for (int v = 0; v < curves.Length; v++)
        {
            int response = v < firstVectors ? 0 : 1;
            table[v] = curves[v].DerivativeAt(dose, response, scales[response]);
        }
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        ReadOnlySpan<double> weights = sample.Points.Weights;
        int length = 1 + Math.Max(weights.Length, LaneMath.Group);
        centred.Take(sample);
        LaneArray.Reserve(ref sums, curves.Length * length);
        for (int v = 0; v < curves.Length; v++)
        {
            Span<Lanes> own = sums.Slice(v * length, length);
            Lanes squares = Center(v, weights, own);
            Scale(v < firstVectors ? 0 : 1, squares, weights, own);
        }

        Span<double> all = LaneMath.Scalars(deviances);
        for (int row = 0; row < rows; row++)
        {
            (int vector, int lane) = Math.DivRem(row, LaneArray.Width);
            ref double second = ref LaneMask.At(ref sums[(firstVectors + vector) * length], lane);
            SolveRow(ref second, length, all.Slice(row * rowLength, rowLength));
        }

        all[Nodes.Lattice.Count..].Fill(all[Nodes.Lattice.Count - 1]);
    }

    /// <summary>Where a vector starts in its row. The last one ends with the row, and so may overlap.</summary>
    private int StartOf(int vector) => Math.Min(vector * LaneArray.Width, rowLength - LaneArray.Width);

    private void LoadShapes()
    {
        for (int v = 0; v < firstVectors; v++)
        {
            Nodes.Load(curves[v], first: StartOf(v), step: 1);
        }

        for (int v = firstVectors; v < curves.Length; v++)
        {
            Nodes.Load(curves[v], first: (v - firstVectors) * LaneArray.Width * rowLength, step: rowLength);
        }
    }

    /// <summary>Centres f. Subtracting its first value first keeps the digits of a nearly flat shape.</summary>
    /// <returns>S(f, f).</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Center(int vector, ReadOnlySpan<double> weights, Span<Lanes> own)
    {
        ReadOnlySpan<int> starts = Offsets[..weights.Length];
        ReadOnlySpan<Lanes> tables = Tables[vector..];
        Span<Lanes> f = own.Slice(1, weights.Length);
        (Lanes origin, Lanes sum, Lanes squares) = (tables[starts[0]], Lanes.Zero, Lanes.Zero);
        for (int i = 0; i < f.Length; i++)
        {
            f[i] = tables[starts[i]] - origin;
            sum = LaneMath.MultiplyAdd(Lanes.Of(weights[i]), f[i], sum);
        }

        Lanes mean = sum * centred.Share;
        for (int i = 0; i < f.Length; i++)
        {
            f[i] -= mean;
            squares = LaneMath.MultiplyAdd(f[i] * weights[i], f[i], squares);
        }

        return squares;
    }

    /// <summary>Scales f to Aᵣᵣ = 1. A flat shape is scaled to 0, and so explains nothing.</summary>
    [MethodImpl(Kernel.Options)]
    private void Scale(int response, in Lanes squares, ReadOnlySpan<double> weights, Span<Lanes> own)
    {
        Lanes diagonal = squares * centred.Precision(response, response);
        Lanes scale = Vector512.Sqrt(NormalEquations.Inverse(diagonal, diagonal));
        ReadOnlySpan<double> scores = centred.Scores(response);
        Lanes products = Lanes.Zero;
        for (int i = 0; i < weights.Length; i++)
        {
            Lanes f = scale * own[1 + i];
            products = LaneMath.MultiplyAdd(Lanes.Of(scores[i]), f, products);
            own[1 + i] = response == 0 ? f : f * (weights[i] * centred.Precision(0, 1));
        }

        own[0] = products;
        LaneMath.Clear(own[(1 + weights.Length)..]);
    }

    /// <param name="second">The first of the sums of the row's second shape, which lie a vector apart.</param>
    /// <param name="length">The number of sums for each shape.</param>
    [MethodImpl(Kernel.Options)]
    private void SolveRow(ref double second, int length, Span<double> row)
    {
        ref double weighted = ref Unsafe.Add(ref second, LaneArray.Width);
        for (int v = 0; v < firstVectors; v++)
        {
            ref Lanes first = ref sums[v * length];
            Lanes rho = LaneMath.SumInGroups(ref weighted, LaneArray.Width, ref Unsafe.Add(ref first, 1), length - 1);
            Lanes left = second - (rho * first);
            Lanes inverse = NormalEquations.Inverse(1 - (rho * rho), Lanes.One);
            Lanes deviance = centred.Variation - (first * first) - (left * inverse * left);
            deviance.CopyTo(row[StartOf(v)..]);
        }
    }
}
