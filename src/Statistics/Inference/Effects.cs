namespace DoseGrain.Statistics;

/// <summary>
/// A curve's differences from the lowest dose, on the link's scale: at every higher level or, on an interval, at evenly
/// spaced doses. It is immutable, and so thread-safe.
/// </summary>
internal sealed class Effects
{
    /// <summary>The lowest dose without weight, and then the others with equal weights that sum to 1.</summary>
    private readonly DesignMeasure doses;

    /// <summary>False where the curve is infinite at the lowest dose, as log(x) is at 0.</summary>
    private readonly bool exist;

    public Effects(Scenario scenario)
    {
        exist = !CertainControl.IsCertain(scenario);
        double[] all = EffectDoses.Of(scenario);
        doses = DesignMeasure.Of(all, all.Select((_, i) => i == 0 ? 0 : 1.0 / (all.Length - 1)));
    }

    /// <summary>The effects of one response, by vector of doses.</summary>
    public Lanes[] Of(Predictor curve, int response)
    {
        double lowest = exist ? curve.Mean(doses.DoseLanes[0], response)[0] : double.NaN;
        return [.. doses.DoseLanes.ToArray().Select(vector => curve.Mean(vector, response) - Lanes.Of(lowest))];
    }

    /// <summary>The mean absolute difference between a curve's effects and others.</summary>
    [MethodImpl(Kernel.Options)]
    public double MeanError(Predictor curve, int response, ReadOnlySpan<Lanes> others)
    {
        Lanes lowest = Lanes.Zero;
        Lanes sum = Lanes.Zero;
        for (int v = 0; v < others.Length; v++)
        {
            Lanes mean = curve.Mean(doses.DoseLanes[v], response);
            lowest = v == 0 ? Lanes.Of(mean.ToScalar()) : lowest;
            sum = LaneMath.MultiplyAdd(doses.WeightLanes[v], Vector512.Abs(mean - lowest - others[v]), sum);
        }

        return LaneMath.Sum(sum);
    }

    /// <summary>The table of a fit's effects, response by response.</summary>
    /// <param name="profile">Null for Wald intervals.</param>
    public IEnumerable<DoseEstimate> Table(IFittedCurve curve, ProfileIntervals? profile) =>
        from response in Enumerable.Range(0, curve.Predictor.Responses)
        where exist
        let all = Array.ConvertAll(
            doses.Doses[1..].ToArray(), dose => Difference(curve, response, dose, doses.Doses[0]))
        from wald in all
        select profile is null ? wald : Profiled(wald, response, profile, all.Max(one => Math.Abs(one.Value)));

    /// <summary>The curve's value at a dose, less its value at the reference dose if one is given.</summary>
    public static DoseEstimate Difference(IFittedCurve curve, int response, double dose, double? reference)
    {
        Predictor predictor = curve.Predictor;
        Component component = predictor.Model.Components[response];
        Lanes signs = Vector512.Create(1, reference is null ? 0 : -1, 0, 0, 0, 0, 0, 0.0);
        double value = LaneMath.Sum(signs * predictor.Mean(Lanes.Of(dose).WithElement(1, reference ?? dose), response));
        double[] derivatives =
        [
            .. Enumerable.Range(0, predictor.Values.Length)
                .Select(k => component.Holds(k) ? LaneMath.Sum(signs * predictor.Derivative(k)) : 0),
        ];
        Estimate estimate = curve.Around(value, derivatives);
        return new DoseEstimate(dose, estimate.Value, estimate.Se, estimate.Lower, estimate.Upper)
        {
            Response = predictor.Responses > 1 ? component.Name : null,
        };
    }

    private static DoseEstimate Profiled(DoseEstimate wald, int response, ProfileIntervals profile, double largest)
    {
        Estimate found =
            profile.Effect(response, wald.Dose, new Estimate(wald.Value, wald.Se, wald.Lower, wald.Upper), largest);
        return wald with
        {
            Lower = found.Lower,
            Upper = found.Upper,
            LowerEnd = found.LowerEnd,
            UpperEnd = found.UpperEnd,
        };
    }
}
