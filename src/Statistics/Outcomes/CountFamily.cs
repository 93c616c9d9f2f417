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

    /// <summary>
    /// Half the deviance is ȳ ln(ȳ / μ) + (ȳ + 1/α) ln w, with w = (1 + α μ) / (1 + α ȳ). Its second term is
    /// (μ − ȳ) ln w / (w − 1), which also holds at α = 0.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public override Lanes Compare(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation)
    {
        Lanes mean = LaneMath.Exp(rows[^1]);
        Lanes ratio = InflationRatio(mean, observation[0]);
        return ScaleForNewton(rows, observation, mean, ratio, LogOfRatio(ratio));
    }

    [MethodImpl(Kernel.Options)]
    public override Lanes CompareAll(
        Span<Lanes> rows,
        int stride,
        ReadOnlySpan<Lanes> observations,
        ReadOnlySpan<Lanes> weights)
    {
        Span<(Lanes Mean, Lanes Ratio, Lanes Log)> doses = stackalloc (Lanes, Lanes, Lanes)[weights.Length];
        for (int i = 0; i < doses.Length; i++)
        {
            doses[i].Mean = LaneMath.Exp(rows[((i + 1) * stride) - 1]);
        }

        for (int i = 0; i < doses.Length; i++)
        {
            doses[i].Ratio = InflationRatio(doses[i].Mean, observations[i * ObservationWidth]);
        }

        foreach (ref (Lanes Mean, Lanes Ratio, Lanes Log) dose in doses)
        {
            dose.Log = LogOfRatio(dose.Ratio);
        }

        Lanes deviance = Lanes.Zero;
        for (int i = 0; i < doses.Length; i++)
        {
            ReadOnlySpan<Lanes> observation = observations.Slice(i * ObservationWidth, ObservationWidth);
            Lanes unit = ScaleForNewton(
                rows.Slice(i * stride, stride), observation, doses[i].Mean, doses[i].Ratio, doses[i].Log);
            deviance = LaneMath.MultiplyAdd(weights[i], unit, deviance);
        }

        return deviance;
    }

    [MethodImpl(Kernel.Options)]
    public override void Approximate(Span<Lanes> rows, int stride, ReadOnlySpan<Lanes> observation)
    {
        Lanes hasEvents = observation[0] > 0;
        Lanes start = hasEvents.All ? observation[0] : hasEvents.Choose(observation[0], Expected(observation[1]));
        rows[^1] = observation[1] - rows[^1];
        Scale(rows, Vector512.Sqrt(Information(start)));
    }

    /// <summary>ln w. Poisson counts, whose w is 1, need no logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes LogOfRatio(in Lanes w) => w == Lanes.One ? Lanes.Zero : LaneMath.Log(w);

    /// <summary>w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes InflationRatio(in Lanes mean, in Lanes count) => (1 + (alpha * mean)) / (1 + (alpha * count));

    /// <summary>The rest of <see cref="Compare"/>, given μ, w and ln w.</summary>
    [MethodImpl(Kernel.Options)]
    private Lanes ScaleForNewton(
        Span<Lanes> rows,
        ReadOnlySpan<Lanes> observation,
        in Lanes mean,
        in Lanes w,
        in Lanes log)
    {
        Lanes gap = mean - observation[0];
        Lanes inflation = 1 + (alpha * mean);
        Lanes half = HalfDeviance(rows[^1], gap, w, log, observation);
        Lanes score = -gap / inflation;
        Lanes least = LeastCurvature + (Vector512.Abs(score) * (1 / LongestStep));
        Lanes root = Vector512.Sqrt(LaneMath.AtLeast(mean / (inflation * w), least));
        Scale(rows[..^1], root);
        rows[^1] = score / root;
        return 2 * half;
    }

    /// <summary>μ / (1 + α μ): one patient's information on the curve.</summary>
    private Lanes Information(Lanes mean) => mean / (1 + (alpha * mean));

    /// <summary>It is infinite where the mean is capped, or it would fall again as the curve rose further.</summary>
    [MethodImpl(Kernel.Options)]
    private Lanes HalfDeviance(in Lanes curve, in Lanes gap, in Lanes w, in Lanes log, ReadOnlySpan<Lanes> observation)
    {
        Lanes count = observation[0];
        Lanes logOverExcess = (Vector512.Abs(1 - w) > 0).Choose(log / (w - Lanes.One), Lanes.One);
        Lanes half = (gap * logOverExcess) - (count * (curve - observation[1]));
        Lanes near = Vector512.Abs(gap) < SeriesRadius * count;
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
