namespace DoseGrain.Statistics.Tests;

public sealed class RunTimeTests
{
    private static readonly Scenario Tested = Anxiety with
    {
        Doses = DoseRegion.OfLevels(SixDoses),
        Patients = 300,
        Stages = TwoStages,
        Test = new TestSettings(),
        Simulation = new Simulation { Trials = 1000, Strategies = [StrategyNames.Adaptive] },
    };

    private static readonly Scenario Untested = Tested with { Test = null };

    private static readonly Dictionary<string, Scenario> ByCostliestKey = new()
    {
        ["simulation.trials"] = Untested,
        ["test.trials"] = Tested,
        ["fit.intervals"] = Untested with
        {
            Fit = new FitSettings { Intervals = IntervalMethod.Profile },
            Simulation = new Simulation(),
        },
        ["allocation"] = Tested with { Criterion = new EffectsCriterion(), Allocation = new LookAhead(1) },
        ["visits"] = Untested with { Visits = VisitStudies.FourVisits },
    };

    public static TheoryData<string> Keys => [.. ByCostliestKey.Keys];

    [Theory]
    [MemberData(nameof(Keys))]
    public void The_setting_that_costs_most_is_named(string key) =>
        Assert.Equal(key, RunTime.Of(ByCostliestKey[key]).CostliestKey);

    [Fact]
    public void Trials_and_null_trials_each_add_their_own_time()
    {
        RunTime usual = RunTime.Of(Tested);
        RunTime more = RunTime.Of(Tested with { Simulation = Tested.Simulation! with { Trials = 5000 } });
        RunTime combined = RunTime.Of(Tested with { Test = new TestSettings { Method = TestMethod.Combination } });

        Assert.Equal(5 * usual.TrialSeconds, more.TrialSeconds, 1e-12);
        Assert.Equal(usual.CalibrationSeconds, more.CalibrationSeconds);
        Assert.Equal(0, combined.CalibrationSeconds);
    }
}
