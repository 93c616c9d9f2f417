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

    protected override Lanes RootInformation(in Lanes mean) => Vector512.Sqrt(ExpectedSlope(mean));

    protected override Lanes RoughLink(in Lanes probability) => LaneMath.Log(probability / (1 - probability));

    [MethodImpl(Kernel.Options)]
    protected override Lanes Loss(in Lanes mean, in Lanes share, out Lanes score, out Lanes curvature)
    {
        Lanes size = Vector512.Abs(mean);
        Lanes likely = LaneMath.Logistic(size, out Lanes unlikely);
        Lanes against = (mean > 0).Choose(1 - share, share);
        score = (mean > 0).Choose(unlikely - against, against - unlikely);
        curvature = likely * unlikely;
        return (against * size) - LaneMath.Log(likely);
    }
}
