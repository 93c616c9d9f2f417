namespace DoseGrain.Statistics;

/// <summary>
/// Warns of estimates that lie at a bound, and says whether values beyond the bound fit significantly better.
/// </summary>
internal static class BoundRemarks
{
    public const string FitKey = "fit.bounds";

    /// <summary>The confidence level at which values beyond a bound are said to fit significantly better.</summary>
    private const double Level = 0.95;

    /// <summary>The warnings for the model, for a selected candidate that is another curve, and for a rival.</summary>
    /// <param name="aside">What to say first of the model's fit, where another curve gives the answer.</param>
    public static IEnumerable<string> Of(Scenario scenario, TrialFit fit, string aside) =>
    [
        .. fit.Leading == fit.Main ? [] : Of(fit.Leading, "the selected candidate's ", FitKey),
        .. Of(fit.Main, "", FitKey).Select(remark => aside + remark),
        .. RivalAudit.DefaultsOf(scenario),
        .. fit.Rival is { } rival ? Of(rival, "the rival's ", RivalAudit.BoundsKey) : [],
    ];

    /// <param name="whose">The words before a parameter's name, such as "the rival's ".</param>
    /// <param name="key">The study key that sets these bounds.</param>
    private static List<string> Of(CurveFit fit, string whose, string key)
    {
        if (fit.Status == FitStatus.Failed)
        {
            return [];
        }

        FitSpace bounds = fit.Estimator.BoundsOf(fit);
        int[] held = [.. bounds.Searched.Where(k => bounds.IsAtBound(k, fit.Values[k]))];
        string verdict = held.Length > 0 ? Verdict(fit, bounds, held, key) : "";
        IEnumerable<string> atBounds = held.Select(k =>
            $"The estimate of {whose}{bounds.Model.Names[k]} lies at one of its bounds, {bounds.AxisOf(k)}. {verdict}");
        return [.. atBounds, .. AtLimit(fit, whose)];
    }

    /// <summary>Says whether the bounds matter, by the likelihood ratio against the best fit without them.</summary>
    private static string Verdict(CurveFit fit, FitSpace bounds, int[] held, string key)
    {
        FitSpace released = fit.Estimator.Space.Releasing(held, bounds);
        Family family = fit.Family();
        var freer = new Fitter(released, family, Fitter.UsualTolerance, ProbabilityRange.For(released, family));
        freer.FitLocally(fit.Sample, fit.Values);
        double least = LeastRegular(freer, fit.Deviance);
        freer.Fit(fit.Sample);
        least = LeastRegular(freer, least);

        // The variance comes from the fit without the bounds, since a binding bound inflates the residuals.
        double gain = fit.Deviance - least;
        double dispersion = fit.Covariance.Length == 1
            ? fit.Dispersion - (gain / fit.DegreesOfFreedom)
            : fit.Dispersion;
        double critical = new ConfidenceLevel(Level).Critical(fit.DegreesOfFreedom);
        return gain > (critical * critical * dispersion) + freer.Margin(fit.Sample)
            ? $"The data press against it: values beyond it fit significantly better. Widen {key}, or change the curve."
            : "The data are merely weak: values beyond it fit no significantly better, so they say little about it and "
                + $"the intervals are rough. Set {key} to what is plausible.";
    }

    private static double LeastRegular(Fitter fitter, double sofar) =>
        fitter.Deviance < sofar && fitter.Space.Model.IsRegular(fitter.Values, fitter.Space.Doses)
            ? fitter.Deviance
            : sofar;

    private static IEnumerable<string> AtLimit(CurveFit fit, string whose)
    {
        if (!double.IsNaN(fit.LimitDose))
        {
            double chance = Math.Round(fit.Model!.Mean(fit.LimitDose));
            yield return Invariant($"The fit lies at a bound: {(whose == "" ? "the " : whose)}probability is {chance} ")
                + Invariant($"at dose {DoseLine.Shown(fit.LimitDose):G4}, and is kept between 0 and 1 on all doses. ")
                + "Standard errors are rough there. The logit link has no such bound.";
        }
    }
}
