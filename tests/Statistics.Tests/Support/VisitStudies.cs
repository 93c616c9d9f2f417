namespace DoseGrain.Statistics.Tests;

/// <summary>Studies with visits.</summary>
internal static class VisitStudies
{
    public static Visits FourVisits { get; } = new([2, 4, 8, 12])
    {
        Baseline = true,
        Onset = [0.6, 0.85, 0.98, 1],
        Correlation = new VisitCorrelation { Ar = 0.8 },
    };

    /// <summary>Four equal arms in one stage, with a quarter of the patients lost.</summary>
    public static Scenario Fixed { get; } = new()
    {
        Arms = [new(0), new(10), new(40), new(150)],
        Candidates = [new(Emax(0, 0.55, 25), Name: "emax"), new(CurveOf("linear", 0, 0.5 / 150), Name: "linear")],
        Visits = FourVisits,
        Test = new TestSettings(),
        Fit = new FitSettings { Intervals = IntervalMethod.Wald },
        Patients = 160,
        Simulation = new Simulation { Dropout = 0.25, Strategies = ["trial"] },
    };

    /// <summary>A futility look when 60 patients are due their last visit, and about 48 more are under way.</summary>
    public static Scenario WithLook { get; } = Fixed with
    {
        Accrual = Accrual.Steady(4),
        Stages = [new() { Completers = 60 }, new()],
        Test = new TestSettings { Futility = new FutilityRule(FutilityPower.Predictive, 0.2) },
    };

    /// <summary>The same look places the rest for the MED, and never stops.</summary>
    public static Scenario Adaptive { get; } = WithLook with
    {
        Criterion = new MedCriterion(0.3),
        Accrual = Accrual.Steady(2),
        Stages = [new() { Completers = 50 }, new() { Adapt = true }],
        Test = new TestSettings(),
    };

    public static Scenario Simulating(this Scenario study, Func<Simulation, Simulation> change) =>
        study with { Simulation = change(study.Simulation!) };

    /// <summary>Trials up to their final data. Each is valid only until the next batch begins.</summary>
    public static IEnumerable<SimulatedTrial> Conducted(this Scenario study, int trials)
    {
        var runner = new TrialRunner(new Experiment(study, study.Validate(), CancellationToken.None));
        return Enumerable.Range(0, trials).Chunk(TrialRunner.BatchSize)
            .SelectMany(batch => runner.Conduct(batch[0], batch.Length, strategy: 0).ToArray());
    }
}
