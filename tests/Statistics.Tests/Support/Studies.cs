namespace DoseGrain.Statistics.Tests;

/// <summary>A two-stage study of each kind that can be simulated.</summary>
internal static class Studies
{
    private static readonly Scenario Plain = Anxiety with
    {
        Doses = DoseRegion.OfLevels(SixDoses),
        Response = new NormalResponse([0.3]),
        Patients = 300,
        Stages = TwoStages,
        Simulation = new Simulation(),
    };

    private static readonly Model[] Shapes =
        [Plain.Model, CurveOf("linear", 0, 0.003), CurveOf("exponential", 0, 0.08, 85)];

    public static Dictionary<string, Scenario> ByKind { get; } = new()
    {
        ["levels"] = Plain,
        ["bounded"] =
            Plain with { Doses = DoseRegion.OfLevels(SixDoses, [0.4, 0, 0, 0, 0, 0], [1, 1, 0.2, 1, 1, 0.25]) },
        ["edp"] = Plain with { Doses = Anxiety.Doses, Criterion = new EdpCriterion([0.5]) },
        ["med"] = Plain with { Doses = Anxiety.Doses, Criterion = new MedCriterion(0.2) },
        ["sigmoid"] = Plain with { Doses = Anxiety.Doses, Model = CurveOf("sigmoid-emax", 0, 1, 40, 3) },
        ["formula"] = Plain with { Model = Formula("a + b*(1 - exp(-x/c))", 0, 0.5, 30) },
        ["binary"] = Plain with { Model = Emax(-1.5, 3, 25), Response = new BinaryResponse() },
        ["identity"] = Plain with { Model = Emax(0.2, 0.6, 25), Response = new BinaryResponse(Link.Identity) },
        ["Poisson"] = Plain with { Model = Emax(-0.5, 1.5, 25), Response = new CountResponse() },
        ["counts"] = Plain with { Model = Emax(-0.5, 1.5, 25), Response = new CountResponse(1.25) },
        ["slow outcomes"] = Plain with
        {
            Stages = [new(0.4), new() { Repeat = 3 }],
            Accrual = Accrual.Steady(10, followUp: 7),
        },
        ["multi"] = Plain with
        {
            Doses = Anxiety.Doses,
            Model = Pair(Emax(0, 1, 10), Emax(0, 1, 80)),
            Response = new NormalResponse([0.3, 0.2]) { Correlation = 0.5 },
            Criterion = new BestDoseCriterion(),
        },
        ["dt"] = Plain with { Doses = Anxiety.Doses, Criterion = new DtCriterion(new Rival(Shapes[1])) },
        ["t"] = Plain with { Criterion = new TCriterion(new Rival(Shapes[2])) },
        ["prior"] = Plain with { Robust = Ranges(RobustMethod.Bayesian, ("ed50", 5, 100)) },
        ["box"] = Plain with { Robust = Ranges(RobustMethod.Maximin, ("ed50", 5, 100)) },
        ["candidates"] =
            Plain with { Criterion = new MedCriterion(0.2), Robust = Candidates(RobustMethod.Bayesian, Shapes) },
        ["guarded"] = Plain with { Robust = Candidates(RobustMethod.Maximin, Shapes) },
        ["tested"] = Plain with
        {
            Candidates = [.. Shapes.Select(model => new Candidate(model))],
            Test = new() { Method = TestMethod.Combination, Futility = new(FutilityPower.ConditionalPlanned, 0.01) },
            Fit = new() { Select = SelectionRule.Average, Among = SelectionPool.Significant },
        },
        ["three stages"] = Plain with { Stages = [new(0.2), new(0.3), new()], Simulation = new() { Dropout = 0.2 } },
    };

    public static Scenario Simulating(this Scenario scenario, long trials, params string[] strategies) => scenario with
    {
        Simulation =
            scenario.Simulation! with { Trials = trials, Strategies = strategies.Length > 0 ? strategies : null },
    };

    public static Scenario Under(this Scenario scenario, Model truth) =>
        scenario with { Simulation = scenario.Simulation! with { Truth = truth } };

    public static StrategyResult Result(this Scenario scenario, string strategy, long trials) =>
        new Simulator(scenario.Simulating(trials, strategy)).Run().Strategies[strategy];
}
