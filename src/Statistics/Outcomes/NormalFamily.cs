namespace DoseGrain.Statistics;

/// <summary>Normal outcomes with covariance Σ = L Lᵀ. Rows are multiplied by L⁻¹.</summary>
internal sealed class NormalFamily(int responses) : Family(responses, responses)
{
    private readonly double[] root = new double[responses * responses];
    private readonly double[] inverseRoot = new double[responses * responses];
    private readonly double[] precision = new double[responses * responses];

    /// <summary>L⁻¹ for each lane, since the lanes may hold trials with different covariances.</summary>
    private readonly LaneArray whitening = new(responses * responses);

    public override bool IsQuadratic => true;

    public override bool ComparesLaneByLane => true;

    /// <summary>L, row by row; only its lower triangle counts.</summary>
    public ReadOnlySpan<double> Root => root;

    /// <summary>Whether there is one response of variance 1, as in a fit, so that rows need no change.</summary>
    public bool IsWhite { get; private set; }

    /// <summary>An entry of Σ⁻¹.</summary>
    public double Precision(int row, int column) => precision[(row * Responses) + column];

    /// <summary>Sets Σ to a multiple of a matrix.</summary>
    /// <returns>Whether Σ is positive definite.</returns>
    public bool SetCovariance(ReadOnlySpan<double> matrix, double scale = 1)
    {
        matrix[..root.Length].CopyTo(root);
        ScalarMath.Scale(root, scale);
        if (!Cholesky.Factor(root, Responses))
        {
            return false;
        }

        root.CopyTo(inverseRoot, 0);
        Cholesky.InvertProduct(inverseRoot, Responses, precision);
        IsWhite = inverseRoot is [1];
        for (int i = 0; i < inverseRoot.Length; i++)
        {
            whitening[i] = Lanes.Of(inverseRoot[i]);
        }

        return true;
    }

    /// <summary>A single response is always fitted with unit variance, so its lanes can share this family.</summary>
    public override Family ForLanes() => Responses == 1 ? this : new NormalFamily(Responses);

    public override void SetLaneNuisance(int lane, Family source) =>
        LaneMath.SetLane(whitening.Vectors, lane, ((NormalFamily)source).inverseRoot);

    public override Lanes Rounding(ReadOnlySpan<Lanes> observation)
    {
        Lanes size = Lanes.Zero;
        for (int r = 0; r < observation.Length; r++)
        {
            Lanes error = observation[r] * (1e-10 * inverseRoot[r * (Responses + 1)]);
            size += error * error;
        }

        return size;
    }

    public override void ScaleToInformation(Span<Lanes> rows, int stride)
    {
        if (!IsWhite)
        {
            Whiten(rows, stride, stride - 1);
        }
    }

    [MethodImpl(Kernel.Options)]
    public override Lanes Compare(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation)
    {
        if (IsWhite)
        {
            Lanes residual = rows[^1] = observation[0] - rows[^1];
            return residual * residual;
        }

        for (int r = 0; r < observation.Length; r++)
        {
            ref Lanes last = ref rows[((r + 1) * stride) - 1];
            last = observation[r] - last;
        }

        Whiten(rows, stride, stride);
        Lanes deviance = Lanes.Zero;
        for (int at = stride - 1; at < rows.Length; at += stride)
        {
            deviance = LaneMath.MultiplyAdd(rows[at], rows[at], deviance);
        }

        return deviance;
    }

    [MethodImpl(Kernel.Options)]
    private void Whiten(Span<Lanes> rows, int stride, int columns)
    {
        int size = Responses;
        for (int r = size - 1; r >= 0; r--)
        {
            Span<Lanes> row = rows.Slice(r * stride, columns);
            Lanes own = whitening[r * (size + 1)];
            for (int k = 0; k < row.Length; k++)
            {
                row[k] *= own;
            }

            for (int s = 0; s < r; s++)
            {
                Span<Lanes> earlier = rows.Slice(s * stride, columns);
                Lanes multiple = whitening[(r * size) + s];
                for (int k = 0; k < row.Length; k++)
                {
                    row[k] = LaneMath.MultiplyAdd(multiple, earlier[k], row[k]);
                }
            }
        }
    }
}
