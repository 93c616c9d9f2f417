namespace DoseGrain.Statistics;

/// <summary>
/// The result of a <see cref="FirstStageAnalysis"/> of one trial's data so far, in reusable buffers. It covers the arms
/// that have an outcome, with the control first.
/// </summary>
internal sealed class AnalysedData
{
    private readonly ArmEstimates estimates = new();
    private bool hasEstimates;
    private double? adjustedSquares;
    private AdjustedLoss? loss;
    private ArmVariances? variances;
    private ClosedFormFit? closedForm;

    public FirstStageAnalysis Analysis { get; private set; } = null!;

    /// <summary>The patients and their unadjusted outcomes by arm.</summary>
    public SufficientStatistics Groups { get; private set; } = null!;

    /// <summary>
    /// The estimates by arm. Those of a closed form are computed on first use, since a trial without a test needs none.
    /// </summary>
    public ArmEstimates Estimates
    {
        get
        {
            if (!hasEstimates && Adjusted is { } adjusted)
            {
                int degrees = Math.Max(Groups.Patients - adjusted.Count - Coefficients, 0);
                SetEstimates(
                    adjusted.Means, adjusted.Covariance(degrees > 0 ? ResidualSquares / degrees : double.NaN), degrees);
            }
            else if (!hasEstimates)
            {
                Analysis.EstimateUnadjusted(Groups, estimates);
                estimates.ByArm = Analysis.VariancesByArm ? Variances() : null;
                hasEstimates = true;
            }

            return estimates;
        }
    }

    /// <summary>
    /// The deviance that a curve's fit minimises for correlated estimates; null where the arms are independent.
    /// </summary>
    public AdjustedLoss? Adjusted { get; private set; }

    /// <summary>The regression that gave the estimates, if one did.</summary>
    public Regression? Regression { get; private set; }

    /// <summary>The buffers for this trial's regression.</summary>
    public Regression RegressionWorkspace => field ??= new Regression();

    /// <summary>The buffers for this trial's mixed model, which reads these sums.</summary>
    public ClosedFormFit ClosedFormWorkspace(DropoutSums sums) =>
        closedForm?.Sums == sums ? closedForm : closedForm = new ClosedFormFit(sums);

    /// <summary>The number of coefficients that are fitted beside the arms' means.</summary>
    public int Coefficients { get; private set; }

    /// <summary>For one normal response: the residual sum of squares with a free mean for each arm.</summary>
    public double ResidualSquares
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => adjustedSquares ?? Groups.Scatter[0];
    }

    /// <summary>For one normal response: the arms' own variances. They last until the next call.</summary>
    public ArmVariances Variances()
    {
        variances ??= new ArmVariances();
        Regression?.Restart();
        return Regression is null ? variances.Of(Groups) : variances.Of(Regression);
    }

    /// <summary>Starts on new data, which count as unadjusted until <c>Adjust</c> is called.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(FirstStageAnalysis analysis, SufficientStatistics groups)
    {
        if (Analysis != analysis || Groups != groups || Adjusted is not null)
        {
            (Analysis, Groups, Adjusted, Regression) = (analysis, groups, null, null);
            (Coefficients, adjustedSquares) = (0, null);
        }

        hasEstimates = false;
    }

    /// <summary>Sets estimates to which curves are fitted by generalised least squares.</summary>
    /// <param name="covariance">The estimates' covariance, row by row.</param>
    /// <param name="shared">See <see cref="ArmEstimates.SharedVariance"/>.</param>
    /// <returns>Whether the covariance is positive definite.</returns>
    public bool Adjust(ReadOnlySpan<double> means, ReadOnlySpan<double> covariance, double degrees, double shared = 0)
    {
        SetEstimates(means, covariance, degrees);
        estimates.SharedVariance = shared;
        return (Adjusted = loss ??= new AdjustedLoss()).SetCovariance(means, covariance, shared);
    }

    /// <summary>Sets the estimates of a regression whose equations have just been factored at them.</summary>
    /// <param name="variance">
    /// The dispersion, which multiplies the inverse information; NaN where the estimates have no variance.
    /// </param>
    /// <param name="isQuadratic">Whether the regression's deviance is quadratic in the arms' values.</param>
    public void Adjust(
        Regression regression,
        ReadOnlySpan<double> means,
        double variance,
        double degreesOfFreedom,
        bool isQuadratic)
    {
        Regression = regression;
        (Coefficients, adjustedSquares) = (regression.Table.Coefficients, regression.LossOfArms);
        Adjusted = loss ??= new AdjustedLoss();
        Adjusted.SetRegression(means, regression, isQuadratic);
        SetEstimates(means, Adjusted.Covariance(variance), degreesOfFreedom);
        estimates.ByArm = Analysis.VariancesByArm ? Variances() : null;
    }

    /// <summary>Sets the arms' means of a linear model for normal outcomes that has a closed form.</summary>
    /// <returns>The <see cref="AdjustedLoss.Precision"/> at unit variance, for the caller to fill.</returns>
    public Span<double> AdjustLinear(ReadOnlySpan<double> means, double residualSquares, int coefficients)
    {
        (Coefficients, adjustedSquares) = (coefficients, residualSquares);
        (Adjusted = loss ??= new AdjustedLoss()).SetEstimates(means);
        return Adjusted.Precision;
    }

    private void SetEstimates(ReadOnlySpan<double> means, ReadOnlySpan<double> covariance, double degreesOfFreedom)
    {
        estimates.Clear(degreesOfFreedom);
        for (int i = 0; i < Groups.Enrolled.Count; i++)
        {
            if (Groups.Observed(i) > 0)
            {
                estimates.Add(Groups.Enrolled.Doses[i], means[estimates.Count], double.NaN, Groups.Observed(i));
            }
        }

        estimates.Correlate(covariance);
        hasEstimates = true;
    }
}
