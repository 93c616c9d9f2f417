namespace DoseGrain.Statistics;

/// <summary>
/// Carries a fit past its default bounds where the data support values beyond them: along the doses in use, and then
/// out to the outer bounds, if the data determine the fit well there. Bounds that the study states are never passed.
/// The bounds in force follow from the sample and the estimates alone, so simulated and real trials agree.
/// </summary>
internal sealed class WiderSearch
{
    /// <summary>A dilution series has two or more doses above 0 that are at most this share of the top dose.</summary>
    private const double Diluted = 0.01;

    /// <summary>In a dilution series, an ED50 may be as low as this share of the lowest dose above 0.</summary>
    private const double BelowLowestDose = 0.1;

    /// <summary>
    /// Descents start from doses at least this factor apart; an Emax curve rises from 10% to 90% over a factor of 81.
    /// </summary>
    private const double StartSpacing = 3;

    /// <summary>The greatest standard error of a well determined parameter, relative to its value.</summary>
    private const double WellDetermined = 1.0 / 3;

    /// <summary>A relative standard error that shows a plateau.</summary>
    private const double Undetermined = 10;

    /// <summary>χ² with one degree of freedom at 5%.</summary>
    private const double Significant = 3.84;

    private readonly FitSpace usual;
    private readonly FitSpace space;
    private readonly Fitter fitter;
    private readonly int[] doseLike;

    /// <summary>Whether the outer bounds are on the scales of the default ones, so that errors carry over.</summary>
    private readonly bool keepsScales;
    private readonly double[] start;
    private readonly double[] kept;
    private readonly double[] gradient;
    private readonly double[] curvature;
    private FitSpace expanded;

    public WiderSearch(FitSpace usual, Family family, double tolerance)
    {
        this.usual = usual;
        expanded = space = usual.Widest();
        fitter = new Fitter(space, family, tolerance, ProbabilityRange.For(space, family));
        doseLike = [.. usual.Searched.Where(usual.FollowsDoses)];
        keepsScales = usual.Searched.All(k => usual.OuterAxisOf(k) is not { } outer
            || (outer.IsLogarithmic && usual.AxisOf(k)!.IsLogarithmic));
        start = new double[usual.Model.Values.Length];
        kept = new double[start.Length];
        gradient = new double[usual.Searched.Length];
        curvature = new double[gradient.Length * gradient.Length];
    }

    /// <summary>Whether a wider search may be needed: a quick check, false for most fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayImprove(Sample sample, bool atBound) =>
        (atBound && usual.HasOuterBounds) || usual.KeepingSign.Length > 0 || FollowsDoses(sample);

    /// <summary>Whether the derivatives at a bound show the fit to be too poorly determined to search beyond.</summary>
    /// <param name="expansion">The fit's <see cref="GlobalSearch.Expansion"/>, or empty.</param>
    public bool IsMerelyWeak(Sample sample, ReadOnlySpan<double> expansion, double dispersion)
    {
        if (expansion.IsEmpty || !keepsScales || FollowsDoses(sample))
        {
            return false;
        }

        int searched = gradient.Length;
        for (int a = 0, at = searched; a < searched; a++)
        {
            gradient[a] = expansion[a];
            for (int b = 0; b <= a; b++)
            {
                curvature[(a * searched) + b] = expansion[at++];
            }
        }

        expanded = usual;
        return Cholesky.InvertNearby(curvature, searched) && !IsPromising(dispersion);
    }

    /// <param name="found">Holds the best fit within the default bounds.</param>
    /// <param name="dispersion">The variance that the deviance is in units of.</param>
    /// <returns>The fitter that holds the final fit, within the bounds then in force.</returns>
    public Fitter Improve(Fitter found, Sample sample, double dispersion)
    {
        bool followsDoses = FollowsDoses(sample);
        if (!followsDoses && !(usual.HasOuterBounds && found.IsAtBound) && !MayHaveOtherSign(found, sample, dispersion))
        {
            return found;
        }

        fitter.Resume(found.Values, found.Deviance);
        Confine(sample, outer: false);
        if (followsDoses)
        {
            SearchAlongDoses(sample);
        }

        bool promising = (fitter.IsAtBound && Expand(fitter, sample) && IsPromising(dispersion))
            || MayHaveOtherSign(fitter, sample, dispersion);
        return (promising && SearchBeyond(sample, dispersion)) || followsDoses ? fitter : found;
    }

    /// <summary>The bounds that were in force for a fit. They last until the next call.</summary>
    public FitSpace BoundsOf(Sample sample, ReadOnlySpan<double> values)
    {
        Confine(sample, outer: false);
        if (!space.Holds(values))
        {
            Confine(sample, outer: true);
        }

        return space;
    }

    /// <summary>The bounds for a fit's intervals: the outer ones if it is well determined.</summary>
    public FitSpace IntervalBoundsOf(Sample sample, ReadOnlySpan<double> values, double dispersion)
    {
        Confine(sample, outer: true);
        fitter.Resume(values, 0);
        return usual.HasOuterBounds && Expand(fitter, sample) && IsWithin(WellDetermined, dispersion)
            ? space
            : BoundsOf(sample, values);
    }

    private static int FirstPositive(ReadOnlySpan<double> doses) => doses[0] > 0 ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FollowsDoses(Sample sample) => doseLike.Length > 0 && (IsSeries(sample) || ExceedsRange(sample));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSeries(Sample sample)
    {
        ReadOnlySpan<double> doses = sample.Points.Doses;
        int second = FirstPositive(doses) + 1;
        return doses[0] >= 0 && second < doses.Length && doses[second] <= Diluted * usual.Doses.Top;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ExceedsRange(Sample sample) => !usual.Doses.IsEndless && sample.Points.Doses[^1] > usual.Doses.Max;

    private void Confine(Sample sample, bool outer)
    {
        ReadOnlySpan<double> doses = sample.Points.Doses;
        double lowest = IsSeries(sample) ? BelowLowestDose * doses[FirstPositive(doses)] : double.PositiveInfinity;
        double highest = ExceedsRange(sample) ? DoseScale.AboveTopDose * doses[^1] : double.NegativeInfinity;
        for (int a = 0; a < space.Axes.Length; a++)
        {
            int k = space.Searched[a];
            Axis axis = (outer ? usual.OuterAxisOf(k) : null) ?? usual.Axes[a];
            bool follows = doseLike.AsSpan().Contains(k);
            space.Axes[a].Confine(
                follows ? Math.Min(axis.Low, lowest) : axis.Low,
                follows ? Math.Max(axis.High, highest) : axis.High);
        }
    }

    /// <summary>Starts descents at each dose in use that lies outside a parameter's default bounds.</summary>
    private void SearchAlongDoses(Sample sample)
    {
        fitter.Challenge(sample, fitter.Values);
        foreach (int k in doseLike)
        {
            double last = 0;
            foreach (double dose in sample.Points.Doses)
            {
                if (dose > StartSpacing * last && !usual.AxisOf(k)!.Holds(dose))
                {
                    fitter.Values.CopyTo(start);
                    start[k] = last = dose;
                    fitter.Challenge(sample, start);
                }
            }
        }
    }

    /// <summary>
    /// Whether the fit may be well determined beyond its bound: by small standard errors or a significant score test at
    /// the bound. Most fits at a bound show neither.
    /// </summary>
    private bool IsPromising(double dispersion) =>
        IsWithin(2 * WellDetermined, dispersion) || Score() > Significant * dispersion;

    /// <summary>A formula whose parameter has the wrong sign fits badly, and ends at a bound or on a plateau.</summary>
    private bool MayHaveOtherSign(Fitter fit, Sample sample, double dispersion) =>
        usual.KeepingSign.Length > 0
        && fit.Deviance > Significant * dispersion
        && (fit.IsAtBound || !Expand(fit, sample) || !IsWithin(Undetermined, dispersion));

    /// <returns>Whether there is a better fit that is well determined.</returns>
    private bool SearchBeyond(Sample sample, double dispersion)
    {
        double deviance = fitter.Deviance;
        fitter.Values.CopyTo(kept);
        Confine(sample, outer: true);
        bool better = TryFrom(kept, sample, dispersion, ref deviance);
        foreach (int k in usual.KeepingSign)
        {
            usual.Model.Values.CopyTo(start, 0);
            start[k] = -start[k];
            better |= TryFrom(start, sample, dispersion, ref deviance);
        }

        fitter.Resume(kept, deviance);
        _ = BoundsOf(sample, kept);
        return better;
    }

    private bool TryFrom(ReadOnlySpan<double> from, Sample sample, double dispersion, ref double deviance)
    {
        fitter.FitLocally(sample, from);
        bool better = fitter.Deviance < deviance - fitter.Margin(sample)
            && !space.IsAtBound(fitter.Values, onlyDefaults: true)
            && space.Model.IsRegular(fitter.Values, usual.Doses)
            && Expand(fitter, sample)
            && IsWithin(WellDetermined, dispersion);
        if (better)
        {
            deviance = fitter.Deviance;
            fitter.Values.CopyTo(kept);
        }

        return better;
    }

    /// <summary>Computes the gradient g, and L⁻¹ of the curvature G = L Lᵀ.</summary>
    private bool Expand(Fitter fit, Sample sample)
    {
        fit.Expand(sample, gradient, curvature);
        expanded = fit.Space;
        return Cholesky.InvertNearby(curvature, gradient.Length);
    }

    /// <summary>Whether every parameter with outer bounds has at most this relative standard error.</summary>
    private bool IsWithin(double relativeError, double dispersion)
    {
        int searched = gradient.Length;
        bool within = true;
        for (int a = 0; a < searched; a++)
        {
            double variance = 0;
            for (int i = a; i < searched; i++)
            {
                variance += dispersion * curvature[(i * searched) + a] * curvature[(i * searched) + a];
            }

            within &= usual.OuterAxisOf(space.Searched[a]) is null
                || Math.Sqrt(variance) * expanded.Axes[a].Length <= relativeError;
        }

        return within;
    }

    /// <summary>The score statistic gᵀG⁻¹g: the predicted fall in deviance of a Newton step without bounds.</summary>
    private double Score()
    {
        int searched = gradient.Length;
        double score = 0;
        for (int i = 0; i < searched; i++)
        {
            double component = ScalarMath.Dot(curvature.AsSpan(i * searched, i + 1), gradient);
            score += component * component;
        }

        return score;
    }
}
