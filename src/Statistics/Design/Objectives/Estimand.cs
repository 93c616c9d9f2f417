namespace DoseGrain.Statistics;

/// <summary>
/// What is to be estimated: s combinations Kᵀθ, with φ = det(Kᵀ M⁻¹ K)^(−1/s). With Q an orthonormal basis of
/// M^(−½) K and A = Σ z zᵀ over a dose's rows, ψ = tr(QᵀAQ) / s, and the curvature between two doses is
/// (2 tr(QᵀA B Q) − tr(QᵀAQ QᵀBQ)) / s. For all parameters Q = I, and that is tr(AB) / p.
/// </summary>
/// <param name="count">The number of combinations, s.</param>
/// <param name="summed">
/// Whether φ = 1 / tr(Kᵀ M⁻¹ K) instead. Q is then M^(−½) K scaled to tr(QᵀQ) = s, and the curvature's second term is
/// the product of the two ψ.
/// </param>
internal sealed class Estimand(Jacobian jacobian, int count, double weight, bool summed = false)
{
    private readonly int parameters = jacobian.Parameters;
    private readonly int responses = jacobian.Responses;
    private readonly double[] basis = new double[count * jacobian.Parameters];
    private readonly bool isAll = count == jacobian.Parameters && count > 1 && !summed;
    private LaneArray projections;
    private LaneArray feature;

    public double Weight => weight;

    public int Count => count;

    public bool IsAll => isAll;

    public bool IsSummed => summed;

    /// <summary>The columns of K, one after another. They do not matter where all parameters are of interest.</summary>
    public double[] Combinations { get; } = new double[count * jacobian.Parameters];

    /// <summary>The weighted ln φ of a factored matrix.</summary>
    public double Evaluate(InformationMatrix matrix)
    {
        if (isAll)
        {
            return weight * matrix.Qr.LogDeterminant() / parameters;
        }

        Combinations.CopyTo(basis, 0);
        if (summed)
        {
            return EvaluateSum(matrix);
        }

        double log = 0;
        for (int k = 0; k < count; k++)
        {
            Span<double> column = basis.AsSpan(k * parameters, parameters);
            double variance = matrix.Standardize(column);
            for (int earlier = 0; earlier < k; earlier++)
            {
                variance = Orthogonalize(column, basis.AsSpan(earlier * parameters, parameters));
            }

            log += Math.Log(variance);
            ScalarMath.Scale(column, 1 / Math.Sqrt(variance));
        }

        return -weight * log / count;
    }

    public void AddSensitivity(ReadOnlySpan<Lanes> z, double scale, Span<Lanes> sum) =>
        AddSquares(Project(z, sum.Length), scale, sum);

    public void Expand(ReadOnlySpan<Lanes> z, NewtonSystem system, double scale, Span<Lanes> sum)
    {
        ReadOnlySpan<Lanes> y = Project(z, sum.Length);
        AddSquares(y, scale, sum);
        LaneArray.Reserve(ref feature, sum.Length);
        Span<Lanes> product = feature.Slice(0, sum.Length);
        double unit = scale * weight / count;
        for (int k = 0; k < count; k++)
        {
            for (int l = 0; l <= k && !summed; l++)
            {
                Multiply(y[k..], y[l..], product);
                system.Add(product, (isAll ? unit : -unit) * (l == k ? 1 : 2));
            }

            for (int a = 0; !isAll && a < parameters; a++)
            {
                Multiply(y[k..], z[a..], product);
                system.Add(product, 2 * unit);
            }
        }

        if (summed)
        {
            product.Clear();
            AddSquares(y, 1 / weight, product);
            system.Add(product, -scale * weight);
        }
    }

    /// <returns>The squared length of what remains.</returns>
    private static double Orthogonalize(Span<double> column, ReadOnlySpan<double> unit)
    {
        double along = ScalarMath.Dot(column, unit);
        double remaining = 0;
        for (int a = 0; a < column.Length; a++)
        {
            column[a] -= along * unit[a];
            remaining += column[a] * column[a];
        }

        return remaining;
    }

    private double EvaluateSum(InformationMatrix matrix)
    {
        double trace = 0;
        for (int k = 0; k < count; k++)
        {
            trace += matrix.Standardize(basis.AsSpan(k * parameters, parameters));
        }

        ScalarMath.Scale(basis, Math.Sqrt(count / trace));
        return -weight * Math.Log(trace);
    }

    /// <summary>Qᵀz, laid out like z.</summary>
    [MethodImpl(Kernel.Options)]
    private ReadOnlySpan<Lanes> Project(ReadOnlySpan<Lanes> z, int vectors)
    {
        if (isAll)
        {
            return z;
        }

        LaneArray.Reserve(ref projections, z.Length);
        Span<Lanes> y = projections.Slice(0, z.Length);
        for (int row = 0; row < vectors * responses; row++)
        {
            ReadOnlySpan<Lanes> entries = z.Slice(row * (parameters + 1), parameters);
            for (int k = 0; k < count; k++)
            {
                ReadOnlySpan<double> column = basis.AsSpan(k * parameters, entries.Length);
                Lanes sum = Lanes.Zero;
                for (int a = 0; a < entries.Length; a++)
                {
                    sum = LaneMath.MultiplyAdd(Lanes.Of(column[a]), entries[a], sum);
                }

                y[(row * (parameters + 1)) + k] = sum;
            }
        }

        return y;
    }

    [MethodImpl(Kernel.Options)]
    private void AddSquares(ReadOnlySpan<Lanes> y, double scale, Span<Lanes> sum)
    {
        Lanes unit = Lanes.Of(scale * weight / count);
        for (int v = 0, at = 0; v < sum.Length; v++)
        {
            Lanes squares = Lanes.Zero;
            for (int r = 0; r < responses; r++, at += parameters + 1)
            {
                foreach (ref readonly Lanes entry in y.Slice(at, count))
                {
                    squares = LaneMath.MultiplyAdd(entry, entry, squares);
                }
            }

            sum[v] = LaneMath.MultiplyAdd(unit, squares, sum[v]);
        }
    }

    /// <summary>The product of two columns, summed over the responses.</summary>
    [MethodImpl(Kernel.Options)]
    private void Multiply(ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right, Span<Lanes> product)
    {
        for (int v = 0, at = 0; v < product.Length; v++)
        {
            Lanes sum = Lanes.Zero;
            for (int r = 0; r < responses; r++, at += parameters + 1)
            {
                sum = LaneMath.MultiplyAdd(left[at], right[at], sum);
            }

            product[v] = sum;
        }
    }
}
