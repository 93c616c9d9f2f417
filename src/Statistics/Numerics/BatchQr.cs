using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="WeightedQr"/> with one matrix in each lane, whose last column is regressed on the others. A row without
/// weight adds exact zeros, so matrices of different heights can share the lanes.
/// </summary>
/// <param name="regresses">If false, the last column is ignored.</param>
internal sealed class BatchQr(int size, bool regresses = true)
{
    private readonly LaneArray coefficients = new(size * size);
    private readonly LaneArray norms = new(size);
    private readonly LaneArray inverses = new(size);
    private readonly LaneArray explained = new(size);
    private LaneArray weighted;

    /// <summary>U above the diagonal. It is 0 in the row of a dependent column.</summary>
    public ref readonly Lanes this[int row, int column] => ref coefficients[(row * size) + column];

    /// <summary>The diagonal of D, with 0 for a dependent column.</summary>
    public ref readonly Lanes Norm(int column) => ref norms[column];

    /// <param name="rows">For each weight, a vector for each column. They are overwritten.</param>
    /// <param name="precision">
    /// For correlated rows: the packed lower triangle of the matrix that weights them, in place of the weights.
    /// </param>
    [MethodImpl(Kernel.Options)]
    public void Factor(Span<Lanes> rows, ReadOnlySpan<Lanes> weights, ReadOnlySpan<Lanes> precision = default)
    {
        LaneArray.Reserve(ref weighted, weights.Length);
        Span<Lanes> pivot = weighted.Slice(0, weights.Length);
        ref Lanes first = ref MemoryMarshal.GetReference(rows[..(weights.Length * size)]);
        for (int k = 0; k < size; k++)
        {
            explained[k] = Lanes.Zero;
        }

        for (int k = 0; k < size - 1; k++)
        {
            ref Lanes column = ref Unsafe.Add(ref first, k);
            KeepNorm(
                k,
                precision.IsEmpty
                    ? ApplyWeights(ref column, weights, pivot)
                    : LaneMath.SymmetricProduct(precision, ref column, size, pivot));
            Eliminate(k, ref first, pivot);
        }
    }

    /// <summary>Replaces b by U⁻¹ b, over as many leading columns as b is long.</summary>
    [MethodImpl(Kernel.Options)]
    public void BackSubstitute(Span<Lanes> b)
    {
        for (int k = b.Length - 2; k >= 0; k--)
        {
            Lanes value = b[k];
            for (int j = k + 1; j < b.Length; j++)
            {
                value -= this[k, j] * b[j];
            }

            b[k] = value;
        }
    }

    /// <inheritdoc cref="WeightedQr.Regress"/>
    [MethodImpl(Kernel.Options)]
    public Lanes Regress(Span<Lanes> slopes)
    {
        Lanes squares = Lanes.Zero;
        for (int k = 0; k < slopes.Length; k++)
        {
            Lanes slope = slopes[k] = this[k, size - 1];
            squares = LaneMath.MultiplyAdd(slope * slope, norms[k], squares);
        }

        BackSubstitute(slopes);
        return squares;
    }

    /// <returns>The column's squared norm.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes ApplyWeights(ref Lanes column, ReadOnlySpan<Lanes> weights, Span<Lanes> pivot)
    {
        Lanes norm = Lanes.Zero;
        nint stride = size;
        for (int i = 0; i < pivot.Length; i++)
        {
            Lanes entry = Unsafe.Add(ref column, i * stride);
            Lanes product = pivot[i] = weights[i] * entry;
            norm = LaneMath.MultiplyAdd(product, entry, norm);
        }

        return norm;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepNorm(int k, Lanes norm)
    {
        Lanes least = WeightedQr.LeastNorm + (WeightedQr.RankTolerance * (norm + explained[k]));
        Lanes kept = (norm > least) & (norm < 1 / WeightedQr.LeastNorm);
        norms[k] = kept & norm;
        inverses[k] = kept & (1 / norm);
    }

    /// <summary>Takes column k out of those after it, two at a time so that their sums overlap.</summary>
    [MethodImpl(Kernel.Options)]
    private void Eliminate(int k, ref Lanes first, ReadOnlySpan<Lanes> pivot)
    {
        (nint stride, int last) = (size, regresses ? size - 1 : size - 2);
        for (int j = k + 1; j <= last; j += 2)
        {
            int next = Math.Min(j + 1, last);
            (Lanes one, Lanes other) = (Lanes.Zero, Lanes.Zero);
            ref Lanes row = ref first;
            foreach (Lanes entry in pivot)
            {
                one = LaneMath.MultiplyAdd(entry, Unsafe.Add(ref row, j), one);
                other = LaneMath.MultiplyAdd(entry, Unsafe.Add(ref row, next), other);
                row = ref Unsafe.Add(ref row, stride);
            }

            Subtract(k, j, one, ref first, pivot.Length);
            if (next > j)
            {
                Subtract(k, next, other, ref first, pivot.Length);
            }
        }
    }

    /// <param name="product">The weighted product of columns k and j.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Subtract(int k, int j, Lanes product, ref Lanes first, nint rows)
    {
        Lanes coefficient = coefficients[(k * size) + j] = product * inverses[k];
        explained[j] = LaneMath.MultiplyAdd(coefficient, product, explained[j]);
        (Lanes factor, nint stride) = (-coefficient, size);
        nint end = k < size - 2 ? rows * stride : 0;
        for (nint row = 0; row < end; row += stride)
        {
            ref Lanes entry = ref Unsafe.Add(ref first, row + j);
            entry = LaneMath.MultiplyAdd(factor, Unsafe.Add(ref first, row + k), entry);
        }
    }
}
