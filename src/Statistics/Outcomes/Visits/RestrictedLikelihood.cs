using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics;

/// <summary>
/// The mixed model's restricted likelihood at one covariance Σ of the visits. Its loss is −2 ln L up to a constant:
/// Σᵢ ln |Σᵢ| + ln |XᵀWX| + rᵀWr, with W the inverse of each patient's covariance and r the residuals. Below,
/// C = (XᵀWX)⁻¹, Z = W X, u = W r, and Vₐ is the derivative of Σ by a parameter.
/// </summary>
internal sealed class RestrictedLikelihood
{
    /// <summary>A visit that earlier visits predict up to this share of its variance makes Σ singular.</summary>
    private const double LeastPivot = 1e-9;

    private readonly MixedModelDesign design;
    private readonly int visits;

    /// <summary>By pattern: W over all visits, row by row, with 0 for those that the pattern lacks.</summary>
    private readonly double[][] weights;

    /// <summary>By patient: u.</summary>
    private readonly double[][] scores;
    private readonly double[] work;
    private double[,] inverse = null!;

    private RestrictedLikelihood(MixedModelDesign design)
    {
        (this.design, visits) = (design, design.Visits.Length);
        weights = new double[design.Patterns.Length][];
        scores = new double[design.Patients.Length][];
        work = new double[visits * design.Patients.Max(patient => patient.Columns.Length)];
    }

    public double Loss { get; private set; }

    /// <summary>The generalised least-squares coefficients of the design's kept columns.</summary>
    public Vector<double> Coefficients { get; private set; } = null!;

    /// <summary>The coefficients' covariance C.</summary>
    public Matrix<double> Covariance { get; private set; } = null!;

    /// <summary>The gradient of the loss in Σ: Σᵢ (W − Z C Zᵀ − u uᵀ).</summary>
    public Matrix<double> Gradient => field ??= Matrix<double>.Build.Dense(
        visits,
        visits,
        (i, k) => Sums.Select((sum, pattern) => (sum.Patients * weights[pattern][(i * visits) + k])
            - sum.Leverages[(i * visits) + k] - sum.Scores[(i * visits) + k]).Sum());

    private PatternSums[] Sums => field ??= SumByPattern();

    /// <returns>Null unless the covariance is positive definite.</returns>
    public static RestrictedLikelihood? At(MixedModelDesign design, Matrix<double> covariance)
    {
        var likelihood = new RestrictedLikelihood(design);
        return Cholesky.FirstDependent(covariance.ToRowMajorArray(), covariance.RowCount, LeastPivot) < 0
            && likelihood.Solve(covariance) ? likelihood : null;
    }

    /// <summary>A patient's W r, by visit. Where Σ is the identity, these are the least-squares residuals.</summary>
    public double[] ScoresOf(int patient) => scores[patient];

    /// <summary>
    /// The average information, which approximates the loss's Hessian cheaply and is never indefinite: Σᵢ uᵀVₐW V_b u −
    /// sₐᵀC s_b, with sₐ = Σᵢ ZᵀVₐu.
    /// </summary>
    public Matrix<double> AverageInformation(CovarianceEntry[][] derivatives)
    {
        // By column of the design: Σᵢ z uᵀ over the visits, from which every sₐ follows.
        double[][] outer = [.. design.Columns.Select(_ => new double[visits * visits])];
        foreach ((int index, DesignPatient patient) in design.Patients.Index())
        {
            double[] z = Weighted(patient);
            for (int place = 0; place < patient.Columns.Length; place++)
            {
                AddOuter(outer[patient.Columns[place]], z.AsSpan(place * visits), scores[index]);
            }
        }

        var s = Matrix<double>.Build.Dense(outer.Length, derivatives.Length, (column, a) =>
            derivatives[a].Sum(entry => entry.Value * outer[column][(entry.Row * visits) + entry.Column]));
        return Traces(derivatives, (pattern, entry) => Sums[pattern].Scores[entry])
            - s.TransposeThisAndMultiply(Covariance * s);
    }

    /// <summary>For each parameter, Qₐ = Σᵢ ZᵀVₐZ. The derivative of C is C Qₐ C.</summary>
    public Matrix<double>[] Sandwiches(CovarianceEntry[][] derivatives) =>
    [
        .. derivatives.Select(derivative =>
        {
            int size = design.Columns.Length;
            double[] half = new double[size * size];
            foreach (DesignPatient patient in design.Patients)
            {
                AddHalfSandwich(patient, derivative, half);
            }

            var matrix = Matrix<double>.Build.Dense(size, size, half);
            return matrix + matrix.Transpose();
        }),
    ];

    /// <summary>
    /// The loss's Hessian where Σ is linear in the parameters: twice the average information, less
    /// Σᵢ tr((W − 2 Z C Zᵀ) VₐW V_b) + tr(C QₐC Q_b).
    /// </summary>
    public Matrix<double> Hessian(CovarianceEntry[][] derivatives, Matrix<double>[] sandwiches)
    {
        Matrix<double>[] products = [.. sandwiches.Select(sandwich => Covariance * sandwich)];
        Vector<double>[] byColumn = [.. products.Select(one => Vector<double>.Build.Dense(one.AsColumnMajorArray()))];
        Vector<double>[] byRow = [.. products.Select(one => Vector<double>.Build.Dense(one.ToRowMajorArray()))];
        return (2 * AverageInformation(derivatives))
            - Traces(derivatives, (p, entry) => (Sums[p].Patients * weights[p][entry]) - (2 * Sums[p].Leverages[entry]))
            - Matrix<double>.Build.Dense(products.Length, products.Length, (a, b) => byColumn[a] * byRow[b]);
    }

    private bool Solve(Matrix<double> covariance)
    {
        double[] logDeterminants = [.. design.Patterns.Select((seen, pattern) => Invert(covariance, seen, pattern))];
        int size = design.Columns.Length;
        (double[] information, double[] right) = (new double[size * size], new double[size]);
        foreach (DesignPatient patient in design.Patients)
        {
            double[] z = Weighted(patient);
            for (int place = 0; place < patient.Columns.Length; place++)
            {
                ReadOnlySpan<double> own = z.AsSpan(place * visits, visits);
                right[patient.Columns[place]] += ScalarMath.Dot(own, patient.Outcomes);
                foreach ((int other, int visit, double value) in patient.Entries)
                {
                    information[(patient.Columns[place] * size) + patient.Columns[other]] += value * own[visit];
                }
            }
        }

        if (!Cholesky.Factor(information, size))
        {
            return false;
        }

        Loss = Cholesky.LogDeterminant(information, size);
        Covariance = Matrix<double>.Build.Dense(size, size);
        Cholesky.InvertProduct(information, size, Covariance.AsColumnMajorArray());
        (inverse, Coefficients) = (Covariance.ToArray(), Covariance * Vector<double>.Build.Dense(right));
        foreach ((int index, DesignPatient patient) in design.Patients.Index())
        {
            double[] residuals = [.. patient.Outcomes];
            foreach ((int place, int visit, double value) in patient.Entries)
            {
                residuals[visit] -= value * Coefficients[patient.Columns[place]];
            }

            double[] u = scores[index] = new double[visits];
            for (int visit = 0; visit < visits; visit++)
            {
                u[visit] = ScalarMath.Dot(residuals, weights[patient.Pattern].AsSpan(visit * visits));
            }

            Loss += logDeterminants[patient.Pattern] + ScalarMath.Dot(residuals, u);
        }

        return double.IsFinite(Loss);
    }

    /// <summary>Finds a pattern's W.</summary>
    /// <returns>The logarithm of the determinant of the pattern's covariance.</returns>
    private double Invert(Matrix<double> covariance, int[] seen, int pattern)
    {
        double[] own = [.. seen.SelectMany(_ => seen, covariance.At)];
        double[] inverted = new double[own.Length];
        _ = Cholesky.Factor(own, seen.Length);
        double logDeterminant = Cholesky.LogDeterminant(own, seen.Length);
        Cholesky.InvertProduct(own, seen.Length, inverted);
        weights[pattern] = new double[visits * visits];
        for (int entry = 0; entry < own.Length; entry++)
        {
            weights[pattern][(seen[entry / seen.Length] * visits) + seen[entry % seen.Length]] = inverted[entry];
        }

        return logDeterminant;
    }

    /// <summary>A patient's Z, one of their columns after another. It lasts until the next call.</summary>
    private double[] Weighted(DesignPatient patient)
    {
        work.AsSpan(0, patient.Columns.Length * visits).Clear();
        foreach ((int place, int visit, double value) in patient.Entries)
        {
            AddTo(work.AsSpan(place * visits, visits), value, weights[patient.Pattern].AsSpan(visit * visits));
        }

        return work;
    }

    [MethodImpl(Kernel.Options)]
    private static void AddTo(Span<double> sum, double factor, ReadOnlySpan<double> terms)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * terms[i];
        }
    }

    /// <summary>Adds a matrix that gives a patient's ZᵀVₐZ when its transpose is added to it.</summary>
    private void AddHalfSandwich(DesignPatient patient, CovarianceEntry[] derivative, double[] half)
    {
        (double[] z, int[] columns, int size) = (Weighted(patient), patient.Columns, design.Columns.Length);
        foreach ((int row, int column, double value) in derivative)
        {
            for (int place = 0; place < columns.Length && row >= column; place++)
            {
                double factor = (row == column ? value / 2 : value) * z[(place * visits) + row];
                Span<double> target = half.AsSpan(columns[place] * size, size);
                for (int other = 0; other < columns.Length && factor != 0; other++)
                {
                    target[columns[other]] += factor * z[(other * visits) + column];
                }
            }
        }
    }

    private PatternSums[] SumByPattern()
    {
        PatternSums[] sums = [.. design.Patterns.Select(_ => new PatternSums(visits))];
        double[] carried = new double[visits];
        foreach ((int index, DesignPatient patient) in design.Patients.Index())
        {
            (PatternSums sum, double[] z, int[] columns) = (sums[patient.Pattern], Weighted(patient), patient.Columns);
            sum.Patients++;
            AddOuter(sum.Scores, scores[index], scores[index]);
            for (int place = 0; place < columns.Length; place++)
            {
                carried.AsSpan().Clear();
                for (int other = 0; other < columns.Length; other++)
                {
                    AddTo(carried, inverse[columns[place], columns[other]], z.AsSpan(other * visits));
                }

                AddOuter(sum.Leverages, z.AsSpan(place * visits), carried);
            }
        }

        return sums;
    }

    private void AddOuter(double[] matrix, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int row = 0; row < visits; row++)
        {
            AddTo(matrix.AsSpan(row * visits, visits), left[row], right);
        }
    }

    /// <summary>The matrix of tr(M VₐW V_b), summed over the patterns.</summary>
    /// <param name="entryOf">Gives an entry of a pattern's symmetric matrix M.</param>
    private Matrix<double> Traces(CovarianceEntry[][] derivatives, Func<int, int, double> entryOf)
    {
        int entries = visits * visits;
        double[] pairs = new double[entries * entries];
        for (int pattern = 0; pattern < weights.Length; pattern++)
        {
            for (int entry = 0; entry < entries; entry++)
            {
                AddTo(pairs.AsSpan(entry * entries, entries), entryOf(pattern, entry), weights[pattern]);
            }
        }

        return Matrix<double>.Build.Dense(derivatives.Length, derivatives.Length, (a, b) => derivatives[a].Sum(one =>
            derivatives[b].Sum(other => one.Value * other.Value
                * pairs[(((other.Column * visits) + one.Row) * entries) + (one.Column * visits) + other.Row])));
    }

    /// <summary>Sums over the patients of one pattern, as matrices over the visits.</summary>
    private sealed class PatternSums(int visits)
    {
        public int Patients { get; set; }

        /// <summary>Of Z C Zᵀ.</summary>
        public double[] Leverages { get; } = new double[visits * visits];

        /// <summary>Of u uᵀ.</summary>
        public double[] Scores { get; } = new double[visits * visits];
    }
}
