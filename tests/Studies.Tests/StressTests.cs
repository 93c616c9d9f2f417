using DoseGrain.Statistics;
using DoseGrain.Studies.Stress;

namespace DoseGrain.Studies.Tests;

public sealed class StressTests
{
    private const string Arms = "arms: [{dose: 0}, {dose: 25}, {dose: 50}, {dose: 100}]\n";
    private const string Line = "model: {type: linear, e0: 0, slope: 0.005}\n";
    private const string Fixed = Arms + Line + "patients: 200\ntest: {}\n";

    [Theory]
    [InlineData(Fixed, "none drift variance errors nuisance dropout shapes")]
    [InlineData(Fixed + "response: {type: binary}", "none drift nuisance dropout shapes")]
    [InlineData(
        Fixed + "response: {type: count}\naccrual: {rate: 3}",
        "none drift nuisance dispersion dropout enrolment shapes")]
    [InlineData(
        "arms: [{dose: 0}, {dose: 100}]\n" + Line + "patients: 200\ntest: {}",
        "none drift variance errors nuisance dropout")]
    [InlineData(
        "doses: {min: 0, max: 100}\ncriterion: {type: d}\n" + Line + "patients: 200\ntest: {}",
        "none drift errors nuisance dropout shapes")]
    public void Only_the_departures_that_apply_are_tried(string study, string departures) =>
        Assert.Equal(departures.Split(' '), Stress(study).Plan.Scenarios.Select(one => one.Departure).Distinct());

    [Theory]
    [InlineData(Arms + Line + "patients: 200", "test")]
    [InlineData(Arms + Line + "test: {}", "patients")]
    [InlineData(
        """
        doses: {levels: [0, 10, 20]}
        model: {type: multi, responses: {a: {type: linear, e0: 0, slope: 1}, b: {type: linear, e0: 0, slope: 1}}}
        criterion: {type: d}
        patients: 60
        test: {response: a}
        """,
        "model")]
    public void A_study_that_cannot_be_stressed_is_refused_with_its_key(string study, string key)
    {
        StudyException fault = Assert.Throws<StudyException>(() => Stress(study));

        Assert.Equal(key, fault.Key);
        Assert.Contains("A stress test", fault.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void The_trial_keeps_the_size_that_its_power_and_its_planned_dropout_give()
    {
        const string study = Arms + Line + "test: {power: 0.8}\nsimulation: {dropout: 0.1}";
        int? planned = Planner.Sized(Study.Parse(study, "study.yaml").ScenarioAt(0).Scenario).TotalPatients;
        StressTest stress = Stress(study);

        Assert.All(Scenarios(stress), one => Assert.Equal(planned, one.TotalPatients));
        Assert.Equal(0.28, Under(stress, "a further 20% drop out").Simulation!.Dropout, 1e-12);
    }

    [Fact]
    public void Lists_by_level_follow_the_doses_in_whatever_order_the_study_has_them()
    {
        StressTest stress = Stress($$"""
            doses: {levels: [100, 0, 25]}
            criterion: {type: d}
            {{Line}}response: {sd: 3}
            patients: 200
            test: {}
            simulation: {dropout: [0.5, 0, 0.25]}
            """);

        Assert.Equal([3, 4.5, 6], Under(stress, "SD doubles from control to top dose").Simulation!.SdByArm!);
        Assert.Equal([0, 0.4, 0.7], Under(stress, "dropout rises with dose, by up to 40%").Simulation!.DropoutByDose!);
    }

    /// <summary>The SD of one outcome on the link's scale is 1 / √(p (1 − p)), or √(1 / μ + 1 / size).</summary>
    [Theory]
    [InlineData("{sd: 2}", 0.6)]
    [InlineData("{type: binary}", 0.6)]
    [InlineData("{type: binary, link: probit}", 0.375994)]
    [InlineData("{type: count}", 0.3)]
    [InlineData("{type: count, size: 0.125}", 0.9)]
    public void A_drift_is_three_tenths_of_an_outcomes_SD_on_the_links_scale(string response, double shift)
    {
        StressTest stress = Stress($"{Fixed}response: {response}\nstages: [{{share: 0.5}}, {{}}]");

        Assert.Equal(shift, Under(stress, "means rise 0.3 SD over enrolment").Simulation!.Drift!.OverEnrolment, 1e-6);
        Assert.Equal(
            -shift, Under(stress, "means fall 0.3 SD after the first stage").Simulation!.Drift!.ByStage![1], 1e-6);
    }

    [Fact]
    public void A_wrong_control_rate_moves_every_curve_and_keeps_its_odds_ratios()
    {
        StressTest stress = Stress($$"""
            {{Arms}}response: {type: binary}
            candidates:
              - {model: {type: beta, delta1: 1, delta2: 1, scale: 140, placeboRate: 0.2, maxRate: 0.5} }
              - {model: {type: logistic4, e0: -1.3862943611198906, einf: 0, ed50: 20, hill: 2} }
            patients: 200
            test: {}
            """);

        Model[] truths = [.. Scenarios(stress, "control rate 33.3%, not 20%").Select(one => one.Simulation!.Truth!)];

        Assert.All(truths, truth => Assert.Equal(1.0 / 3, truth.Expected(new BinaryResponse(), 0), 1e-12));
        Assert.Equal(truths[0].Mean(0), truths[0].Mean(100));
        Assert.All(
            truths.Skip(1).Zip(stress.Planned.Candidates),
            pair => Assert.Equal(pair.Second.Model.Mean(50) + Math.Log(2), pair.First.Mean(50), 1e-12));
    }

    [Fact]
    public void Other_shapes_have_the_candidates_effect_and_direction_and_none_is_like_a_candidate()
    {
        StressTest stress = Stress($$"""
            {{Arms}}benefit: lower
            candidates:
              - {model: {type: linear, e0: 4, slope: -0.01} }
              - {model: {type: quadratic, e0: 4, b1: -0.08, b2: 0.0008} }
            patients: 200
            test: {}
            """);

        string[] shapes =
            [.. stress.Plan.Scenarios.Where(one => one.Departure == Departure.Shapes).Select(one => one.Condition)];

        Assert.NotEmpty(shapes);
        Assert.DoesNotContain(shapes, shape => shape.StartsWith("umbrella", StringComparison.Ordinal));
        Assert.All(shapes.Select(shape => Under(stress, shape).Simulation!.Truth!), truth =>
        {
            Assert.Equal(4, truth.Mean(0), 1e-12);
            Assert.Equal(2.5, new[] { 25, 50, 100 }.Min(dose => truth.Mean(dose)), 1e-12);
        });
    }

    [Fact]
    public void A_trial_that_ends_with_its_test_rejects_and_stops_exactly_as_a_whole_one()
    {
        StressTest stress = Stress($$"""
            {{Arms}}model: {type: emax, e0: 0, emax: 0.5, ed50: 25}
            criterion: {type: d}
            patients: 160
            stages: [{share: 0.5}, {adapt: true}]
            accrual: {rate: 4, followUp: 3}
            test: {trials: 2000, futility: {below: 0.2} }
            fit: {intervals: wald}
            simulation: {trials: 400}
            """);
        Scenario slow = Scenarios(stress, "enrolment at half the rate").Last();
        Scenario whole = slow with { Simulation = slow.Simulation! with { TestOnly = false } };

        StrategyResult lean = new Simulator(slow).Run().Strategies[StrategyNames.Trial];

        IReadOnlyDictionary<string, Rate> all = new Simulator(whole).Run().Strategies[StrategyNames.Trial].Measures;
        Assert.Empty(lean.Estimates);
        Assert.All(["rejected", "stoppedForFutility"], name => Assert.Equal(all[name], lean.Measures[name]));
        Assert.InRange(lean.Measures["stoppedForFutility"].Value, 0.01, 0.5);
        Assert.InRange(lean.Measures["duration"].Value, 65, 84);
        Assert.Null(Scenarios(stress, "as planned").First().Test!.Futility);
    }

    /// <summary>
    /// With 14 flat scenarios, each may raise a false alarm with the chance 0.01 / 14. R's
    /// <c>qbinom(1 - 0.01 / 14, trials, 0.025)</c> gives the most rejections that this explains.
    /// </summary>
    [Theory]
    [InlineData(200, 13)]
    [InlineData(10_000, 301)]
    public void The_level_fails_only_beyond_what_chance_explains_in_the_worst_scenario(int trials, int most)
    {
        StressTest stress = Stress($"{Fixed}simulation: {{trials: {trials}}}");
        Assert.Equal(14, stress.Plan.Scenarios.Count(one => one.IsFlat));
        SimulationResult any = new Simulator(Under(Stress($"{Fixed}simulation: {{trials: 2}}"), "as planned")).Run();

        bool? HoldsWith(int rejections)
        {
            var rate = new Rate((double)rejections / trials, 0, trials);
            StrategyResult result =
                any.Strategies.Values.Single() with { Measures = new Dictionary<string, Rate> { ["rejected"] = rate } };
            var results = new SimulationResult?[stress.ScenarioCount];
            results[0] = any with { Strategies = new Dictionary<string, StrategyResult> { ["trial"] = result } };
            StressResult judged = stress.Judge(results);
            Assert.Null(judged.Departures[Departure.Drift].Holds);
            return judged.Departures[Departure.None].Holds;
        }

        Assert.Equal((true, false), (HoldsWith(most), HoldsWith(most + 1)));
    }

    [Theory]
    [InlineData(Departure.Drift, "{}", "fit: {stages: pooled}", "fit: {stages: adjusted}", Mends.AdjustStages)]
    [InlineData(Departure.Variance, "{}", "", "test: {variance: byArm}", Mends.VarianceByArm)]
    [InlineData(
        Departure.Dispersion, "{trials: 20000}", "response: {type: count}", "response: {type: count, size: 9}",
        Mends.NegativeBinomial)]
    [Trait("Category", "Slow")]
    public void The_setting_that_is_named_as_a_mend_restores_the_level(
        string departure, string test, string before, string after, string mend)
    {
        string Text(string keys) => $$"""
            {{Arms}}{{Line}}stages: [{patients: 160, ratios: [2, 1, 1, 4]}, {patients: 200, ratios: [7, 1, 1, 1]}]
            simulation: {trials: 2000}
            {{(keys.StartsWith("test", StringComparison.Ordinal) ? "" : $"test: {test}")}}
            {{keys}}
            """;

        DepartureResult broken = TypeIErrors(Stress(Text(before)), departure);
        DepartureResult mended = TypeIErrors(Stress(Text(after)), departure);

        Assert.Equal((false, mend), (broken.Holds, broken.Mend));
        Assert.Equal((true, null), (mended.Holds, mended.Mend));
    }

    [Fact]
    public void No_setting_is_named_for_skew_nor_one_that_the_study_already_has()
    {
        Scenario pooled = Stress(Fixed).Planned;
        Scenario byArm = pooled with { Test = pooled.Test! with { Variance = TestVariance.ByArm } };

        Assert.Null(Mends.For(Departure.Errors, pooled));
        Assert.Null(Mends.For(Departure.Variance, byArm));
        Assert.Null(Mends.For(Departure.Drift, pooled));
    }

    [Fact]
    public void Adjusting_is_no_mend_for_a_combination_test()
    {
        Scenario Adaptive(string method) => Stress(
            $"{Arms}{Line}patients: 200\ncriterion: {{type: d}}\nstages: [{{share: 0.5}}, {{adapt: true}}]\n"
            + $"fit: {{stages: pooled}}\ntest: {{method: {method}}}").Planned;

        Assert.Equal(Mends.AdjustStages, Mends.For(Departure.Drift, Adaptive("calibrated")));
        Assert.Null(Mends.For(Departure.Drift, Adaptive("combination")));
    }

    [Fact]
    public void One_trial_in_each_scenario_shows_no_failure_and_no_collapse() => Assert.All(
        Stress($"{Fixed}simulation: {{trials: 1}}").Run().Departures.Values,
        departure => Assert.Equal((true, false), (departure.Holds, departure.PowerCollapses)));

    private static StressTest Stress(string study) => new(Study.Parse(study, "study.yaml"));

    /// <summary>Simulates only the flat scenarios of one departure.</summary>
    private static DepartureResult TypeIErrors(StressTest stress, string departure) => stress
        .Judge([.. stress.Plan.Scenarios.Zip(Scenarios(stress), (one, scenario) =>
            one.IsFlat && one.Departure == departure ? new Simulator(scenario).Run() : null)])
        .Departures[departure];

    private static IEnumerable<Scenario> Scenarios(StressTest stress, string? condition = null) =>
        from each in stress.Plan.Scenarios.Index()
        where condition is null || each.Item.Condition == condition
        select ScenarioJson.Read(stress.ScenarioJsonAt(each.Index));

    private static Scenario Under(StressTest stress, string condition) => Scenarios(stress, condition).First();
}
