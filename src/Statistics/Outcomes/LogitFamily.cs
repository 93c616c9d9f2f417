namespace DoseGrain.Statistics;

internal sealed class LogitFamily : BinaryFamily
{
    [MethodImpl(Kernel.Options)]
    public override Lanes Expected(in Lanes mean) => LaneMath.Logistic(mean, out _);

    [MethodImpl(Kernel.Options)]
    public override Lanes ExpectedSlope(in Lanes mean) => LaneMath.Logistic(mean, out Lanes rest) * rest;

    /// <summary>A fit starts at each arm's own log odds, unless the arm lacks one kind of outcome.</summary>
    [MethodImpl(Kernel.Options)]
    public override void Complete(Span<Lanes> observation)
    {
        Lanes isMixed = (observation[0] > 0) & (observation[0] < 1);
        Lanes share = isMixed.Choose(observation[0], Shrunk(observation[0]));
        (Lanes logShare, Lanes logRest) = (LaneMath.Log(share), LaneMath.Log(1 - share));
        observation[1] = isMixed & -((share * logShare) + ((1 - share) * logRest));
        observation[2] = logShare - logRest;
        observation[3] = Vector512.Sqrt(share * (1 - share));
    }

    /// <remarks>Each step is taken for all doses in turn, so that the processor overlaps them.</remarks>
    [MethodImpl(Kernel.Options)]
    public override Lanes Reweigh(
        ReadOnlySpan<Lanes> observations,
        ReadOnlySpan<Lanes> patients,
        Span<Lanes> curve,
        Span<Lanes> weights)
    {
        for (int i = 0; i < patients.Length; i++)
        {
            weights[i] = LaneMath.Exp(-Vector512.Abs(curve[i]));
        }

        Lanes half = Lanes.Zero;
        for (int i = 0; i < patients.Length; i++)
        {
            Lanes log = LaneMath.Log(1 + weights[i]);
            half = LaneMath.MultiplyAdd(patients[i], log - observations[(i * ObservationWidth) + 1], half);
        }

        return 2 * (half + WeighAtOdds(observations, patients, curve, weights));
    }

    protected override Lanes RootInformation(in Lanes mean) => Vector512.Sqrt(ExpectedSlope(mean));

    protected override Lanes RoughLink(in Lanes probability) => LaneMath.Log(probability / (1 - probability));

    [MethodImpl(Kernel.Options)]
    protected override Lanes Loss(in Lanes mean, in Lanes share, out Lanes score, out Lanes curvature)
    {
        Lanes odds = LaneMath.Exp(-Vector512.Abs(mean));
        return Derivatives(mean, share, odds, out score, out curvature) + LaneMath.Log(1 + odds);
    }

    /// <param name="odds">The odds of the less likely outcome.</param>
    /// <returns>The loss, less ln(1 + odds).</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Derivatives(Lanes mean, Lanes share, Lanes odds, out Lanes score, out Lanes curvature)
    {
        Lanes likely = 1 / (1 + odds);
        Lanes unlikely = odds * likely;
        Lanes rises = mean > 0;
        Lanes against = rises.Choose(1 - share, share);
        score = (against - unlikely) ^ (rises & Lanes.Of(-0.0));
        curvature = likely * unlikely;
        return against * Vector512.Abs(mean);
    }

    /// <summary>The rest of <see cref="Reweigh"/>, with the odds in the place of the weights.</summary>
    [MethodImpl(Kernel.Options)]
    private Lanes WeighAtOdds(
        ReadOnlySpan<Lanes> observations,
        ReadOnlySpan<Lanes> patients,
        Span<Lanes> curve,
        Span<Lanes> weights)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < patients.Length; i++)
        {
            Lanes share = observations[i * ObservationWidth];
            Lanes loss = Derivatives(curve[i], share, weights[i], out Lanes score, out Lanes curvature);
            curvature = AtLeastShareOf(score, curvature, CurvatureShare);
            curve[i] = score / curvature;
            weights[i] = patients[i] * curvature;
            sum = LaneMath.MultiplyAdd(patients[i], loss, sum);
        }

        return sum;
    }
}
