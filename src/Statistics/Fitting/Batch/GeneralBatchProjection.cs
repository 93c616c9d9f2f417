namespace DoseGrain.Statistics;

/// <summary>
/// For any family and any linear terms. A pass takes one Newton step in the linear parameters of every lane; those that
/// have not settled simply take another in the next.
/// </summary>
/// <param name="correlated">As for <see cref="BatchSample"/>.</param>
internal sealed class GeneralBatchProjection(FitSpace space, Family family, double tolerance, bool correlated = false)
    : BatchProjection(space, new BatchSample(family, correlated))
{
    /// <summary>More passes than this mean separated outcomes, or that rounding prevents convergence.</summary>
    private const int MostPasses = 10;

    private readonly FitSpace space = space;
    private readonly Family family = family;
    private readonly int[] linear = space.Linear;
    private readonly int[] columns = space.Columns;
    private readonly BatchQr qr = new(space.Columns.Length + 1);
    private readonly LaneArray change = new(space.Linear.Length);
    private readonly LaneArray slopes = new(space.Searched.Length);
    private readonly bool isQuadratic = family.IsQuadratic;
    private readonly double enough = VariableProjection.SettledShare(tolerance, family.IsQuadratic);
    private LaneArray rows;
    private LaneArray rough;
    private LaneArray weightedResiduals;
    private Lanes passes;
    private Lanes previous;

    [MethodImpl(Kernel.Options)]
    public override void Pass(Lanes entering, Lanes slack)
    {
        Span<Lanes> values = Values;
        Lanes approximated = isQuadratic || linear.Length == 0 ? Lanes.Zero : entering.Unless(LaneMask.Of(Resumed));
        Lanes deviance = Linearize(approximated);
        qr.Factor(rows.Vectors, Sample.Weights, Sample.Precision);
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

    /// <summary>Fills the rows with the derivatives and the working residuals.</summary>
    /// <param name="approximated">The lanes to linearise at their data.</param>
    /// <returns>The deviance at the present values.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Linearize(in Lanes approximated)
    {
        int stride = columns.Length + 1;
        int width = family.Responses * stride;
        LaneArray.Reserve(ref rows, Sample.Count * width);
        Span<Lanes> all = rows.Slice(0, Sample.Count * width);
        Predictor.Linearize(Sample.Rows.Doses, columns, all);
        bool approximates = approximated.Any;
        if (approximates)
        {
            LaneArray.Reserve(ref rough, all.Length);
            LaneMath.Copy(all, rough.Vectors);
            for (int i = 0; i < Sample.Count; i++)
            {
                family.Approximate(rough.Slice(i * width, width), stride, Sample.Observation(i));
            }
        }

        Lanes deviance = family.CompareAll(all, stride, Sample.Observations, Sample.Weights);
        for (int k = 0; approximates && k < all.Length; k++)
        {
            all[k] = approximated.Choose(rough[k], all[k]);
        }

        return correlated ? CorrelatedDeviance() : deviance;
    }

    /// <summary>rᵀH r for the residuals r in the rows' last column.</summary>
    private Lanes CorrelatedDeviance()
    {
        LaneArray.Reserve(ref weightedResiduals, Sample.Count);
        return LaneMath.SymmetricProduct(
            Sample.Precision, ref rows[columns.Length], columns.Length + 1, weightedResiduals.Slice(0, Sample.Count));
    }

    [MethodImpl(Kernel.Options)]
    private void Judge(Lanes deviance, Lanes explained, Lanes slack, Lanes entering, Lanes approximated)
    {
        Lanes first = Settled | entering;
        Lanes allowed = LaneMath.MultiplyAdd(Lanes.Of(enough), deviance + Sample.Baseline, slack.Unless(entering));
        Lanes improved = deviance < first.Choose(Lanes.Of(double.PositiveInfinity), previous);
        passes = Lanes.One + passes.Unless(first);
        previous = approximated.Choose(Lanes.Of(double.PositiveInfinity), deviance);
        Settled = (improved & (explained < allowed)).Unless(approximated);
        Lost = (~improved | (passes > MostPasses)).Unless(Settled);
        Deviance = deviance - explained;
    }
}
