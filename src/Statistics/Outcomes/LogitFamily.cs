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

    [MethodImpl(Kernel.Options)]
    public override Lanes CompareAll(
        Span<Lanes> rows,
        int stride,
        ReadOnlySpan<Lanes> observations,
        ReadOnlySpan<Lanes> weights)
    {
        Span<Lanes> odds = stackalloc Lanes[weights.Length];
        Span<Lanes> logs = stackalloc Lanes[weights.Length];
        for (int i = 0; i < odds.Length; i++)
        {
            odds[i] = LaneMath.Exp(-Vector512.Abs(rows[((i + 1) * stride) - 1]));
        }

        for (int i = 0; i < odds.Length; i++)
        {
            logs[i] = LaneMath.Log(1 + odds[i]);
        }

        Lanes deviance = Lanes.Zero;
        for (int i = 0; i < odds.Length; i++)
        {
            Span<Lanes> own = rows.Slice(i * stride, stride);
            ReadOnlySpan<Lanes> observation = observations.Slice(i * ObservationWidth, ObservationWidth);
            Lanes loss = LossGiven(own[^1], observation[0], odds[i], logs[i], out Lanes score, out Lanes curvature);
            Lanes unit = ScaleForNewton(own, observation, loss, score, curvature);
            deviance = LaneMath.MultiplyAdd(weights[i], unit, deviance);
        }

        return deviance;
    }

    protected override Lanes RootInformation(in Lanes mean) => Vector512.Sqrt(ExpectedSlope(mean));

    protected override Lanes RoughLink(in Lanes probability) => LaneMath.Log(probability / (1 - probability));

    [MethodImpl(Kernel.Options)]
    protected override Lanes Loss(in Lanes mean, in Lanes share, out Lanes score, out Lanes curvature)
    {
        Lanes odds = LaneMath.Exp(-Vector512.Abs(mean));
        return LossGiven(mean, share, odds, LaneMath.Log(1 + odds), out score, out curvature);
    }

    /// <param name="odds">The odds of the less likely outcome.</param>
    /// <param name="log">ln(1 + odds).</param>
    [MethodImpl(Kernel.Options)]
    private static Lanes LossGiven(
        in Lanes mean,
        in Lanes share,
        in Lanes odds,
        in Lanes log,
        out Lanes score,
        out Lanes curvature)
    {
        Lanes likely = 1 / (1 + odds);
        Lanes unlikely = odds * likely;
        Lanes against = (mean > 0).Choose(1 - share, share);
        score = (mean > 0).Choose(unlikely - against, against - unlikely);
        curvature = likely * unlikely;
        return LaneMath.MultiplyAdd(against, Vector512.Abs(mean), log);
    }
}
