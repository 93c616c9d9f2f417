using Xunit.Abstractions;

namespace DoseGrain.Statistics.Tests;

public sealed class DesignPropertyTests(ITestOutputHelper output)
{
    [Fact]
    public void Every_random_study_ends_certified_or_with_its_cause()
    {
        int certified = 0;
        int warned = 0;
        int count = Effort.Scale(quick: 130, full: 2000);
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            if (Solved(seed, extreme: true) is not (Scenario scenario, Plan plan))
            {
                return;
            }

            Assert.InRange(plan.Value, double.Epsilon, double.MaxValue);
            Assert.Equal(1, plan.Design.Weights.Sum(), 1e-9);
            Assert.Equal(scenario.Patients, (plan.Overall ?? plan.Design).Patients!.Sum());
            Assert.Equal(plan.Design.Doses.Distinct().Order(), plan.Design.Doses);
            Assert.All(plan.Design.Doses, dose => Assert.InRange(dose, scenario.Doses.Min, scenario.Doses.Max));
            if (plan.Certificate.Certified)
            {
                Assert.InRange(plan.Certificate.EfficiencyBound, PromisedEfficiency(scenario), 1);
            }

            Assert.NotEqual(
                plan.Certificate.Certified,
                plan.Warnings.Any(text => text.Contains("not certified", StringComparison.Ordinal)));
            _ = plan.Certificate.Certified ? certified++ : warned++;
        });

        output.WriteLine(
            $"{count} studies: {certified} certified, {warned} warned, {count - certified - warned} refused");
        Assert.InRange(certified, 0.8 * count, count);
        Assert.InRange(warned, 0, 0.01 * count);
    }

    [Fact]
    public void Values_and_certificates_hold_on_an_independent_dense_grid()
    {
        int verified = 0;
        Assert.All(LocalPlans(Effort.Scale(quick: 150, full: 2000)), solved =>
        {
            (Scenario scenario, Plan plan) = solved;
            var dense = new DenseCheck(scenario);
            Design pooled = plan.Overall ?? plan.Design;
            if (scenario.Criterion.FirstRival is null && dense.Information(pooled).ConditionNumber() < 1e7)
            {
                Near.Relative(dense.Evaluate(pooled).Value, plan.Value, 1e-6);
                Assert.InRange(
                    dense.Bound(plan.Design, pooled, scenario.Stages is [var first, _] ? 1 - first.Share!.Value : 1),
                    0.99999,
                    1.0001);
                verified++;
            }
        });

        Assert.InRange(verified, 50, int.MaxValue);
    }

    [Fact]
    public void No_random_or_nearby_design_beats_a_certified_one_by_an_independent_reckoning()
    {
        static bool IsFree(Scenario study) =>
            study is { Stages: [], Robust: null, Doses: { Levels: null, Min: 0, Max: < 1e9 } }
            && study.Criterion.FirstRival is null;
        int studies = 0;
        int compared = 0;
        int count = Effort.Scale(quick: 120, full: 1200);
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            if (Solved(seed, extreme: false, IsFree) is (Scenario scenario, Plan plan))
            {
                var dense = new DenseCheck(scenario);
                Design[] regular = [.. Rivals(seed, plan).Where(one => dense.Information(one).ConditionNumber() < 1e8)];
                Assert.All(regular, rival => Assert.InRange(dense.Evaluate(rival).Value / plan.Value, 0, 1 + 1e-6));
                studies++;
                compared += regular.Length;
            }
        });

        output.WriteLine($"{count} seeds: {studies} studies, {compared} regular rival designs");
        Assert.InRange(studies, count / 6, count);
        Assert.InRange(compared, 8 * studies, int.MaxValue);
    }

    [Fact]
    public void No_random_or_nearby_design_beats_a_robust_or_discriminating_one()
    {
        static bool IsFree(Scenario study) =>
            study is { Stages: [], Doses: { Levels: null, Min: 0, Max: < 1e9 } }
            && (study.Robust is not null || study.Criterion.FirstRival is not null);
        int studies = 0;
        int count = Effort.Scale(quick: 100, full: 1000);
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            if (Solved(seed, extreme: false, IsFree) is (Scenario scenario, Plan plan))
            {
                FixedDesign[] rivals =
                    [.. Rivals(seed, plan).Select((one, i) => new FixedDesign($"rival{i}", one.Doses, one.Weights))];
                Plan comparing = Planner.Plan(scenario with { Compare = rivals });
                double most = 1 / PromisedEfficiency(scenario);
                Assert.All(comparing.Compare.Values, rival => Assert.InRange(rival.Efficiency, 0, most));
                studies++;
            }
        });

        output.WriteLine($"{count} seeds: {studies} studies");
        Assert.InRange(studies, count / 20, count);
    }

    [Theory]
    [InlineData("quadratic", "logistic4")]
    [InlineData("beta", "logistic4")]
    [InlineData("emax", "probit")]
    [InlineData("sigmoid-emax", "emax")]
    [InlineData("logistic", "exponential")]
    [Trait("Category", "Slow")]
    public void A_rival_with_many_local_fits_gets_a_certified_design_and_its_global_value(
        string type,
        string rivalType) =>
        Assert.All(Enumerable.Range(0, Effort.Scale(quick: 6, full: 60)), seed =>
        {
            var random = new RandomScenarios(seed, extreme: false);
            (Model model, Model rival) = (random.Curve(type), random.Curve(rivalType));
            var study = new Scenario
            {
                Doses = DoseRegion.Between(0, random.Top),
                Model = model,
                Criterion = new TCriterion(new(rival)),
            };

            Plan plan = Planner.Plan(study);

            var sample = new Sample(new Problem(study).Family);
            sample.Expect(PointsOf(plan.Design), new Predictor(model));
            var space = new FitSpace(rival, null, new DoseScale(0, random.Top));
            Assert.True(plan.Certificate.Certified);
            Assert.InRange(plan.Value, 0, DenseSearch.Refined(space, sample, 25) * (1 + 1e-7));

            // Nor is it too low: some rival within the bounds attains it, by independent arithmetic.
            var witness = new Fitter(space, sample.Family, Fitter.TightTolerance);
            witness.Fit(sample);
            Assert.True(space.Holds(witness.Values));
            Near.Relative(DenseSearch.Profile(space, [.. witness.Values], sample, null), plan.Value, 1e-4);
        });

    [Fact]
    public void A_poor_design_gets_a_poor_bound()
    {
        var poor = new Design([0, 120, 150], [0.1, 0.1, 0.8], null);
        Objective objective = new Problem(Anxiety).At(Anxiety.Model).Objective;
        var grid = new DoseGrid(Anxiety.Doses, fine: true);
        objective.Begin(DesignMeasure.None, 0);
        double efficiency = Math.Exp(objective.Evaluate(PointsOf(poor))) / Planner.Plan(Anxiety).Value;

        double bound = 1 / new PeakScan(grid).Run(objective, 1, 1e-9);

        Assert.InRange(bound, 0, Math.Min(efficiency, 0.01));
        Near.Relative(new DenseCheck(Anxiety).Bound(poor, poor, 1), bound, 1e-4);
    }

    [Theory]
    [InlineData(1e-9, 1)]
    [InlineData(1e6, -1)]
    [InlineData(1, -1e4)]
    public void Dose_units_and_the_effects_size_and_sign_change_nothing(double unit, double effect) =>
        Assert.All(Enumerable.Range(0, 24), seed =>
        {
            var random = new Random(seed);
            (double half, double hill) = (0.1 + (0.5 * random.NextDouble()), 1 + (3 * random.NextDouble()));
            Plan In(double u, double e) => Planner.Plan(new Scenario
            {
                Doses = DoseRegion.Between(0, u),
                Model = (seed % 3) switch
                {
                    0 => Emax(0.2, e, half * u),
                    1 => CurveOf("sigmoid-emax", 0.2, e, half * u, hill),
                    _ => CurveOf("beta", 0.2, e, hill / 2, 2 * half, 1.2 * u),
                },
                Criterion = (seed % 4) switch
                {
                    0 => new DCriterion(),
                    1 => new EdpCriterion([0.3, 0.8]),
                    2 => new MedCriterion(0.3 * Math.Abs(e)),
                    _ => new TCriterion(new Rival(CurveOf("linear", 0, 1))),
                },
            });

            (Plan plain, Plan scaled) = (In(1, 1), In(unit, effect));

            Near.Each(plain.Design.Doses, [.. scaled.Design.Doses.Select(dose => dose / unit)], 1e-4);
            Near.Each(plain.Design.Weights, scaled.Design.Weights, 1e-4);
            Near.Each([.. plain.Targets.Values], [.. scaled.Targets.Values.Select(dose => dose / unit)], 1e-9);
        });

    /// <summary>What the manual says that a certificate proves.</summary>
    private static double PromisedEfficiency(Scenario study) =>
        study.Robust?.Method == RobustMethod.Maximin ? 0.999 : 0.99999;

    /// <summary>Random designs, and then the plan's with ever less of a random one mixed in.</summary>
    private static IEnumerable<Design> Rivals(int seed, Plan plan)
    {
        var random = new RandomScenarios(seed, extreme: false);
        return Enumerable.Range(0, 12).Select(attempt => Allocator.Describe(
            DesignMeasure.Pooled(
                PointsOf(plan.Design).Scaled(attempt < 4 ? 0.1 : 10 * attempt),
                random.Design(1 + attempt)),
            patients: null));
    }

    private static IEnumerable<(Scenario, Plan)> LocalPlans(int count)
    {
        static bool IsLocal(Scenario study) => study is { Robust: null, Doses: { MinShare: null, Max: < 1e9 } };
        return Enumerable.Range(0, count).Select(seed => Solved(seed, false, IsLocal)).OfType<(Scenario, Plan)>();
    }

    /// <returns>Null for a study that is refused, which must be with a key, a problem and a remedy.</returns>
    private static (Scenario, Plan)? Solved(int seed, bool extreme, Func<Scenario, bool>? wanted = null)
    {
        try
        {
            Scenario scenario = new RandomScenarios(seed, extreme).Any();
            return wanted?.Invoke(scenario) == false ? null : (scenario, Planner.Plan(scenario));
        }
        catch (InvalidScenarioException fault)
        {
            Assert.All([fault.Key, fault.Problem, fault.Remedy], Assert.NotEmpty);
            return null;
        }
    }
}
