namespace DoseGrain.Statistics;

/// <summary>
/// The normal equations of a regression on the covariates' coefficients γ and a value η for each arm, in that order.
/// With their matrix factored as L Lᵀ, the last block of L is the factor of the information that is left for η once γ
/// is fitted.
/// </summary>
internal sealed class RegressionEquations(RegressionTable table)
{
    /// <summary>This times |γ|² is added to the deviance, to keep γ finite where a covariate separates.</summary>
    public const double Ridge = 1e-8;

    /// <summary>A column is redundant if the arms and earlier columns leave under this share of its variance.</summary>
    private const double Collinear = 1e-9;

    private double[] matrix = [];
    private double[] score = [];
    private double[] sums = [];
    private double[] centers = [];
    private double[] block = [];
    private bool? isRegular;

    /// <summary>
    /// After <see cref="Factor"/>: the score of η with γ profiled out, times the inverse of the last block of L.
    /// </summary>
    public ReadOnlySpan<double> ResidualsOfArms => score.AsSpan(table.Columns, table.Arms);

    private int Size => table.Columns + table.Arms;

    /// <summary>Forms the equations.</summary>
    /// <param name="weights">Each row's information.</param>
    /// <param name="scores">Each row's score.</param>
    public void Set(ReadOnlySpan<double> weights, ReadOnlySpan<double> scores, ReadOnlySpan<double> coefficients)
    {
        Form(weights, scores, firstColumn: 0, firstArm: table.Columns);
        for (int j = 0; j < table.Columns; j++)
        {
            matrix[j * (Size + 1)] += Ridge;
            score[j] -= Ridge * coefficients[j];
        }

        isRegular = null;
    }

    /// <summary>Factors the equations, if that is still to do.</summary>
    /// <returns>Whether the matrix is regular.</returns>
    public bool Factor()
    {
        if (isRegular is null)
        {
            isRegular = Cholesky.Factor(matrix, Size);
            matrix.AsSpan(0, isRegular.Value ? 0 : matrix.Length).Fill(double.NaN);
            Cholesky.SolveLower(matrix, Size, score.AsSpan(0, Size));
        }

        return isRegular.Value;
    }

    /// <summary>The first column that follows from the arms and the columns before it, or a negative number.</summary>
    /// <param name="patients">The patients of each row.</param>
    public int FirstRedundant(ReadOnlySpan<double> patients)
    {
        Form(patients, patients, firstColumn: table.Arms, firstArm: 0);
        return Cholesky.FirstDependent(matrix, Size, Collinear) - table.Arms;
    }

    /// <summary>
    /// Newton's step for as many leading unknowns as the step has entries. If they are few, as the stages' intercepts
    /// are, it factors only a copy of their block. It comes before any <see cref="Factor"/> of the same equations.
    /// </summary>
    /// <param name="gain">The predicted fall in the deviance.</param>
    /// <returns>Whether the step exists.</returns>
    public bool TryStep(Span<double> step, out double gain)
    {
        int free = step.Length;
        if (2 * free > Size)
        {
            bool regular = Factor();
            score.AsSpan(0, free).CopyTo(step);
            gain = SolveUpper(matrix, Size, step);
            return regular;
        }

        LaneArray.Reserve(ref block, free * free);
        for (int i = 0; i < free; i++)
        {
            matrix.AsSpan(i * Size, i + 1).CopyTo(block.AsSpan(i * free));
            step[i] = score[i];
        }

        bool exists = Cholesky.Factor(block, free);
        Cholesky.SolveLower(block, free, step);
        gain = SolveUpper(block, free, step);
        return exists;
    }

    /// <summary>Finds M⁻¹x: how the unknowns move with the outcome of one patient of a row x.</summary>
    /// <returns>That patient's leverage xᵀM⁻¹x.</returns>
    public double Influence(int row, Span<double> influence)
    {
        influence = influence[..Size];
        influence.Clear();
        influence[table.Columns + table.Rows[row].Arm] = 1;
        for (int j = 0; j < table.Columns; j++)
        {
            influence[j] = -centers[j];
        }

        foreach ((int column, double value) in table.ColumnsOf(row))
        {
            influence[column] += value;
        }

        Cholesky.SolveLower(matrix, Size, influence);
        return SolveUpper(matrix, Size, influence);
    }

    /// <summary>Copies the factor of the information on η, row by row.</summary>
    public void CopyRootOfArms(Span<double> root)
    {
        for (int a = 0; a < table.Arms; a++)
        {
            matrix.AsSpan(((table.Columns + a) * Size) + table.Columns, table.Arms).CopyTo(root[(a * table.Arms)..]);
        }
    }

    /// <summary>A coefficient's variance with η known and with η estimated, and its derivative in each η.</summary>
    public (double GivenArms, double Total, double[] Derivatives) VarianceOf(int column)
    {
        double[] unit = new double[Size];
        unit[column] = 1;
        Cholesky.SolveLower(matrix, Size, unit);
        double[] own = unit[..table.Columns];
        double Derivative(int arm) => -own.Select((u, j) => u * matrix[((table.Columns + arm) * Size) + j]).Sum();
        return (own.Sum(u => u * u), unit.Sum(u => u * u), [.. Enumerable.Range(0, table.Arms).Select(Derivative)]);
    }

    /// <summary>Replaces b by L⁻ᵀ b, over as many leading unknowns as b is long.</summary>
    /// <returns>|b|².</returns>
    private static double SolveUpper(ReadOnlySpan<double> lower, int size, Span<double> vector)
    {
        double squares = ScalarMath.Dot(vector, vector);
        for (int i = vector.Length - 1; i >= 0; i--)
        {
            vector[i] /= lower[i * (size + 1)];
            for (int k = 0; k < i; k++)
            {
                vector[k] -= lower[(i * size) + k] * vector[i];
            }
        }

        return squares;
    }

    private ref double Entry(int i, int j) => ref matrix[(Math.Max(i, j) * Size) + Math.Min(i, j)];

    /// <summary>Sums the products of the terms as they are stored, which are sparse, and then centres them.</summary>
    private void Form(ReadOnlySpan<double> weights, ReadOnlySpan<double> scores, int firstColumn, int firstArm)
    {
        Clear();
        int size = Size;
        Span<double> lower = matrix;
        Span<double> right = score;
        ReadOnlySpan<RegressionTable.Row> rows = table.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            int arm = firstArm + rows[i].Arm;
            lower[arm * (size + 1)] += weights[i];
            right[arm] += scores[i];
            ReadOnlySpan<(int Column, double Value)> entries = table.ColumnsOf(i);
            for (int c = 0; c < entries.Length; c++)
            {
                (int column, double weighted) = (firstColumn + entries[c].Column, weights[i] * entries[c].Value);
                sums[entries[c].Column] += weighted;
                right[column] += scores[i] * entries[c].Value;
                lower[firstArm < firstColumn ? (column * size) + arm : (arm * size) + column] += weighted;
                for (int k = 0; k <= c; k++)
                {
                    lower[(column * size) + firstColumn + entries[k].Column] += weighted * entries[k].Value;
                }
            }
        }

        Center(firstColumn, firstArm);
    }

    private void Clear()
    {
        LaneArray.Reserve(ref matrix, Size * Size);
        LaneArray.Reserve(ref score, Size);
        LaneArray.Reserve(ref sums, Size);
        LaneArray.Reserve(ref centers, Size);
        matrix.AsSpan(0, Size * Size).Clear();
        score.AsSpan().Clear();
        sums.AsSpan().Clear();
        foreach (ref readonly RegressionTable.Term term in table.Terms)
        {
            if (term.Column >= 0)
            {
                centers[term.Column] = term.Center;
            }
        }
    }

    /// <summary>Σ w (x − m)(z − n) = Σ w x z − m Σ w z − n (Σ w x − m Σ w).</summary>
    private void Center(int firstColumn, int firstArm)
    {
        (double weight, double scoreSum) = (0, 0);
        for (int arm = firstArm; arm < firstArm + table.Arms; arm++)
        {
            (weight, scoreSum) = (weight + Entry(arm, arm), scoreSum + score[arm]);
            for (int j = 0; j < table.Columns; j++)
            {
                Entry(arm, firstColumn + j) -= centers[j] * Entry(arm, arm);
            }
        }

        for (int j = 0; j < table.Columns; j++)
        {
            score[firstColumn + j] -= centers[j] * scoreSum;
            double centered = sums[j] - (centers[j] * weight);
            Span<double> row = matrix.AsSpan(((firstColumn + j) * Size) + firstColumn, j + 1);
            for (int k = 0; k < row.Length; k++)
            {
                row[k] -= (centers[j] * sums[k]) + (centers[k] * centered);
            }
        }
    }
}
