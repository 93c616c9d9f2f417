using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>A study's test, futility rule and choice of curve, in the words of a protocol.</summary>
internal static class TestText
{
    /// <summary>Smaller p-values are shown as a bound, since the model and a calibration are too rough.</summary>
    private const double LeastShownP = 1e-4;

    /// <summary>"the one-sided contrast test at 2.5%".</summary>
    public static string Name(TestSettings test) =>
        $"the {(test.Sides == 1 ? "one" : "two")}-sided contrast test at {Level(test.Alpha)}";

    public static string Name(FutilityPower power) => power switch
    {
        FutilityPower.Predictive => "predictive power",
        FutilityPower.ConditionalObserved => "conditional power at the observed means",
        _ => "conditional power at the planned effects",
    };

    /// <summary>A test's method for people. JSON calls a fixed design's test exact, whatever the outcome.</summary>
    public static string Label(string method, Response response) =>
        method == TestMethodNames.Exact && IsLargeSample(method, response) ? "large-sample" : method;

    /// <summary>Whether the test holds its level only in large trials, as for binary and count outcomes.</summary>
    public static bool IsLargeSample(string method, Response response) =>
        method != TestMethodNames.Calibrated && response is not NormalResponse;

    /// <summary>"80% mean power".</summary>
    public static string Wanted(TestSettings settings, DesignTest test) =>
        $"{Level(settings.Power ?? double.NaN)} {Kind(settings, test)}";

    /// <summary>"mean power" or "least power", as test.powerOf says; with one curve, "power".</summary>
    public static string Kind(TestSettings settings, DesignTest test) =>
        !test.HasSeveralCurves() ? "power" : settings.PowerOf == PowerSummary.Min ? "least power" : "mean power";

    /// <summary>With the digits that it takes to see on which side of the level it lies.</summary>
    public static string P(double p, double alpha) => p < LeastShownP && !(alpha is > 0 and < LeastShownP)
        ? $"<\u00a0{Number(LeastShownP)}"
        : Number(p, Wording.DigitsFor([p, alpha], 2));

    public static string? Describe(Scenario scenario)
    {
        if (scenario.Test is not { } test)
        {
            return null;
        }

        string kind = test.Contrasts == ContrastType.Constrained ? "constrained optimal" : "optimal";
        string response = test.Response is null ? "" : $" of {test.Response}";
        string contrasts = test.OwnContrasts is { } own
            ? $"the study's own contrasts ({List(own.Keys)})"
            : $"the candidates' {kind} contrasts (MCP-Mod)";
        string variance = test.Variance == TestVariance.ByArm ? ", with each arm's own variance" : "";
        string method = scenario.AllocationFollowsData ? $". After adaptation, {Method(test.Method)}"
            : scenario is { Arms.Count: > 0, Response: not NormalResponse } && test.Method == TestMethod.Calibrated
                ? ". Its critical value is calibrated on simulated null trials"
                : "";
        return $"{Name(test)} of a flat curve{response}, by the greatest statistic among {contrasts}{variance}{method}";
    }

    public static string? Describe(FutilityRule? rule) => rule is null
        ? null
        : $"stop at an interim if the {Name(rule.Power)} is below {Level(rule.Below)}. The rule is non-binding: the "
            + "test holds its level without it";

    /// <summary>How the final analysis gets its curve from several.</summary>
    public static string Selection(FitSettings fit)
    {
        string among = fit.Among == SelectionPool.Significant
            ? "the significant candidates, or all if none is"
            : "the candidates";
        return fit.Select switch
        {
            SelectionRule.Average => $"the average, weighted by prior weight and AIC, of {among}",
            SelectionRule.MaxT => $"the curve with the greatest contrast statistic among {among}",
            _ => $"the best curve by prior weight and AIC among {among}",
        };
    }

    private static string Method(TestMethod method) => method switch
    {
        TestMethod.Calibrated => "its critical value is calibrated on null trials simulated under the same protocol",
        TestMethod.Combination =>
            "each stage is tested apart, and the inverse normal method combines them by their planned shares",
        _ => "the pooled data are tested as if the allocation had been fixed, which may exceed the level",
    };
}
