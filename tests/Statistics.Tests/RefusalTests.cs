namespace DoseGrain.Statistics.Tests;

public sealed class RefusalTests
{
    private static readonly Dictionary<string, Func<Scenario>> Faulty = new()
    {
        ["ed50"] = () => Anxiety with { Model = Emax(0, 1, -5) },
        ["emax"] = () => Anxiety with { Model = Emax(0, double.NaN, 5) },
        ["model"] = () => Anxiety with { Model = Emax(0, 0, 5) },
        ["model.mean"] = () => Anxiety with { Model = Formula("a + 1", 1) },
        ["doses.levels"] = () => Anxiety with { Doses = DoseRegion.OfLevels([0, 150]) },
        ["doses.max"] = () => Anxiety with
        {
            Doses = DoseRegion.Between(0, double.PositiveInfinity),
            Model = CurveOf("log-linear", 0, 1, 1),
        },
        ["patients"] = () => Anxiety with { Patients = 2 },
        ["criterion.delta"] = () => Anxiety with { Criterion = new MedCriterion(0.45) },
        ["criterion.type"] = () => Anxiety with { Criterion = new BestDoseCriterion() },
        ["criterion"] =
            () => Anxiety with { Model = Pair(Emax(0, 1, 5), Emax(0, 0.1, 5)), Criterion = new BestDoseCriterion() },
        ["criterion.of"] = () => Anxiety with
        {
            Model = CurveOf("exponential", 0, 1, 80),
            Criterion = new EdpCriterion([0.5], EdpBasis.Asymptote),
        },
        ["criterion.rival"] =
            () => Anxiety with { Criterion = new TCriterion(new Rival(CurveOf("sigmoid-emax", 0, 1, 50, 2))) },
        ["criterion.parts.1.criterion.p"] = () => Anxiety with
        {
            Criterion = new CompoundCriterion([new(new DCriterion()), new(new EdpCriterion([50]))]),
        },
        ["stages.1.share"] = () => Anxiety with { Stages = [new(0.7), new(0.7)] },
        ["stages.0.doses.1"] = () => Anxiety with { Stages = [new(0.5, Doses: [0, 200]), new()] },
        ["robust.ranges.ed50"] = () => Anxiety with { Robust = Ranges(RobustMethod.Bayesian, ("ed50", -1, 10)) },
        ["fit.bounds.hill"] =
            () => Anxiety with { FitBounds = new Dictionary<string, Interval> { ["hill"] = new(1, 2) } },
        ["standardError"] = () => Anxiety with { StandardError = 1 },
        ["simulation.strategies.0"] =
            () => Anxiety with { Patients = 50, Simulation = new() { Strategies = ["adaptive"] } },
        ["robust.candidates.0.model"] = () => Anxiety with
        {
            Model = Emax(0.1, 0.5, 25),
            Response = new BinaryResponse(Link.Identity),
            Robust = Candidates(RobustMethod.Bayesian, Emax(0, 0.5, 25)),
        },
        ["simulation.truth"] = () => Anxiety with
        {
            Model = Emax(0.1, 0.5, 25),
            Response = new BinaryResponse(Link.Identity),
            Patients = 50,
            Simulation = new() { Truth = Emax(0.1, 2, 25) },
        },
    };

    public static TheoryData<string> Keys => [.. Faulty.Keys];

    [Theory]
    [MemberData(nameof(Keys))]
    public void A_scenario_without_meaning_is_refused_at_its_key(string key) =>
        Assert.Equal(key, Assert.Throws<InvalidScenarioException>(() => Faulty[key]().Validate()).Key);
}
