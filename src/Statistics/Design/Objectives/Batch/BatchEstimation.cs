namespace DoseGrain.Statistics;

/// <summary>
/// An <see cref="Estimation"/> with one trial in each lane. It forms M and factors it, which is quicker than working
/// on the rows but loses digits near singularity; so it reports the lanes in which M is ill conditioned.
/// </summary>
/// <param name="p">The number of parameters.</param>
/// <param name="stages">Null unless stages have intercepts of their own.</param>
internal sealed class BatchEstimation(
    Estimation estimation,
    DesignMeasure levels,
    int p,
    int responses,
    BatchStages? stages)
{
    /// <summary>
    /// The least determinant of M's correlation matrix. The smallest eigenvalue is at least 1/e of that, so ψ keeps
    /// some seven digits at worst, and a certificate needs five.
    /// </summary>
    private const double LeastDeterminant = 1e-8;

    private readonly Jacobian jacobian = estimation.Jacobian;
    private readonly BatchEstimand[] estimands =
        [.. estimation.Estimands.Select(each => new BatchEstimand(each, p, levels.Count * responses, responses))];

    private readonly BatchLdl ldl = new(p);

    /// <summary>One trial's rows at a vector of levels.</summary>
    private readonly LaneArray loaded = new(estimation.Jacobian.Width);

    /// <summary>The rows f by level and response, and the same as z = M^(−½) f.</summary>
    private readonly LaneArray rows = new(levels.Count * responses * p);
    private readonly LaneArray standardized = new(levels.Count * responses * p);
    private readonly LaneArray matrix = new(BatchLdl.Entries(p));
    private readonly LaneArray roots = new(p);

    /// <summary>With stages: the <see cref="Jacobian.RootInformation"/> by level, and room to fill a vector.</summary>
    private readonly LaneArray rootInformation = new(stages is null ? 0 : levels.Vectors * LaneArray.Width);

    /// <summary>This estimation's exponent in each lane's product; 0 where the lane does not use it.</summary>
    private Lanes share;

    public bool IsUsedIn(Lanes lanes) => (lanes & (share > 0)).Any;

    public void Load(int lane, double weight)
    {
        LaneMask.At(ref share, lane) = weight;
        for (int v = 0; v < levels.Vectors && weight > 0; v++)
        {
            jacobian.Evaluate(levels.DoseLanes[v], loaded.Vectors);
            Transpose(v * LaneArray.Width, lane);
            if (stages is not null)
            {
                loaded[0] = jacobian.RootInformation(levels.DoseLanes[v]);
                LaneMath.SetLane(
                    rootInformation.Vectors[(v * LaneArray.Width)..], lane, loaded.Scalars[..LaneArray.Width]);
            }
        }

        foreach (BatchEstimand estimand in estimands)
        {
            estimand.Load(lane);
        }
    }

    /// <returns>The lanes that use this estimation and whose M is ill conditioned.</returns>
    [MethodImpl(Kernel.Options)]
    public Lanes Evaluate(ReadOnlySpan<Lanes> weights)
    {
        Accumulate(weights);
        stages?.Centre(rows.Vectors, rootInformation.Slice(0, levels.Count), weights, matrix.Vectors);
        ldl.Factor(matrix.Vectors, []);
        Lanes regular = FindRoots();
        foreach (BatchEstimand estimand in estimands)
        {
            estimand.FindBasis(ldl, roots.Vectors);
        }

        return (share > 0).Unless(regular);
    }

    public void AddSensitivity(Span<Lanes> sensitivity)
    {
        ldl.Standardize(rows.Vectors, roots.Vectors, standardized.Vectors);
        foreach (BatchEstimand estimand in estimands)
        {
            estimand.AddSensitivity(share, standardized.Vectors, sensitivity);
        }
    }

    public void AddCurvature(Span<Lanes> curvature)
    {
        foreach (BatchEstimand estimand in estimands)
        {
            estimand.AddCurvature(share, standardized.Vectors, curvature);
        }
    }

    [MethodImpl(Kernel.Options)]
    public Lanes Value()
    {
        Lanes value = Lanes.Zero;
        foreach (BatchEstimand estimand in estimands)
        {
            value += estimand.Value(ldl);
        }

        return (share > 0) & (share * value);
    }

    [MethodImpl(Kernel.Options)]
    private void Transpose(int firstLevel, int lane)
    {
        int here = Math.Min(levels.Count - firstLevel, LaneArray.Width);
        ReadOnlySpan<double> source = loaded.Scalars;
        Span<double> target = rows.Scalars;
        int stride = responses * p * LaneArray.Width;
        for (int r = 0; r < responses; r++)
        {
            for (int k = 0; k < p; k++)
            {
                int at = (firstLevel * stride) + (((r * p) + k) * LaneArray.Width) + lane;
                foreach (double entry in source.Slice(((r * (p + 1)) + k) * LaneArray.Width, here))
                {
                    target[at] = entry;
                    at += stride;
                }
            }
        }
    }

    /// <summary>M = Σ w f fᵀ.</summary>
    [MethodImpl(Kernel.Options)]
    private void Accumulate(ReadOnlySpan<Lanes> weights)
    {
        ref Lanes first = ref rows.First;
        nint stride = p;
        nint perLevel = responses * stride;
        for (int a = 0, at = 0; a < p; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                Lanes sum = Lanes.Zero;
                for (nint offset = 0; offset < perLevel; offset += stride)
                {
                    nint row = offset;
                    foreach (ref readonly Lanes weight in weights[..levels.Count])
                    {
                        Lanes weighted = weight * Unsafe.Add(ref first, row + a);
                        sum = LaneMath.MultiplyAdd(weighted, Unsafe.Add(ref first, row + b), sum);
                        row += perLevel;
                    }
                }

                matrix[at++] = sum;
            }
        }
    }

    /// <returns>The lanes in which M is well conditioned.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes FindRoots()
    {
        Lanes inverseDeterminant = Lanes.One;
        Lanes noUnderflow = Lanes.AllBitsSet;
        for (int k = 0; k < p; k++)
        {
            Lanes diagonal = matrix[BatchLdl.Entries(k) + k];
            roots[k] = Vector512.Sqrt(ldl.Inverses[k]);
            inverseDeterminant *= diagonal * ldl.Inverses[k];
            noUnderflow &= diagonal > BatchLdl.LeastDiagonal;
        }

        return noUnderflow & (inverseDeterminant < 1 / LeastDeterminant);
    }
}
