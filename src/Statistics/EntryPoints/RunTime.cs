namespace DoseGrain.Statistics;

/// <summary>
/// A rough guess, from its settings alone, of the processor time that a scenario's simulation takes. It can be off by a
/// factor of several either way.
/// </summary>
/// <param name="TrialSeconds">For all its trials, even if a precision may end them early.</param>
/// <param name="CalibrationSeconds">For the null trials, which scenarios of one protocol share.</param>
public sealed record RunTime(double TrialSeconds, double CalibrationSeconds)
{
    /// <summary>The null distributions that a protocol usually needs, unless one serves every truth.</summary>
    private const int UsualNodes = 4;
    private const int UsualNodesOfRates = 8;

    /// <summary>The study's key that accounts for most of the time.</summary>
    public string CostliestKey { get; private init; } = "simulation.trials";

    /// <param name="scenario">A valid scenario.</param>
    public static RunTime Of(Scenario scenario)
    {
        if (scenario.Simulation is null)
        {
            return new RunTime(0, 0);
        }

        Scenario placed = scenario.Placed();
        RunTime time = Measure(placed);
        (string Key, Scenario Without)[] settings =
        [
            ("allocation", placed with { Allocation = null }),
            ("fit.intervals", placed with { Fit = placed.Fit with { Intervals = IntervalMethod.Wald } }),
            (placed.Decision is null ? "prior" : "decision", placed with { Prior = null, Decision = null }),
            ("visits", placed with { Visits = null }),
            ("robust", placed with { Robust = null }),
        ];
        (string key, double left) =
            settings.Select(one => (one.Key, Measure(one.Without).Seconds)).MinBy(one => one.Seconds);
        return left < time.Seconds / 2 ? time with { CostliestKey = key }
            : time.CalibrationSeconds > time.TrialSeconds ? time with { CostliestKey = "test.trials" }
            : time;
    }

    private double Seconds => TrialSeconds + CalibrationSeconds;

    private static RunTime Measure(Scenario placed)
    {
        static double SecondsOf(Scenario own) => 1e-6 * TrialCost.MicrosecondsOf(own) * own.Simulation!.Trials;
        bool calibrates = placed.Test is not null
            && (placed.Simulation!.Strategies?.Contains(Strategy.OwnOf(placed)) ?? true)
            && FinalTest.MethodOf(placed, placed.AllocationFollowsData) == TestMethodNames.Calibrated;
        NullScale? scale = calibrates ? new NullScale(placed) : null;
        int nodes = scale?.IsSingle == true ? 1 : placed.Response is NormalResponse ? UsualNodes : UsualNodesOfRates;
        return new RunTime(
            SecondsOf(placed), scale is null ? 0 : nodes * SecondsOf(TrialCost.AsNullTrials(placed, scale.Trials)));
    }
}
