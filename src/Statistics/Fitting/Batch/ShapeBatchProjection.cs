using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// For a curve a + b f(x). In least squares, one pass regresses the means, and each derivative f′ of the shape, on f.
/// With their residuals r and e, the deviance is Σ n r², the gradient b Σ n e r and the curvature b² Σ n e eᵀ. Under a
/// link, the working residuals and weights stand for the means and n, and a pass takes one Newton step in a and b.
/// </summary>
internal sealed class ShapeBatchProjection(FitSpace space, Family family, ScaledShape shape, double tolerance)
    : BatchProjection(space, new BatchSample(family), VariableProjection.SettledShare(tolerance, isQuadratic: false))
{
    private readonly Family family = family;
    private readonly bool isQuadratic = family.IsQuadratic;
    private readonly Curve curve = space.Model.Components[0].Curve;
    private readonly int[] searched = space.Searched;
    private readonly Axis[] axes = space.Axes;
    private readonly int parameters = space.Model.Values.Length;
    private readonly int interceptPlace = Array.IndexOf(space.Linear, shape.Intercept);

    /// <summary>For each searched parameter, b times the derivative of its value in its position.</summary>
    private readonly LaneArray factors = new(space.Searched.Length);

    /// <summary>The curve's gradient at a = 0 and b = 1, dose by dose.</summary>
    private LaneArray gradients;

    /// <summary>By dose: f less its mean, n times that, r, and each e.</summary>
    private LaneArray columns;

    /// <summary>Under a link: the working weights by dose.</summary>
    private LaneArray working;
    private Lanes patients;
    private Lanes share;
    private Lanes meanShape;

    /// <summary>1 / Σ n (f − f̄)², or 0 where the shape is flat.</summary>
    private Lanes inverse;

    /// <summary>b.</summary>
    private Lanes scale;

    private ref Lanes Residuals => ref columns[2 * Sample.Count];

    private ReadOnlySpan<Lanes> Weights => isQuadratic ? Sample.Weights : working.Slice(0, Sample.Count);

    [MethodImpl(Kernel.Options)]
    public override void Pass(Lanes entering, Lanes slack)
    {
        Span<Lanes> values = Values;
        Lanes level = values[shape.Intercept];
        scale = shape.IsEndLevel ? values[shape.Scale] - level : values[shape.Scale];
        values[shape.Intercept] = Lanes.Zero;
        values[shape.Scale] = Lanes.One;
        LaneArray.Reserve(ref gradients, Sample.Count * parameters);
        LaneArray.Reserve(ref columns, Sample.Count * (3 + searched.Length));
        curve.Differentiate(Sample.Rows, values, gradients.Vectors);
        values[shape.Intercept] = level = isQuadratic ? Solve() : Step(level, entering);
        values[shape.Scale] = shape.IsEndLevel ? level + scale : scale;
    }

    [MethodImpl(Kernel.Options)]
    public override void Expand(Span<Lanes> gradient, Span<Lanes> curvature, Span<Lanes> drift)
    {
        ReadOnlySpan<Lanes> weights = Weights;
        for (int a = 0, at = 0; a < gradient.Length; a++)
        {
            ref Lanes own = ref columns[(3 + a) * weights.Length];
            Regress(weights, ref gradients[searched[a]], parameters, ref own, out Line line);
            Follow(a, line, drift.Slice(2 * a, 2));
            Lanes factor = factors[a];
            gradient[a] = factor * Products(weights, ref own, ref Residuals);
            for (int b = 0; b < a; b++)
            {
                ref Lanes other = ref columns[(3 + b) * weights.Length];
                curvature[at++] = factor * factors[b] * Products(weights, ref own, ref other);
            }

            curvature[at++] = factor * factor * line.Unexplained;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Products(ReadOnlySpan<Lanes> weights, ref Lanes one, ref Lanes other)
    {
        Lanes sum = Lanes.Zero;
        foreach (ref readonly Lanes weight in weights)
        {
            sum = LaneMath.MultiplyAdd(weight * one, other, sum);
            one = ref Unsafe.Add(ref one, 1);
            other = ref Unsafe.Add(ref other, 1);
        }

        return sum;
    }

    /// <summary>As in <see cref="WeightedQr"/>, a column that is left with only rounding counts as dependent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes IsIndependent(Lanes left, Lanes explained) =>
        (left > WeightedQr.LeastNorm + (WeightedQr.RankTolerance * explained))
        & (left < 1 / WeightedQr.LeastNorm);

    /// <summary>Finds b by least squares.</summary>
    /// <returns>a.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Solve()
    {
        ReadOnlySpan<Lanes> weights = Sample.Weights;
        Center(weights);
        Regress(weights, ref MemoryMarshal.GetReference(Sample.SingleMeans), 1, ref Residuals, out Line line);
        scale = line.Slope;
        Deviance = line.Unexplained;
        Settled = line.Unexplained < double.PositiveInfinity;
        Lost = ~Settled;
        return line.Intercept;
    }

    /// <summary>Takes a Newton step in a and b. A fresh lane first regresses its data on the link's scale.</summary>
    /// <returns>The new a.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Step(Lanes level, in Lanes entering)
    {
        LaneArray.Reserve(ref working, Sample.Count);
        Span<Lanes> weights = working.Slice(0, Sample.Count);
        Span<Lanes> residuals = columns.Slice(2 * weights.Length, weights.Length);
        Lanes fresh = Fresh(entering);
        if (fresh.Any)
        {
            family.WeighAtData(Sample.Observations, Sample.Weights, residuals, weights);
            Center(weights);
            Regress(weights, ref Residuals, 1, ref Residuals, out Line start);
            level = fresh.Choose(start.Intercept, level);
            scale = fresh.Choose(start.Slope, scale);
        }

        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] = LaneMath.MultiplyAdd(scale, gradients[(i * parameters) + shape.Scale], level);
        }

        Lanes deviance = family.Reweigh(Sample.Observations, Sample.Weights, residuals, weights);
        Center(weights);
        Regress(weights, ref Residuals, 1, ref Residuals, out Line step);
        Judge(deviance, step.Explained, slack: Lanes.Zero, entering, approximated: Lanes.Zero);
        scale += step.Slope;
        return level + step.Intercept;
    }

    /// <summary>Finds a parameter's factor, and how a and b follow it.</summary>
    [MethodImpl(Kernel.Options)]
    private void Follow(int axis, in Line line, Span<Lanes> drift)
    {
        Lanes factor = scale * axes[axis].Slope(Values[searched[axis]]);
        factors[axis] = factor & IsIndependent(line.Unexplained, line.Explained);
        drift[interceptPlace] = -factor * line.Intercept;
        drift[1 - interceptPlace] = -factor * (shape.IsEndLevel ? line.Intercept + line.Slope : line.Slope);
    }

    /// <summary>Centres f. Subtracting its first value first keeps the digits of a nearly flat shape.</summary>
    [MethodImpl(Kernel.Options)]
    private void Center(ReadOnlySpan<Lanes> weights)
    {
        ref Lanes f = ref gradients[shape.Scale];
        ref Lanes centred = ref columns.First;
        (Lanes origin, Lanes total, Lanes sum, nint stride) = (f, Lanes.Zero, Lanes.Zero, parameters);
        foreach (ref readonly Lanes weight in weights)
        {
            total += weight;
            Lanes own = centred = f - origin;
            sum = LaneMath.MultiplyAdd(weight, own, sum);
            f = ref Unsafe.Add(ref f, stride);
            centred = ref Unsafe.Add(ref centred, 1);
        }

        patients = total;
        share = 1 / total;
        Lanes mean = sum * share;
        meanShape = origin + mean;
        Lanes squares = Lanes.Zero;
        centred = ref columns.First;
        foreach (ref readonly Lanes weight in weights)
        {
            Lanes own = centred -= mean;
            Lanes weighted = Unsafe.Add(ref centred, weights.Length) = weight * own;
            squares = LaneMath.MultiplyAdd(weighted, own, squares);
            centred = ref Unsafe.Add(ref centred, 1);
        }

        inverse = IsIndependent(squares, total * meanShape * meanShape) & (1 / squares);
    }

    /// <param name="values">By dose, so many vectors apart.</param>
    [MethodImpl(Kernel.Options)]
    private void Regress(ReadOnlySpan<Lanes> weights, ref Lanes values, nint stride, ref Lanes residuals, out Line line)
    {
        ref Lanes weighted = ref columns[weights.Length];
        (Lanes origin, Lanes sum, Lanes products) = (values, Lanes.Zero, Lanes.Zero);
        ref Lanes residual = ref residuals;
        foreach (ref readonly Lanes weight in weights)
        {
            Lanes own = residual = values - origin;
            sum = LaneMath.MultiplyAdd(weight, own, sum);
            products = LaneMath.MultiplyAdd(weighted, own, products);
            values = ref Unsafe.Add(ref values, stride);
            weighted = ref Unsafe.Add(ref weighted, 1);
            residual = ref Unsafe.Add(ref residual, 1);
        }

        Lanes mean = sum * share;
        Lanes slope = line.Slope = products * inverse;
        origin += mean;
        line.Intercept = origin - (slope * meanShape);
        line.Explained = LaneMath.MultiplyAdd(slope, products, patients * origin * origin);
        line.Unexplained = Subtract(weights, mean, -slope, ref residuals);
    }

    /// <returns>Σ n r².</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Subtract(ReadOnlySpan<Lanes> weights, Lanes mean, Lanes minusSlope, ref Lanes residual)
    {
        ref Lanes centred = ref columns.First;
        Lanes squares = Lanes.Zero;
        foreach (ref readonly Lanes weight in weights)
        {
            Lanes own = residual = LaneMath.MultiplyAdd(minusSlope, centred, residual - mean);
            squares = LaneMath.MultiplyAdd(weight * own, own, squares);
            centred = ref Unsafe.Add(ref centred, 1);
            residual = ref Unsafe.Add(ref residual, 1);
        }

        return squares;
    }

    /// <summary>A regression on the shape, and its two parts of the sum of squares.</summary>
    private struct Line
    {
        public Lanes Intercept;
        public Lanes Slope;
        public Lanes Explained;
        public Lanes Unexplained;
    }
}
