namespace DoseGrain.Statistics;

/// <summary>
/// Binary outcomes. An observation holds four numbers: the share of responders, the loss of the saturated model, and
/// the linear predictor and square root of the weight from which a fit starts.
/// </summary>
internal abstract class BinaryFamily() : Family(responses: 1, observationWidth: 4)
{
    /// <summary>
    /// A half deviance below this share of the saturated model's loss has lost too many digits in the subtraction.
    /// </summary>
    private const double CancellationShare = 1e-5;

    /// <summary>Within this relative distance of the data, the deviance's series is exact to rounding.</summary>
    private const double SeriesRadius = 0.02;

    /// <summary>
    /// Far out in a tail the loss is nearly linear. Raising its second derivative to this share of the score keeps a
    /// Newton step finite.
    /// </summary>
    public const double CurvatureShare = 1e-3;

    public override bool IsQuadratic => false;

    public override bool ComparesLaneByLane => true;

    public override bool CanSeparate => true;

    /// <summary>The logit and probit links are symmetric, so non-responders mirror responders.</summary>
    public override double ExpectedLacking(double curve, double meanOutcome) =>
        meanOutcome == 1 ? base.ExpectedLacking(-curve, 0) : base.ExpectedLacking(curve, meanOutcome);

    [MethodImpl(Kernel.Options)]
    public override void Complete(Span<Lanes> observation)
    {
        Lanes share = observation[0];
        Lanes rest = 1 - share;
        observation[1] = -((share * LaneMath.LogOfBase(share)) + (rest * LaneMath.LogOfBase(rest)));
        observation[2] = RoughLink(Shrunk(share));
        observation[3] = RootInformation(observation[2]);
    }

    public override Lanes Rounding(ReadOnlySpan<Lanes> observation) => 1e-20 + (1e-20 / (1.00001 - observation[0]));

    [MethodImpl(Kernel.Options)]
    public override void ScaleToInformation(Span<Lanes> rows, int stride)
    {
        Scale(rows[..^1], RootInformation(rows[^1]));
        rows[^1] = Expected(rows[^1]);
    }

    [MethodImpl(Kernel.Options)]
    public override Lanes Compare(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation)
    {
        Lanes loss = Loss(rows[^1], observation[0], out Lanes score, out Lanes curvature);
        Lanes excess = loss - observation[1];
        Lanes cancels = excess < CancellationShare * observation[1];
        if (cancels.Any)
        {
            excess = cancels.Choose(SmallHalfDeviance(Expected(rows[^1]), observation[0], excess), excess);
        }

        Lanes root = Vector512.Sqrt(AtLeastShareOf(score, curvature, CurvatureShare));
        Scale(rows[..^1], root);
        rows[^1] = score / root;
        return 2 * excess;
    }

    [MethodImpl(Kernel.Options)]
    public override void Approximate(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation)
    {
        rows[^1] = observation[2] - rows[^1];
        Scale(rows, observation[3]);
    }

    [MethodImpl(Kernel.Options)]
    public override void WeighAtData(
        ReadOnlySpan<Lanes> observations,
        ReadOnlySpan<Lanes> patients,
        Span<Lanes> curve,
        Span<Lanes> weights)
    {
        for (int i = 0; i < patients.Length; i++)
        {
            ReadOnlySpan<Lanes> observation = observations.Slice(i * ObservationWidth, ObservationWidth);
            curve[i] = observation[2];
            weights[i] = patients[i] * observation[3] * observation[3];
        }
    }

    /// <summary>A share moved far enough from 0 and 1 for a fit to start there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Lanes Shrunk(Lanes share) => 0.02 + (0.96 * share);

    /// <summary>π′ / √(π (1 − π)).</summary>
    protected abstract Lanes RootInformation(in Lanes mean);

    /// <summary>Roughly the curve's value that gives a probability.</summary>
    protected abstract Lanes RoughLink(in Lanes probability);

    /// <summary>−y ln π − (1 − y) ln(1 − π), minus its derivative in the curve, and its second derivative.</summary>
    protected abstract Lanes Loss(in Lanes mean, in Lanes share, out Lanes score, out Lanes curvature);

    /// <summary>
    /// Half the deviance, from its series in π − y. Near the data, subtracting the two losses would lose digits.
    /// </summary>
    private static Lanes SmallHalfDeviance(Lanes probability, Lanes share, Lanes otherwise)
    {
        Lanes rise = (probability - share) / share;
        Lanes fall = (share - probability) / (1 - share);
        Lanes series = (share * BeyondLog(rise)) + ((1 - share) * BeyondLog(fall));
        return (Vector512.Abs(rise) + Vector512.Abs(fall) < SeriesRadius).Choose(series, otherwise);
    }

    /// <summary>u − ln(1 + u), for small u.</summary>
    private static Lanes BeyondLog(Lanes u)
    {
        Lanes sum = Lanes.Zero;
        for (int k = 9; k >= 2; k--)
        {
            sum = (1.0 / k) - (u * sum);
        }

        return u * u * sum;
    }
}
