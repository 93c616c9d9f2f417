namespace DoseGrain.Statistics;

/// <summary>(μ − η)ᵀ H (μ − η): generalised least squares, for estimates μ whose covariance is H⁻¹.</summary>
/// <param name="root">The L of H = L Lᵀ, row by row. Only its lower triangle counts.</param>
internal sealed class QuadraticLoss(double[] means, double[] root)
{
    public int Count => means.Length;

    public double[] Means => means;

    public double[] Root => root;

    /// <summary>The inverse of a positive definite matrix; null for any other.</summary>
    public static double[]? Inverse(ReadOnlySpan<double> matrix, int size)
    {
        double[] factor = [.. matrix];
        return Cholesky.Factor(factor, size) ? InverseOfFactor(factor, size) : null;
    }

    /// <summary>(L Lᵀ)⁻¹.</summary>
    public static double[] InverseOfFactor(ReadOnlySpan<double> factor, int size)
    {
        double[] lower = [.. factor];
        double[] inverse = new double[size * size];
        Cholesky.Invert(lower, size);
        for (int entry = 0; entry < inverse.Length; entry++)
        {
            (int i, int j) = Math.DivRem(entry, size);
            for (int k = Math.Max(i, j); k < size; k++)
            {
                inverse[entry] += lower[(k * size) + i] * lower[(k * size) + j];
            }
        }

        return inverse;
    }

    /// <summary>H⁻¹, times a variance.</summary>
    public double[] Covariance(double scale = 1) => [.. InverseOfFactor(root, Count).Select(entry => scale * entry)];

    /// <param name="residuals">Gets Lᵀ(μ − η).</param>
    public double Evaluate(ReadOnlySpan<double> curve, Span<double> residuals)
    {
        double squares = 0;
        for (int i = 0; i < Count; i++)
        {
            double sum = 0;
            for (int k = i; k < Count; k++)
            {
                sum += root[(k * Count) + i] * (means[k] - curve[k]);
            }

            residuals[i] = sum;
            squares += sum * sum;
        }

        return squares;
    }

    /// <summary>The least loss of a flat curve.</summary>
    public double OfBestConstant()
    {
        double[] atZero = new double[Count];
        double[] unit = new double[Count];
        _ = Evaluate(new double[Count], atZero);
        double length = new QuadraticLoss([.. means.Select(_ => 1.0)], root).Evaluate(new double[Count], unit);
        double constant = atZero.Zip(unit, (a, b) => a * b).Sum() / length;
        return Evaluate([.. means.Select(_ => constant)], atZero);
    }
}
