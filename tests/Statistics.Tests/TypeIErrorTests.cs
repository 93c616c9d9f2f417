using Xunit.Abstractions;

namespace DoseGrain.Statistics.Tests;

/// <summary>The type I error of each test after adaptation. The thorough run prints the manual's table.</summary>
public sealed class TypeIErrorTests(ITestOutputHelper output)
{
    private const double Alpha = 0.025;

    /// <summary>
    /// Six small stages, in which a rule that chases a target dose gives more patients to whichever dose has done well
    /// by chance. The pooled test is then clearly too liberal.
    /// </summary>
    private static readonly Scenario Chasing = TestedProtocols.ByName["MED"] with
    {
        Criterion = new MedCriterion(0.35),
        Patients = 72,
        Stages = [new(Patients: 12, Doses: SixDoses), new() { Repeat = 5 }],
    };

    private static readonly Dictionary<string, Scenario> Liberal = new()
    {
        ["ED50"] = (Chasing with { Criterion = new EdpCriterion([0.5]) }).Flat(4),
        ["MED, planned SD too large, dropout"] = (Chasing with
        {
            Response = new NormalResponse([0.7 / 0.21]),
            Simulation = Chasing.Simulation! with { Dropout = 0.1 },
        }).Flat(0.21),
        ["MED, planned SD too small, slow outcomes"] = (Chasing with
        {
            Response = new NormalResponse([0.7 / 3.36]),
            Accrual = Accrual.Steady(10, followUp: 0.3),
        }).Flat(3.36),
        ["binary, MED"] = TestedProtocols.ByName["binary, MED"].Flat(1) with
        {
            Criterion = new MedCriterion(0.8),
            Patients = 72,
            Stages = [new(Patients: 18, Doses: SixDoses), new() { Repeat = 3 }],
        },
    };

    /// <summary>Some rules distort the tail less than the bulk, and a high level shows that in fewer trials.</summary>
    [Theory]
    [InlineData("ED50", 0.2, 60_000)]
    [InlineData("MED, planned SD too large, dropout", Alpha, 16_000)]
    [InlineData("MED, planned SD too small, slow outcomes", Alpha, 16_000)]
    [InlineData("binary, MED", 0.4, 5000)]
    [Trait("Category", "Slow")]
    public void Calibrated_and_combination_tests_hold_a_level_that_the_pooled_test_exceeds(
        string name, double alpha, int trials)
    {
        double[] rates = TypeIError.AssertCalibrationRestoresLevel(Liberal[name], alpha, trials);

        Assert.InRange(rates[2], 0, alpha + (3 * TypeIError.Mcse(alpha, trials)));
    }

    [Fact]
    public void The_calibrated_test_has_more_power_than_the_combination_test()
    {
        Scenario study = TestedProtocols.ByName["MED, 6 stages"].WithNullTrials(3000);

        double[] powers = study.Rejections(new Simulator(study).Calibration!, 1000);

        Assert.InRange(powers[2], 0.35, powers[1] - 0.05);
    }

    /// <summary>
    /// Under some of these rules the pooled test holds its level too, so the calibration shows only in that the two
    /// tests reject different trials.
    /// </summary>
    [Theory]
    [ThoroughData("D")]
    [ThoroughData("ED50")]
    [ThoroughData("MED")]
    [ThoroughData("MED, 6 stages")]
    [ThoroughData("MED, slow outcomes")]
    [ThoroughData("MED, candidates")]
    [ThoroughData("MED, 20% dropout")]
    [ThoroughData("binary, MED")]
    [ThoroughData("binary, D, 6 stages")]
    public void The_manuals_protocols_hold_their_level_whatever_the_nuisance(string name)
    {
        const int nullTrials = 152_344;
        Scenario study = TestedProtocols.ByName[name].WithNullTrials(nullTrials);
        Protocol protocol = new Experiment(study, [], CancellationToken.None).Strategies[0].Protocol;
        var calibration = new Calibration(study, [(0, protocol)]) { Threads = Environment.ProcessorCount };

        // The middle truth lies halfway between two nodes, where their interpolation errs most.
        double between = study.Response is NormalResponse ? 0.84 : 1;
        (double Factor, int Trials)[] runs = [(0.25, 100_000), (between, 400_000), (4, 100_000)];
        double[][] rates = [.. runs.Select(run => study.Flat(run.Factor).Rejections(calibration, run.Trials))];
        double[] powers = study.Rejections(calibration, 25_000);

        IEnumerable<string> cells = powers.Select((power, m) =>
            string.Join(" / ", rates.Select(rate => $"{100 * rate[m]:F2}")) + $" | {100 * power:F1}");
        output.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
        Assert.All(rates.Zip(runs, (rate, run) => (Rates: rate, Mcse: Mcse(run.Trials))), cell =>
        {
            Assert.InRange(cell.Rates[1], 0, Alpha + (3 * double.Hypot(cell.Mcse, Mcse(nullTrials))));
            Assert.InRange(cell.Rates[2], 0, Alpha + (3 * cell.Mcse));
        });
        Assert.InRange(rates[1][1], Alpha - (4 * double.Hypot(Mcse(runs[1].Trials), Mcse(nullTrials))), 1);
        Assert.Contains(rates, rate => rate[0] != rate[1]);
        Assert.True(powers[1] > powers[2] && powers[2] > 5 * Alpha);
    }

    [Theory]
    [InlineData("D", true)]
    [InlineData("ED50", true)]
    [InlineData("MED", false)]
    public void Only_a_rule_without_a_scale_does_with_one_null_distribution(string name, bool isOne)
    {
        IReadOnlyList<int> nodes = new Simulator(TestedProtocols.ByName[name]).NodesToCalibrate();

        Assert.Superset(new HashSet<int>(isOne ? [0] : [-1, 0, 1]), nodes.ToHashSet());
        Assert.InRange(nodes.Count, 1, isOne ? 1 : 5);
    }

    [Fact]
    public void A_bound_or_a_range_gives_a_rule_a_scale_even_around_a_planning_value_of_0()
    {
        Scenario free = TestedProtocols.ByName["D"] with { Model = CurveOf("quadratic", 0, 0.003, 0) };
        Scenario bounded = free with { FitBounds = new Dictionary<string, Interval> { ["b2"] = new(-1e-5, 1e-5) } };
        Scenario ranged = free with { Robust = Ranges(RobustMethod.Bayesian, ("b2", -1e-5, 1e-5)) };

        Assert.Equal([true, false, false], new[] { free, bounded, ranged }.Select(one => new NullScale(one).IsSingle));
    }

    [Fact]
    public void A_calibration_does_not_look_at_the_simulation_or_the_futility_rule()
    {
        Scenario study = TestedProtocols.ByName["MED"];
        Scenario other = study.Flat(3) with
        {
            Test = new TestSettings { Futility = new FutilityRule(FutilityPower.Predictive, 0.5) },
        };
        other = other with { Simulation = other.Simulation! with { Seed = 7, Dropout = 0.3 } };

        NullTally halves = new Simulator(other).Calibration!.Run(1, 0, 101);
        halves.Merge(NullTally.FromBytes(new Simulator(other).Calibration!.Run(1, 101, 99).ToBytes()));

        Assert.Equal(new Simulator(study).Calibration!.Run(1, 0, 200).ToBytes(), halves.ToBytes());
    }

    private static double Mcse(int trials) => TypeIError.Mcse(Alpha, trials);
}
