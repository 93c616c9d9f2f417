namespace DoseGrain.Statistics;

/// <summary>For any family and any linear terms: the normal equations, lane by lane, reweighted if outcomes are binary.</summary>
internal sealed class GeneralScreen(FitSpace space, Family family, Nodes nodes)
    : Screen(space, nodes, family.Responses * (space.Linear.Length + 1))
{
    private const int Reweightings = 3;

    private readonly int[] linear = space.Linear;
    private readonly int stride = space.Linear.Length + 1;
    private readonly LaneArray rows = new(family.Responses * (space.Linear.Length + 1));
    private readonly LaneArray normal = new((space.Linear.Length + 1) * (space.Linear.Length + 1));
    private readonly LaneArray coefficients = new(space.Linear.Length);
    private LaneArray observations;

    protected override void Tabulate(in Lanes dose, Span<Lanes> terms) => Predictor.Linearize(dose, linear, terms);

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        int width = family.ObservationWidth;
        LaneArray.Reserve(ref observations, sample.Points.Count * width);
        for (int i = 0; i < sample.Points.Count * width; i++)
        {
            observations[i] = Lanes.Of(sample.Entry(i / width, i % width));
        }

        for (int v = 0; v < deviances.Length; v++)
        {
            deviances[v] = Deviance(sample.Points.Weights, v);
        }
    }

    private Lanes Deviance(ReadOnlySpan<double> weights, int vector)
    {
        if (linear.Length == 0)
        {
            return Accumulate(weights, vector, first: false);
        }

        coefficients.Slice(0, linear.Length).Clear();
        _ = Accumulate(weights, vector, first: true);
        Lanes remaining = Eliminate();
        if (family.IsQuadratic)
        {
            return remaining;
        }

        Lanes least = Lanes.Of(double.MaxValue);
        for (int round = 0; round < Reweightings; round++)
        {
            Step();
            Lanes deviance = Accumulate(weights, vector, first: false);
            least = LaneMath.IfAbove(least, deviance, deviance, least);
            Lanes before = normal[(stride * stride) - 1];
            Lanes promised = before - Eliminate();
            if (Vector512.LessThanAll(promised, 0.05 * deviance))
            {
                return deviance - promised;
            }
        }

        return least;
    }

    /// <summary>Fills the lower triangle of the normal equations, with the working residual as the last column.</summary>
    private Lanes Accumulate(ReadOnlySpan<double> weights, int vector, bool first)
    {
        Span<Lanes> own = rows.Slice(0, rows.Length);
        Span<Lanes> sums = normal.Slice(0, normal.Length);
        ReadOnlySpan<Lanes> tables = Tables[(vector * own.Length)..];
        int width = family.ObservationWidth;
        Lanes deviance = Lanes.Zero;
        sums.Clear();
        for (int i = 0; i < weights.Length; i++)
        {
            LaneMath.Copy(tables.Slice(Starts[i], own.Length), own);
            if (first)
            {
                family.Approximate(own, stride, observations.Slice(i * width, width));
            }
            else
            {
                for (int j = 0; j < linear.Length; j++)
                {
                    own[^1] = LaneMath.MultiplyAdd(coefficients[j], own[j], own[^1]);
                }

                deviance += weights[i] * family.Compare(own, stride, observations.Slice(i * width, width));
            }

            for (int at = 0; at < own.Length && linear.Length > 0; at += stride)
            {
                AddProducts(own.Slice(at, stride), weights[i], sums);
            }
        }

        return deviance;
    }

    private static void AddProducts(ReadOnlySpan<Lanes> row, double weight, Span<Lanes> sums)
    {
        for (int a = 0; a < row.Length; a++)
        {
            Lanes weighted = row[a] * weight;
            Span<Lanes> target = sums.Slice(a * row.Length, a + 1);
            for (int b = 0; b < target.Length; b++)
            {
                target[b] = LaneMath.MultiplyAdd(weighted, row[b], target[b]);
            }
        }
    }

    /// <summary>L D Lᵀ, with Lᵀ left above the diagonal. A dependent term drops out.</summary>
    /// <returns>The sum of squares that the terms leave.</returns>
    private Lanes Eliminate()
    {
        Span<Lanes> m = normal.Slice(0, normal.Length);
        for (int a = 0; a < stride; a++)
        {
            Lanes diagonal = m[a * (stride + 1)];
            Lanes rest = diagonal;
            for (int b = 0; b < a; b++)
            {
                Lanes entry = m[(a * stride) + b];
                for (int c = 0; c < b; c++)
                {
                    entry -= m[(a * stride) + c] * m[(c * stride) + b];
                }

                m[(a * stride) + b] = entry;
                m[(b * stride) + a] = entry * m[b * (stride + 1)];
                rest -= entry * m[(b * stride) + a];
            }

            if (a == stride - 1)
            {
                return rest;
            }

            m[a * (stride + 1)] = LaneMath.IfAbove(rest, 1e-280 + (1e-11 * diagonal), 1 / rest, Lanes.Zero);
        }

        return Lanes.Zero;
    }

    private void Step()
    {
        Span<Lanes> m = normal.Slice(0, normal.Length);
        int last = stride - 1;
        for (int a = last - 1; a >= 0; a--)
        {
            for (int b = a + 1; b < last; b++)
            {
                m[(a * stride) + last] -= m[(a * stride) + b] * m[(b * stride) + last];
            }

            coefficients[a] += m[(a * stride) + last];
        }
    }
}
