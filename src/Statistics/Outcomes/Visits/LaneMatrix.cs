namespace DoseGrain.Statistics;

/// <summary>A small matrix in a reusable buffer. Each row fills whole vectors, and is padded with zeros.</summary>
internal sealed class LaneMatrix
{
    private LaneArray store = new(1);
    private int vectors;

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref store.Scalars[(row * vectors * LaneArray.Width) + column];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => LaneMath.Scalars(Vectors(row))[..Columns];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Vectors(int row) => store.Slice(row * vectors, vectors);

    /// <summary>Becomes a matrix of zeros.</summary>
    public void Reset(int rows, int columns)
    {
        (Rows, Columns, vectors) = (rows, columns, LaneArray.VectorsFor(columns));
        LaneArray.Reserve(ref store, rows * vectors);
        store.Slice(0, rows * vectors).Clear();
    }

    /// <summary>Adds a multiple of a matrix of the same shape.</summary>
    [MethodImpl(Kernel.Options)]
    public void Add(double scale, LaneMatrix other) =>
        LaneMath.AddTo(store.Slice(0, Rows * vectors), scale, other.store.Slice(0, Rows * vectors));

    [MethodImpl(Kernel.Options)]
    public void AddToRow(int row, double scale, ReadOnlySpan<Lanes> terms) =>
        LaneMath.AddTo(Vectors(row), scale, terms);

    /// <summary>Adds left rightᵀ to a block of their lengths.</summary>
    [MethodImpl(Kernel.Options)]
    public void AddOuter(ReadOnlySpan<double> left, ReadOnlySpan<Lanes> right, int firstRow = 0)
    {
        for (int i = 0; i < left.Length; i++)
        {
            LaneMath.AddTo(Vectors(firstRow + i)[..right.Length], left[i], right);
        }
    }

    /// <summary>Writes a combination of the leading rows. The result may be a later row.</summary>
    [MethodImpl(Kernel.Options)]
    public void Combine(ReadOnlySpan<double> weights, Span<Lanes> result)
    {
        ReadOnlySpan<Lanes> rows = store.Slice(0, weights.Length * vectors);
        for (int v = 0; v < result.Length; v++)
        {
            Lanes sum = Lanes.Zero;
            for (int k = 0, at = v, step = vectors; k < weights.Length; k++, at += step)
            {
                sum = LaneMath.MultiplyAdd(Lanes.Of(weights[k]), rows[at], sum);
            }

            result[v] = sum;
        }
    }

    public void SetProduct(LaneMatrix left, LaneMatrix right)
    {
        Reset(left.Rows, right.Columns);
        for (int i = 0; i < Rows; i++)
        {
            right.Combine(left.Row(i), Vectors(i));
        }
    }

    /// <summary>Becomes the symmetric matrix with this lower triangle.</summary>
    /// <param name="stride">The length of the rows in which the triangle is stored.</param>
    public void SetSymmetric(ReadOnlySpan<double> lower, int stride, int size)
    {
        Reset(size, size);
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                this[i, k] = this[k, i] = lower[(i * stride) + k];
            }
        }
    }

    /// <summary>Becomes L⁻¹, for a factor L of <see cref="Cholesky"/>, and then any further columns of zeros.</summary>
    public void SetInverseOfLower(ReadOnlySpan<double> lower, int size, int columns)
    {
        Reset(size, columns);
        for (int i = 0; i < size; i++)
        {
            Combine(lower.Slice(i * size, i), Vectors(i)[..LaneArray.VectorsFor(i)]);
            this[i, i] = -1;
            ScalarMath.Scale(Row(i)[..(i + 1)], -1 / lower[(i * size) + i]);
        }
    }

    public void SetTranspose(LaneMatrix other)
    {
        Reset(other.Columns, other.Rows);
        for (int i = 0; i < Rows; i++)
        {
            for (int k = 0; k < Columns; k++)
            {
                this[i, k] = other[k, i];
            }
        }
    }

    /// <summary>The sum of the entries' products with those of a matrix of the same shape.</summary>
    [MethodImpl(Kernel.Options)]
    public double Dot(LaneMatrix other) =>
        LaneMath.Dot(store.Slice(0, Rows * vectors), other.store.Slice(0, Rows * vectors));
}
