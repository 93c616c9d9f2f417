namespace DoseGrain.Statistics;

/// <summary>
/// For any family and any linear terms. A pass takes one Newton step in the linear parameters of every lane; those that
/// have not settled simply take another in the next.
/// </summary>
/// <param name="correlated">As for <see cref="BatchSample"/>.</param>
internal sealed class GeneralBatchProjection(FitSpace space, Family family, double tolerance, bool correlated = false)
    : BatchProjection(
        space, new BatchSample(family, correlated), VariableProjection.SettledShare(tolerance, family.IsQuadratic))
{
    private readonly FitSpace space = space;
    private readonly Family family = family;
    private readonly int[] linear = space.Linear;
    private readonly int[] columns = space.Columns;
    private readonly BatchQr qr = new(space.Columns.Length + 1);
    private readonly LaneArray change = new(space.Linear.Length);
    private readonly LaneArray slopes = new(space.Searched.Length);
    private readonly bool isQuadratic = family.IsQuadratic;
    private LaneArray rows;

    /// <summary>By dose: the working residuals and weights, and the same at the data.</summary>
    private LaneArray working;

    [MethodImpl(Kernel.Options)]
    public override void Pass(Lanes entering, Lanes slack)
    {
        Span<Lanes> values = Values;
        int length = Sample.Weights.Length * (columns.Length + 1);
        LaneArray.Reserve(ref rows, length);
        LaneArray.Reserve(ref working, 4 * Sample.Count);
        Predictor.Linearize(Sample.Rows.Doses, columns, rows.Slice(0, length));
        Lanes approximated = isQuadratic || linear.Length == 0 ? Lanes.Zero : Fresh(entering);
        Lanes deviance = isQuadratic ? Compare() : Reweigh(approximated);
        qr.Factor(rows.Vectors, isQuadratic ? Sample.Weights : Working(1), Sample.Precision);
        Lanes explained = qr.Regress(change.Vectors);
        for (int j = 0; j < linear.Length; j++)
        {
            values[linear[j]] += change[j];
        }

        Judge(deviance, explained, isQuadratic ? slack : Lanes.Zero, entering, approximated);
    }

    [MethodImpl(Kernel.Options)]
    public override void Expand(Span<Lanes> gradient, Span<Lanes> curvature, Span<Lanes> drift)
    {
        int q = linear.Length;
        for (int a = 0, at = 0; a < gradient.Length; a++)
        {
            Lanes slope = slopes[a] = space.Axes[a].Slope(Values[space.Searched[a]]);
            gradient[a] = slope * Projected(a, gradient.Length);
            for (int b = 0; b <= a; b++)
            {
                curvature[at++] = slope * slopes[b] * Projected(b, a);
            }

            Span<Lanes> follow = drift.Slice(a * q, q);
            for (int j = 0; j < follow.Length; j++)
            {
                follow[j] = -slope * qr[j, q + a];
            }

            qr.BackSubstitute(follow);
        }
    }

    /// <summary>The product of two columns after the linear ones, first ≤ second, with those projected out.</summary>
    [MethodImpl(Kernel.Options)]
    private Lanes Projected(int first, int second)
    {
        int a = linear.Length + first;
        int b = linear.Length + second;
        Lanes sum = a == b ? qr.Norm(a) : qr.Norm(a) * qr[a, b];
        for (int m = linear.Length; m < a; m++)
        {
            sum = LaneMath.MultiplyAdd(qr.Norm(m) * qr[m, a], qr[m, b], sum);
        }

        return sum;
    }

    private Span<Lanes> Working(int column) => working.Slice(column * Sample.Count, Sample.Count);

    /// <summary>For least squares: puts the residuals in the rows' last column.</summary>
    /// <returns>The deviance at the present values.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Compare()
    {
        int stride = columns.Length + 1;
        int width = family.Responses * stride;
        Lanes deviance = Lanes.Zero;
        for (int i = 0; i < Sample.Count; i++)
        {
            Lanes unit = family.Compare(rows.Slice(i * width, width), stride, Sample.Observation(i));
            deviance = LaneMath.MultiplyAdd(Sample.Weights[i * family.Responses], unit, deviance);
        }

        return correlated
            ? LaneMath.SymmetricProduct(Sample.Precision, ref rows[columns.Length], stride, Working(0))
            : deviance;
    }

    /// <summary>Under a link: puts the working residuals in the rows' last column, and finds their weights.</summary>
    /// <param name="approximated">The lanes to linearise at their data.</param>
    /// <returns>The deviance at the present values.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Reweigh(in Lanes approximated)
    {
        int stride = columns.Length + 1;
        Span<Lanes> residuals = Working(0);
        Span<Lanes> weights = Working(1);
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] = rows[(i * stride) + columns.Length];
        }

        Lanes deviance = family.Reweigh(Sample.Observations, Sample.Weights, residuals, weights);
        if (approximated.Any)
        {
            family.WeighAtData(Sample.Observations, Sample.Weights, Working(2), Working(3));
        }

        for (int i = 0; i < residuals.Length; i++)
        {
            ref Lanes last = ref rows[(i * stride) + columns.Length];
            last = approximated.Choose(Working(2)[i] - last, residuals[i]);
            weights[i] = approximated.Choose(Working(3)[i], weights[i]);
        }

        return deviance;
    }
}
