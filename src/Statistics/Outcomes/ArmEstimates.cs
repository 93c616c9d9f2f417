namespace DoseGrain.Statistics;

/// <summary>
/// An estimate for each dose, on the link's scale, with their covariance (Pinheiro, Bornkamp, Glimm and Bretz 2014).
/// Its buffers are reused.
/// </summary>
internal sealed class ArmEstimates
{
    /// <summary>
    /// Satterthwaite's degrees of freedom are rounded down after this is added, for their rounding error.
    /// </summary>
    public const double RoundingOfDegrees = 1e-6;

    private double[] doses = [];
    private double[] means = [];
    private double[] variances = [];
    private double[] patients = [];
    private double[] covariance = [];
    private int lastVisit;

    public int Count { get; private set; }

    /// <summary>In ascending order.</summary>
    public ReadOnlySpan<double> Doses => doses.AsSpan(0, Count);

    public ReadOnlySpan<double> Means => means.AsSpan(0, Count);

    /// <summary>The estimates' variances; NaN where the data have no residual degrees of freedom.</summary>
    public ReadOnlySpan<double> Variances => variances.AsSpan(0, Count);

    /// <summary>The patients behind each estimate.</summary>
    public ReadOnlySpan<double> Patients => patients.AsSpan(0, Count);

    /// <summary>The degrees of freedom of the variances; infinite where the variances count as known.</summary>
    public double DegreesOfFreedom { get; private set; }

    public bool AreIndependent { get; private set; }

    /// <summary>The covariance with each arm's own variance, where the test asks for it; otherwise null.</summary>
    public ArmVariances? ByArm { get; set; }

    /// <summary>The mixed model that gave the estimates, if one did.</summary>
    public VisitFit? Visits { get; private set; }

    /// <summary>
    /// The variance of one patient's final outcome, where the estimates' variances are not simply that over their
    /// <see cref="Patients"/>; otherwise NaN.
    /// </summary>
    public double PatientVariance { get; set; }

    /// <summary>
    /// The variance of an error that all estimates share, beside their <see cref="Covariance"/>. It counts where they
    /// are held against a level from outside the trial, such as a historical control, and in no contrast.
    /// </summary>
    public double SharedVariance { get; set; }

    /// <summary>
    /// Where the estimates were given as differences from one arm, and their covariance was recast as that of the arms'
    /// own means: that arm. Otherwise null.
    /// </summary>
    public int? Reference { get; set; }

    /// <summary>Whether each combination of the estimates has degrees of freedom of its own, Satterthwaite's.</summary>
    public bool HasOwnDegrees => ByArm is not null || Visits is not null;

    public double DegreesOf(ReadOnlySpan<double> combination) =>
        ByArm?.DegreesOfFreedom(combination) ?? Visits?.DegreesOfFreedom(lastVisit, combination) ?? DegreesOfFreedom;

    /// <summary>Marks the estimates as a mixed model's at one visit.</summary>
    public void SetVisits(VisitFit? fit, int visit) =>
        (Visits, lastVisit, PatientVariance) = (fit, visit, fit?.Covariance(visit, visit) ?? double.NaN);

    public double Covariance(int row, int column) =>
        row == column ? variances[row] : AreIndependent ? 0 : covariance[(row * Count) + column];

    /// <summary>The covariance of two arms' differences from the control.</summary>
    public double CovarianceOfEffects(int i, int j) =>
        Covariance(i, j) - Covariance(i, 0) - Covariance(0, j) + variances[0];

    public void Clear(double degreesOfFreedom)
    {
        Count = 0;
        AreIndependent = true;
        (ByArm, Visits, Reference, PatientVariance, SharedVariance) = (null, null, null, double.NaN, 0);
        DegreesOfFreedom = degreesOfFreedom;
    }

    public void Add(double dose, double mean, double variance, double outcomes)
    {
        int index = Count++;
        LaneArray.Reserve(ref doses, Count);
        LaneArray.Reserve(ref means, Count);
        LaneArray.Reserve(ref variances, Count);
        LaneArray.Reserve(ref patients, Count);
        doses[index] = dose;
        means[index] = mean;
        variances[index] = variance;
        patients[index] = outcomes;
    }

    /// <summary>Sets the covariance matrix, row by row, of the estimates added so far.</summary>
    public void Correlate(ReadOnlySpan<double> matrix)
    {
        LaneArray.Reserve(ref covariance, Count * Count);
        matrix[..(Count * Count)].CopyTo(covariance);
        for (int i = 0; i < Count; i++)
        {
            variances[i] = matrix[i * (Count + 1)];
        }

        AreIndependent = false;
    }
}
