using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>Small symmetric matrices, stored row by row, factored in place.</summary>
internal static class Cholesky
{
    /// <summary>A pivot below this share of its diagonal entry may be no more than rounding.</summary>
    private const double LeastPivot = 1e-12;

    /// <summary>The shares by which a diagonal is raised. A matrix that needs more is far from definite.</summary>
    private const double LeastRidge = 1e-8;
    private const double RidgeFactor = 100;
    private const double GreatestRidge = 1e3;

    /// <summary>The entries that may be copied to the stack, which has 1.5 MB on Windows.</summary>
    private const int MostOnStack = 16_384;

    /// <summary>From this length, a product of rows is quicker by vectors.</summary>
    private const int LongRow = 24;

    /// <summary>Replaces the lower triangle of A by L, where A = L Lᵀ.</summary>
    /// <returns>Whether A is clearly positive definite.</returns>
    public static bool Factor(Span<double> matrix, int size) => FirstDependent(matrix, size, LeastPivot) < 0;

    /// <summary>Like <see cref="Factor"/>, up to the first pivot that is at most a share of its diagonal.</summary>
    /// <returns>The index of that pivot, or −1 if there is none.</returns>
    public static int FirstDependent(Span<double> matrix, int size, double share)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, i + 1);
            for (int j = 0; j <= i; j++)
            {
                double rest = LessProducts(row[j], row[..j], matrix.Slice(j * size, j));
                if (i == j && !(rest > share * Math.Abs(row[j])))
                {
                    return i;
                }

                row[j] = i == j ? Math.Sqrt(rest) : rest / matrix[(j * size) + j];
            }
        }

        return -1;
    }

    /// <summary>Replaces a vector b by L⁻¹ b.</summary>
    public static void SolveLower(ReadOnlySpan<double> lower, int size, Span<double> vector)
    {
        for (int i = 0; i < size; i++)
        {
            vector[i] = LessProducts(vector[i], vector[..i], lower.Slice(i * size, i)) / lower[(i * size) + i];
        }
    }

    /// <summary>Writes the whole of A⁻¹, or NaN unless A is clearly positive definite. A is overwritten.</summary>
    public static bool TryInvert(Span<double> matrix, int size, Span<double> inverse)
    {
        bool definite = Factor(matrix, size);
        InvertProduct(matrix, size, inverse);
        inverse[..(definite ? 0 : size * size)].Fill(double.NaN);
        return definite;
    }

    /// <summary>Writes the whole of (L Lᵀ)⁻¹. The factor L is replaced by its inverse.</summary>
    public static void InvertProduct(Span<double> lower, int size, Span<double> inverse)
    {
        Invert(lower, size);
        for (int entry = 0; entry < size * size; entry++)
        {
            (int i, int j) = Math.DivRem(entry, size);
            inverse[entry] = 0;
            for (int k = Math.Max(i, j); k < size; k++)
            {
                inverse[entry] += lower[(k * size) + i] * lower[(k * size) + j];
            }
        }
    }

    /// <summary>Replaces a lower triangle by that of its inverse.</summary>
    public static void Invert(Span<double> lower, int size)
    {
        for (int i = 0; i < size; i++)
        {
            double diagonal = 1 / lower[(i * size) + i];
            for (int j = 0; j < i; j++)
            {
                double sum = 0;
                for (int k = j; k < i; k++)
                {
                    sum += lower[(i * size) + k] * lower[(k * size) + j];
                }

                lower[(i * size) + j] = -sum * diagonal;
            }

            lower[(i * size) + i] = diagonal;
        }
    }

    /// <summary>
    /// Replaces the lower triangle of A by L⁻¹, first raising the diagonal until A is positive definite.
    /// </summary>
    public static bool InvertNearby(Span<double> matrix, int size)
    {
        Span<double> original =
            matrix.Length <= MostOnStack ? stackalloc double[matrix.Length] : new double[matrix.Length];
        matrix.CopyTo(original);
        for (double ridge = LeastRidge; !Factor(matrix, size); ridge *= RidgeFactor)
        {
            if (ridge > GreatestRidge)
            {
                return false;
            }

            original.CopyTo(matrix);
            for (int i = 0; i < size; i++)
            {
                matrix[i * (size + 1)] *= 1 + ridge;
            }
        }

        Invert(matrix, size);
        return true;
    }

    public static double LogDeterminant(ReadOnlySpan<double> lower, int size)
    {
        double log = 0;
        for (int i = 0; i < size; i++)
        {
            log += 2 * Math.Log(lower[(i * size) + i]);
        }

        return log;
    }

    /// <summary>A value less the products of two rows. Long rows, as of a factor's levels, go by vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LessProducts(double value, ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        int k = 0;
        if (one.Length >= LongRow)
        {
            ReadOnlySpan<Lanes> vectors = MemoryMarshal.Cast<double, Lanes>(one);
            value -= LaneMath.Dot(vectors, MemoryMarshal.Cast<double, Lanes>(other));
            k = vectors.Length * LaneArray.Width;
        }

        for (; k < one.Length; k++)
        {
            value -= one[k] * other[k];
        }

        return value;
    }
}
