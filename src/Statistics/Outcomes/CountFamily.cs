namespace DoseGrain.Statistics;

/// <summary>
/// Counts with mean μ = exp(curve) and variance μ + α μ², which are Poisson at α = 0 (Lawless 1987). An observation
/// holds the mean count ȳ and its logarithm, or, for ȳ = 0, the logarithm of a small mean from which a fit starts.
/// </summary>
internal sealed class CountFamily(double dispersion) : Family(responses: 1, observationWidth: 2)
{
    /// <summary>Far below the data the loss is nearly linear, so Newton steps are limited to this length.</summary>
    public const double LongestStep = 20;

    /// <summary>Within this relative distance of the data, nine terms of the deviance's series are exact.</summary>
    private const double SeriesRadius = 0.02;

    /// <summary>Up to this mean count, one patient's deviance is good to about 1e-14 without that series.</summary>
    private const double LargeCount = 20;

    /// <summary>α for each lane, since the lanes may hold different trials.</summary>
    private Lanes alpha = Lanes.Of(dispersion);

    public override double Overdispersion
    {
        get => alpha.ToScalar();
        set => alpha = Lanes.Of(value);
    }

    public override bool ComparesLaneByLane => true;

    public override bool IsQuadratic => false;

    public override bool CanSeparate => true;

    public override Family ForLanes() => new CountFamily(Overdispersion);

    public override void SetLaneNuisance(int lane, Family source) =>
        LaneMask.At(ref alpha, lane) = source.Overdispersion;

    public override Lanes Expected(in Lanes mean) => LaneMath.Exp(mean);

    public override Lanes ExpectedSlope(in Lanes mean) => LaneMath.Exp(mean);

    public override void Complete(Span<Lanes> observation) =>
        observation[1] = (observation[0] > 0) & LaneMath.LogOfBase(observation[0]);

    public override Lanes Rounding(ReadOnlySpan<Lanes> observation) => 1e-20 * Information(observation[0]);

    [MethodImpl(Kernel.Options)]
    public override void ScaleToInformation(Span<Lanes> rows, int stride)
    {
        rows[^1] = Expected(rows[^1]);
        Scale(rows[..^1], Vector512.Sqrt(Information(rows[^1])));
    }

    [MethodImpl(Kernel.Options)]
    public override Lanes Compare(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation)
    {
        Lanes mean = LaneMath.Exp(rows[^1]);
        Lanes half = HalfDeviance(rows[^1], mean, observation, leastCount: 0);
        Lanes root = Vector512.Sqrt(Curvature(mean, observation[0], out Lanes score));
        Scale(rows[..^1], root);
        rows[^1] = score / root;
        return 2 * half;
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
            weights[i] = LaneMath.Exp(curve[i]);
        }

        Lanes half = Lanes.Zero;
        for (int i = 0; i < patients.Length; i++)
        {
            Lanes own = HalfDeviance(curve[i], weights[i], observations.Slice(2 * i, 2), LargeCount);
            half = LaneMath.MultiplyAdd(patients[i], own, half);
        }

        for (int i = 0; i < patients.Length; i++)
        {
            Lanes curvature = Curvature(weights[i], observations[2 * i], out Lanes score);
            curve[i] = score / curvature;
            weights[i] = patients[i] * curvature;
        }

        return 2 * half;
    }

    [MethodImpl(Kernel.Options)]
    public override void Approximate(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation)
    {
        rows[^1] = observation[1] - rows[^1];
        Scale(rows, Vector512.Sqrt(InformationAtStart(observation)));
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
            curve[i] = observations[(2 * i) + 1];
            weights[i] = patients[i] * InformationAtStart(observations.Slice(2 * i, 2));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes InformationAtStart(ReadOnlySpan<Lanes> observation)
    {
        Lanes hasEvents = observation[0] > 0;
        return Information(hasEvents.All ? observation[0] : hasEvents.Choose(observation[0], Expected(observation[1])));
    }

    /// <summary>μ / (1 + α μ): one patient's information on the curve.</summary>
    private Lanes Information(Lanes mean) => mean / (1 + (alpha * mean));

    /// <summary>The second derivative of half the deviance in the curve, and minus its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Curvature(Lanes mean, Lanes count, out Lanes score)
    {
        Lanes shrinkage = 1 / LaneMath.MultiplyAdd(alpha, mean, Lanes.One);
        score = (count - mean) * shrinkage;
        Lanes curvature = mean * shrinkage * shrinkage * LaneMath.MultiplyAdd(alpha, count, Lanes.One);
        return AtLeastShareOf(score, curvature, 1 / LongestStep);
    }

    /// <summary>
    /// ȳ ln(ȳ / μ) + (ȳ + 1/α) ln w, with w = (1 + α μ) / (1 + α ȳ). The second term is (μ − ȳ) ln w / (w − 1), which
    /// also holds at α = 0. It is infinite where the mean is capped, or it would fall again as the curve rose further.
    /// </summary>
    /// <param name="leastCount">Above this mean count, a deviance near 0 keeps its digits.</param>
    [MethodImpl(Kernel.Options)]
    private Lanes HalfDeviance(in Lanes curve, in Lanes mean, ReadOnlySpan<Lanes> observation, double leastCount)
    {
        Lanes count = observation[0];
        Lanes gap = mean - count;
        Lanes w = LaneMath.MultiplyAdd(alpha, mean, Lanes.One) / LaneMath.MultiplyAdd(alpha, count, Lanes.One);
        Lanes inflated = ~Vector512.Equals(w, Lanes.One);
        Lanes logOverExcess = inflated.Any ? inflated.Choose(LaneMath.Log(w) / (w - Lanes.One), Lanes.One) : Lanes.One;
        Lanes half = (gap * logOverExcess) - (count * (curve - observation[1]));
        Lanes near = (Vector512.Abs(gap) < SeriesRadius * count) & (count > leastCount);
        half = near.Any ? near.Choose(NearData(count, gap), half) : half;
        return (curve > LaneMath.LargestExponent).Choose(Lanes.Of(double.PositiveInfinity), half);
    }

    /// <summary>
    /// Half the deviance near the data, where its two terms nearly cancel. With h(u) = (u − ln(1 + u)) / u², r = (μ −
    /// ȳ) / ȳ and s = w − 1, their sum is (μ − ȳ) (r h(r) − s h(s)).
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private Lanes NearData(in Lanes count, in Lanes gap)
    {
        Lanes r = gap / count;
        Lanes s = alpha * gap / (1 + (alpha * count));
        Lanes ofR = Lanes.Zero;
        Lanes ofS = Lanes.Zero;
        foreach (double coefficient in RisingSums.Series)
        {
            ofR = coefficient - (r * ofR);
            ofS = coefficient - (s * ofS);
        }

        return gap * ((r * ofR) - (s * ofS));
    }
}
