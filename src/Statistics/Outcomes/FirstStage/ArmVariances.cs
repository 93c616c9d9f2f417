namespace DoseGrain.Statistics;

/// <summary>
/// The covariance of the arms' estimates if each arm has a variance of its own: Σ sₐ² Vₐ, where Vₐ is what the errors
/// of arm a add with unit variance. The estimates themselves stay those of equal variances. Its buffers are reused.
/// </summary>
internal sealed class ArmVariances
{
    private int arms;
    private double[] parts = [];
    private double[] squares = [];
    private double[] degrees = [];
    private double[] influence = [];

    /// <summary>The sum of squares and the degrees of freedom of all arms together.</summary>
    private (double Squares, double Degrees) Pooled =>
        (ScalarMath.Sum(squares.AsSpan(0, arms)), ScalarMath.Sum(degrees.AsSpan(0, arms)));

    /// <summary>An arm's own variance as a multiple of the pooled variance.</summary>
    public double RelativeVarianceOf(int arm) =>
        OwnOrPooled(arm).Squares / OwnOrPooled(arm).Degrees / (Pooled.Squares / Pooled.Degrees);

    /// <summary>Computes the variances for unadjusted means.</summary>
    public ArmVariances Of(SufficientStatistics groups)
    {
        Reset(groups.ObservedDoses);
        for (int i = 0, arm = 0; i < groups.Enrolled.Count; i++)
        {
            if (groups.Observed(i) > 0)
            {
                (squares[arm], degrees[arm]) = (groups.SquaresOf(i), groups.Observed(i) - 1);
                PartOf(arm)[arm * (arms + 1)] = 1 / groups.Observed(i);
                arm++;
            }
        }

        return this;
    }

    /// <summary>
    /// Computes the variances for a normal regression that has just been fitted. An arm's degrees of freedom are its
    /// patients less their leverages.
    /// </summary>
    public ArmVariances Of(Regression regression)
    {
        RegressionTable table = regression.Table;
        Reset(table.Arms);
        LaneArray.Reserve(ref influence, table.Columns + arms);
        ReadOnlySpan<double> onArms = influence.AsSpan(table.Columns, arms);
        for (int i = 0; i < table.Count; i++)
        {
            RegressionTable.Row row = table.Rows[i];
            double residual = row.Outcome - regression.Predictors[i];
            squares[row.Arm] += row.Squares + (row.Patients * residual * residual);
            degrees[row.Arm] += row.Patients * (1 - regression.Equations.Influence(i, influence));
            Span<double> part = PartOf(row.Arm);
            for (int entry = 0; entry < part.Length; entry++)
            {
                part[entry] += row.Patients * onArms[entry / arms] * onArms[entry % arms];
            }
        }

        return this;
    }

    /// <summary>The covariance of two linear combinations of the estimates.</summary>
    public double Covariance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int arm = 0; arm < arms; arm++)
        {
            sum += Share(arm, first, second);
        }

        return sum;
    }

    /// <summary>The degrees of freedom of a combination's variance, by Satterthwaite's rule.</summary>
    public double DegreesOfFreedom(ReadOnlySpan<double> combination)
    {
        (double variance, double spread) = (0, 0);
        for (int arm = 0; arm < arms; arm++)
        {
            double share = Share(arm, combination, combination);
            (variance, spread) = (variance + share, spread + (share * share / OwnOrPooled(arm).Degrees));
        }

        return variance * variance / spread;
    }

    private Span<double> PartOf(int arm) => parts.AsSpan(arm * arms * arms, arms * arms);

    private void Reset(int count)
    {
        arms = count;
        LaneArray.Reserve(ref parts, arms * arms * arms);
        LaneArray.Reserve(ref squares, arms);
        LaneArray.Reserve(ref degrees, arms);
        parts.AsSpan().Clear();
        squares.AsSpan().Clear();
        degrees.AsSpan().Clear();
    }

    /// <summary>
    /// An arm's sum of squares and degrees of freedom; those of all arms together if the arm has a single outcome.
    /// </summary>
    private (double Squares, double Degrees) OwnOrPooled(int arm) =>
        degrees[arm] >= 0.5 && squares[arm] >= 0 ? (squares[arm], degrees[arm]) : Pooled;

    private double Share(int arm, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<double> part = PartOf(arm);
        double sum = 0;
        for (int i = 0; i < arms; i++)
        {
            for (int j = 0; j < arms; j++)
            {
                sum += first[i] * part[(i * arms) + j] * second[j];
            }
        }

        (double armSquares, double armDegrees) = OwnOrPooled(arm);
        return sum * armSquares / armDegrees;
    }
}
