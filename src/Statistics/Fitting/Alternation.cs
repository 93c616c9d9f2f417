namespace DoseGrain.Statistics;

/// <summary>
/// Maximises a likelihood whose best curve depends on its nuisance parameters, by estimating each in turn given the
/// other.
/// </summary>
/// <param name="tolerance">The fitter's.</param>
internal sealed class Alternation(Model model, Likelihood likelihood, double tolerance)
{
    /// <summary>Each round gains a fixed share of what is left, so this many are far more than enough.</summary>
    private const int MostRounds = 200;

    /// <summary>A gain in −2 ln L for each patient below this is rounding.</summary>
    private const double LeastGain = 1e-14;

    /// <summary>
    /// It has settled once the next round would gain less than this for each patient. Most of that is the curve's
    /// share, which is still taken, so what is left lies within the fitter's tolerance.
    /// </summary>
    private readonly double settled = Math.Max(10 * tolerance, LeastGain);
    private readonly double tolerance = tolerance;
    private readonly Predictor curve = new(model);
    private readonly double[] kept = new double[model.Values.Length];
    private LaneArray expected;

    /// <summary>Goes on from a global fit, and searches again once settled if another minimum may have won.</summary>
    /// <inheritdoc cref="Settle(CurveFit, Fitter)"/>
    public bool SettleGlobally(CurveFit fit, Fitter fitter) =>
        Confirm(fit, fitter, Settle(fit, fitter, Begin(fit, fitter)));

    /// <summary>Goes on from the fitter's curve to the nearest maximum.</summary>
    /// <returns>Whether the nuisance parameters have estimates.</returns>
    public bool Settle(CurveFit fit, Fitter fitter) =>
        !Settle(fit, fitter, new Course(IsUnrivalled: false)).HasNoMaximum;

    /// <summary>The start from a global fit.</summary>
    public Course Begin(CurveFit fit, Fitter fitter)
    {
        // Their final values differ from the first by about deviance / within, and so do the other minima's heights.
        int within = fit.Sample.Patients - fit.Sample.Points.Count;
        return new Course(
            within > likelihood.Family.Responses
            && fitter.RunnerUp * (1 - (2 * (fitter.Deviance + 1) / within)) > fitter.Deviance);
    }

    /// <summary>Unless it has settled, estimates the nuisance parameters anew.</summary>
    /// <returns>Whether it did, so that the curve is to be fitted again.</returns>
    public bool Advance(CurveFit fit, Fitter fitter, ref Course course)
    {
        if (course.IsLast || course.Rounds == MostRounds || !double.IsFinite(fitter.Deviance))
        {
            return false;
        }

        ReadOnlySpan<Lanes> means = ExpectedAt(fit, fitter.Values);
        double enough = settled;
        if (likelihood.ReestimateAlone(fit.Sample, means) is double gain)
        {
            // A nuisance parameter's own gain holds no share of the curve's, so all of the next one is left.
            (enough, course.HasNoMaximum) = (tolerance, double.IsNaN(gain));
        }
        else
        {
            double loss = likelihood.Reestimate(fit.Sample, means);
            (gain, course.Loss, course.HasNoMaximum) = (course.Loss - loss, loss, double.IsNaN(loss));
        }

        course.IsLast = gain < LeastGain || gain * gain < enough * course.Gain;
        course.Gain = gain;
        course.Rounds++;
        return !course.HasNoMaximum;
    }

    /// <summary>After the last round from a global fit, searches again if another minimum may have won.</summary>
    /// <inheritdoc cref="Settle(CurveFit, Fitter)"/>
    public bool Confirm(CurveFit fit, Fitter fitter, Course course)
    {
        // A fit at a bound often lies on a nearly level profile, in which the final values can open a new minimum.
        if (course.HasNoMaximum || (course.IsUnrivalled && !fitter.IsAtBound))
        {
            return !course.HasNoMaximum;
        }

        fitter.Values.CopyTo(kept);
        fitter.Fit(fit.Sample);
        fitter.Challenge(fit.Sample, kept);
        return Settle(fit, fitter);
    }

    /// <inheritdoc cref="Likelihood.Reestimate(Sample, ReadOnlySpan{Lanes})" path="/summary|/returns"/>
    public double Reestimate(CurveFit fit, ReadOnlySpan<double> values) =>
        likelihood.Reestimate(fit.Sample, ExpectedAt(fit, values));

    private ReadOnlySpan<Lanes> ExpectedAt(CurveFit fit, ReadOnlySpan<double> values)
    {
        Family family = likelihood.Family;
        DesignMeasure points = fit.Sample.Points;
        int responses = family.Responses;
        LaneArray.Reserve(ref expected, points.Vectors * responses);
        Span<Lanes> means = expected.Slice(0, points.Vectors * responses);
        curve.Set(values);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = family.Expected(curve.Mean(points.DoseLanes[i / responses], i % responses));
        }

        return means;
    }

    private Course Settle(CurveFit fit, Fitter fitter, Course course)
    {
        while (Advance(fit, fitter, ref course))
        {
            fitter.Refit(fit.Sample);
        }

        return course;
    }

    /// <summary>How far one fit's rounds have come.</summary>
    /// <param name="IsUnrivalled">Whether no other minimum of the first fit is near enough to win in the end.</param>
    public record struct Course(bool IsUnrivalled)
    {
        public int Rounds { get; set; }

        /// <summary>−2 ln L for each patient in the last round, and its fall from the one before.</summary>
        public double Loss { get; set; } = double.NaN;

        public double Gain { get; set; } = double.NaN;

        public bool IsLast { get; set; }

        public bool HasNoMaximum { get; set; }
    }
}
