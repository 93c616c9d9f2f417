namespace DoseGrain.Statistics;

/// <summary>
/// The distribution of outcomes around the curve. It turns the rows of <see cref="Predictor"/> into those of an
/// ordinary least-squares problem, so that designs and fits need not know the distribution.
/// </summary>
internal abstract class Family(int responses, int observationWidth)
{
    /// <summary>Keeps the working residual finite where both the score and the curvature underflow.</summary>
    protected const double LeastCurvature = 1e-200;

    public int Responses => responses;

    /// <summary>
    /// The numbers in one dose's observation: the mean of each response, and then any that the family adds.
    /// </summary>
    public int ObservationWidth => observationWidth;

    /// <summary>Whether the deviance is quadratic in the curve, so that one least-squares step minimises it.</summary>
    public abstract bool IsQuadratic { get; }

    /// <summary>Whether each lane's rows depend on that lane alone, so that lanes may hold different trials.</summary>
    public virtual bool ComparesLaneByLane => false;

    /// <summary>
    /// Whether the likelihood can rise without a maximum as linear parameters grow, as under separation.
    /// </summary>
    public virtual bool CanSeparate => false;

    /// <summary>The α of a variance μ + α μ², which is 1 / size for counts. Other families leave it unused.</summary>
    public virtual double Overdispersion { get; set; }

    /// <summary>
    /// For detecting separation. If a group has no events, this is one patient's expected events at this value of the
    /// curve; if all its patients respond, the probability of no response. Otherwise it is infinite.
    /// </summary>
    public virtual double ExpectedLacking(double curve, double meanOutcome) =>
        meanOutcome == 0 ? Expected(Lanes.Of(curve))[0] : double.PositiveInfinity;

    /// <summary>
    /// A family of the same kind with separate nuisance parameters for each lane; this family if it has none.
    /// </summary>
    public virtual Family ForLanes() => this;

    /// <summary>Gives one lane the nuisance parameters of the family that this one was made from.</summary>
    public virtual void SetLaneNuisance(int lane, Family source)
    {
    }

    /// <summary>The expected outcome where the curve has this value.</summary>
    public virtual Lanes Expected(in Lanes mean) => mean;

    /// <summary>The derivative of <see cref="Expected"/>.</summary>
    public virtual Lanes ExpectedSlope(in Lanes mean) => Lanes.One;

    /// <summary>Fills the rest of an observation whose means are set.</summary>
    public virtual void Complete(Span<Lanes> observation)
    {
    }

    /// <summary>The deviance for one patient that rounding error alone can produce.</summary>
    public abstract Lanes Rounding(ReadOnlySpan<Lanes> observation);

    /// <summary>
    /// Scales the derivatives so that Σ rowᵀ row is one patient's information. The last column gets Expected.
    /// </summary>
    public abstract void ScaleToInformation(Span<Lanes> rows, int stride);

    /// <summary>
    /// Scales the derivatives for a Newton step on the deviance. The last column gets the working residual.
    /// </summary>
    /// <returns>One patient's deviance.</returns>
    public abstract Lanes Compare(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation);

    /// <summary>
    /// For one response: <see cref="Compare"/> at one dose after another, as a weighted regression on the unscaled
    /// derivatives. The deviance is only exact to rounding beside the number of patients.
    /// </summary>
    /// <param name="curve">Holds the curve by dose, and gets the working residuals.</param>
    /// <param name="weights">Gets the working weights of all patients.</param>
    /// <returns>The deviance of all patients.</returns>
    [MethodImpl(Kernel.Options)]
    public virtual Lanes Reweigh(
        ReadOnlySpan<Lanes> observations,
        ReadOnlySpan<Lanes> patients,
        Span<Lanes> curve,
        Span<Lanes> weights)
    {
        Lanes deviance = Lanes.Zero;
        Span<Lanes> row = [default, default];
        for (int i = 0; i < patients.Length; i++)
        {
            (row[0], row[1]) = (Lanes.One, curve[i]);
            deviance += patients[i] * Compare(row, 2, observations.Slice(i * observationWidth, observationWidth));
            curve[i] = row[1] / row[0];
            weights[i] = patients[i] * row[0] * row[0];
        }

        return deviance;
    }

    /// <summary>For one response: the data on the link's scale, with their weights, from which a fit starts.</summary>
    public virtual void WeighAtData(
        ReadOnlySpan<Lanes> observations,
        ReadOnlySpan<Lanes> patients,
        Span<Lanes> curve,
        Span<Lanes> weights)
    {
        observations.CopyTo(curve);
        patients.CopyTo(weights);
    }

    /// <summary>Like <see cref="Compare"/>, but linearised at the data, so that it needs no starting values.</summary>
    public virtual void Approximate(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation) =>
        Compare(rows, stride, observation);

    /// <summary>A curvature that is raised to a share of the score, which keeps Newton's step finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Lanes AtLeastShareOf(Lanes score, Lanes curvature, double share) => Vector512.MaxNative(
        LaneMath.MultiplyAdd(Vector512.Abs(score), Lanes.Of(share), Lanes.Of(LeastCurvature)), curvature);

    protected static void Scale(Span<Lanes> row, Lanes factor)
    {
        foreach (ref Lanes entry in row)
        {
            entry *= factor;
        }
    }
}
