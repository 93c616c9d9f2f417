using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// For any family and any linear terms: the normal equations FᵀWF β = FᵀWz, lane by lane. They leave the deviance
/// zᵀWz − zᵀWF β. Unless that is exact, the weights W and working residuals z are renewed, as in iteratively
/// reweighted least squares (McCullagh and Nelder 1989, section 2.5).
/// </summary>
internal sealed class GeneralGridSearch(FitSpace space, Family family, Nodes nodes)
    : GridSearch(space, nodes, family.Responses * (space.Linear.Length + 1))
{
    /// <summary>Few reweightings suffice: the grid only ranks starts, and a node that needs more fits poorly.</summary>
    public const int Reweightings = 3;

    /// <summary>A predicted decrease below this share of the deviance is accepted without checking.</summary>
    public const double Tolerance = 0.05;

    private readonly int[] linear = space.Linear;
    private readonly int stride = space.Linear.Length + 1;
    private readonly NormalEquations normal = new(space.Linear.Length + 1);
    private readonly LaneArray coefficients = new(space.Linear.Length);
    private LaneArray rows;
    private LaneArray observations;
    private double[] rowWeights = [];

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        int width = family.ObservationWidth;
        LaneArray.Reserve(ref observations, sample.Points.Count * width);
        for (int i = 0; i < sample.Points.Count * width; i++)
        {
            observations[i] = Lanes.Of(sample.Entry(i / width, i % width));
        }

        int count = sample.Points.Count * family.Responses;
        LaneArray.Reserve(ref rows, count * stride);
        LaneArray.Reserve(ref rowWeights, count);
        for (int i = 0; i < count; i++)
        {
            rowWeights[i] = sample.Points.Weights[i / family.Responses];
        }

        for (int v = 0; v < deviances.Length; v++)
        {
            deviances[v] = Deviance(sample.Points.Weights, v);
        }
    }

    [MethodImpl(Kernel.Options)]
    private Lanes Deviance(ReadOnlySpan<double> weights, int vector)
    {
        if (linear.Length == 0)
        {
            return Accumulate(weights, vector, first: false);
        }

        coefficients.Slice(0, linear.Length).Clear();
        _ = Accumulate(weights, vector, first: true);
        Lanes remaining = normal.Eliminate();
        if (family.IsQuadratic)
        {
            return remaining;
        }

        Lanes least = Lanes.Of(double.MaxValue);
        for (int round = 0; round < Reweightings; round++)
        {
            normal.AddSolution(coefficients.Slice(0, linear.Length));
            Lanes deviance = Accumulate(weights, vector, first: false);
            least = LaneMath.AtMost(least, deviance);
            Lanes before = normal[linear.Length, linear.Length];
            Lanes predicted = before - normal.Eliminate();
            if (Vector512.LessThanAll(predicted, Tolerance * deviance))
            {
                return deviance - predicted;
            }
        }

        return least;
    }

    /// <summary>
    /// Fills the lower triangle of the normal equations, with the working residual as the last column.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private Lanes Accumulate(ReadOnlySpan<double> weights, int vector, bool first)
    {
        int length = family.Responses * stride;
        int width = family.ObservationWidth;
        ReadOnlySpan<Lanes> tables = Tables[(vector * length)..];
        Lanes deviance = Lanes.Zero;
        for (int i = 0; i < weights.Length; i++)
        {
            Span<Lanes> own = rows.Slice(i * length, length);
            LaneMath.Copy(tables.Slice(Offsets[i], length), own);
            if (first)
            {
                family.Approximate(own, stride, observations.Slice(i * width, width));
                continue;
            }

            for (int j = 0; j < linear.Length; j++)
            {
                own[^1] = LaneMath.MultiplyAdd(coefficients[j], own[j], own[^1]);
            }

            deviance += weights[i] * family.Compare(own, stride, observations.Slice(i * width, width));
        }

        for (int a = 0; a < stride && linear.Length > 0; a++)
        {
            for (int b = 0; b <= a; b += 2)
            {
                SumProducts(a, b, Math.Min(b + 1, a), rowWeights.AsSpan(0, weights.Length * family.Responses));
            }
        }

        return deviance;
    }

    /// <summary>Two entries of a row at a time, which keeps two chains of additions going.</summary>
    [MethodImpl(Kernel.Options)]
    private void SumProducts(int a, int b, int c, ReadOnlySpan<double> weights)
    {
        ref Lanes row = ref MemoryMarshal.GetReference(rows.Slice(0, weights.Length * stride));
        Lanes one = Lanes.Zero;
        Lanes other = Lanes.Zero;
        nint at = 0;
        foreach (double weight in weights)
        {
            Lanes weighted = Unsafe.Add(ref row, at + a) * weight;
            one = LaneMath.MultiplyAdd(weighted, Unsafe.Add(ref row, at + b), one);
            other = LaneMath.MultiplyAdd(weighted, Unsafe.Add(ref row, at + c), other);
            at += stride;
        }

        normal[a, b] = one;
        normal[a, c] = other;
    }
}
