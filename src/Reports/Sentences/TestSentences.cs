using DoseGrain.Statistics;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of a trial's test, and of its futility rule at an interim.</summary>
internal static class TestSentences
{
    public static string Decision(TestSettings settings, TestResult test)
    {
        string figures = $"{PValue(settings, test.P)}, at the level {Number(settings.Alpha, 6)}";
        return test switch
        {
            { P: double.NaN } => "These data allow no test of a dose response.",
            { Rejected: true, OppositeEffect: true } =>
                $"The test shows a dose response in the direction opposite to the planned one ({figures}).",
            { Rejected: true } => $"The test shows a dose response: it rejects a flat curve ({figures}).",
            _ => $"The test does not show a dose response: it cannot reject a flat curve ({figures}).",
        };
    }

    /// <summary>"one-sided p = 0.012". Without a test, p-values are two-sided.</summary>
    public static string PValue(TestSettings? settings, double p)
    {
        string shown = TestText.P(p, settings?.Alpha ?? 0);
        string relation = shown.StartsWith('<') ? shown : $"=\u00a0{shown}";
        return $"{(settings?.Sides == 1 ? "one" : "two")}-sided p\u00a0{relation}";
    }

    /// <summary>How the decision was reached.</summary>
    public static string? Basis(Scenario scenario, TestResult test)
    {
        TestSettings settings = scenario.Test!;
        if (double.IsNaN(test.P))
        {
            return null;
        }

        string figures = $"is {Fixed(test.Statistic, 3)}, against the critical value {Fixed(test.CriticalValue, 3)}.";
        string greatest =
            $"The greatest contrast statistic{(settings.Sides == 2 ? " in absolute value" : "")} {figures}";
        string? basis = test.Method switch
        {
            TestMethodNames.Combination =>
                $"The stages were tested apart, to allow for the adaptation. Their combined normal score {figures}",
            TestMethodNames.Calibrated => Join(greatest, Calibration(scenario, test)),
            TestMethodNames.Pooled => $"{greatest} This pooled test ignores the adaptation.",
            _ => $"{greatest} The test takes the allocation as fixed in advance.",
        };
        return TestText.IsLargeSample(test.Method, scenario.Response)
            ? $"{basis} It is a large-sample test, whose type I error in a small trial can differ from its level."
            : basis;
    }

    /// <summary>The futility rule's decision, with the power that it rests on.</summary>
    public static string Futility(FutilityRule rule, FutilityResult prospects)
    {
        double power = prospects.Of(rule.Power);
        int digits = Wording.DigitsFor([100 * power, 100 * rule.Below], 3);
        string shown = digits > 3 ? $"{Number(100 * power, digits)}%" : Percent(power);
        string found = $"the {TestText.Name(rule.Power)} is {shown}";
        return (prospects.Stop, power) switch
        {
            (true, _) => $"The futility rule says to stop the trial: {found}, below {Level(rule.Below)}.",
            (_, double.NaN) => $"The futility rule cannot be applied: the {TestText.Name(rule.Power)} is unknown.",
            _ => $"The futility rule says to go on: {found}, not below {Level(rule.Below)}.",
        };
    }

    private static string? Calibration(Scenario scenario, TestResult test)
    {
        if (test.Calibration is not { PMcse: { } error } calibration)
        {
            return null;
        }

        string close = Math.Abs(test.P - scenario.Test!.Alpha) < 2 * error
            ? " The p-value is within two such errors of the level; the decision stands, as the protocol's own."
            : "";
        string reason = scenario.Adapts ? "To allow for the adaptation"
            : scenario.ClosesArms ? "To allow for the closing of arms"
            : "To hold the level at this sample size";
        return $"{reason}, that value comes from {Count(calibration.NullTrials)} null trials "
            + $"under the study's protocol. They leave a Monte Carlo standard error of {Number(error, 2)} in the "
            + $"p-value, and of {Number(calibration.SizeMcse, 2)} in the type I error.{close}";
    }
}
