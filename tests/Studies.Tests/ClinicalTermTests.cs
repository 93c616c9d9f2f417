using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

/// <summary>Models in clinical terms, the candidates, and the keys of the test.</summary>
public sealed class ClinicalTermTests
{
    private const string Start = "doses: {min: 0, max: 150}\ncriterion: {type: d}\npatients: 100\n";
    private const string Emax = "model: {type: emax, ed50: 25, maxEffect: 0.4}\n";

    [Theory]
    [InlineData("linear")]
    [InlineData("quadratic, peak: 100")]
    [InlineData("quadratic, peak: 400")]
    [InlineData("emax, ed50: 25")]
    [InlineData("sigmoid-emax, ed50: 25, hill: 3")]
    [InlineData("logistic4, ed50: 25, hill: 3")]
    [InlineData("log-linear, offset: 2")]
    [InlineData("exponential, delta: 85")]
    [InlineData("exponential, delta: -85")]
    [InlineData("logistic, ed50: 50, delta: 20")]
    [InlineData("beta, delta1: 0.33, delta2: 2.31, scale: 200")]
    [InlineData("beta, delta1: 1, peak: 60, scale: 200")]
    [InlineData("beta, delta1: 4, delta2: 0.5, scale: 200")]
    [InlineData("probit")]
    [InlineData("probit, peak: 100")]
    public void Every_curve_has_its_placebo_mean_and_its_largest_effect(string shape)
    {
        foreach (int sign in (int[])[1, -1])
        {
            string text = $"model: {{type: {shape}, placebo: 0.45, maxEffect: {sign}e-1}}";
            Model model = Read(Start.Replace("min: 0", "min: 5", StringComparison.Ordinal) + text).Model;

            Assert.Equal(0.45, model.Mean(5), 1e-12);
            Assert.Equal(0.1, Enumerable.Range(500, 14_501).Max(i => sign * (model.Mean(i / 100.0) - 0.45)), 1e-9);
        }
    }

    [Theory]
    [InlineData("emax, reaches: {share: 0.8, dose: 25}", 25, 0.8)]
    [InlineData("exponential, reaches: {share: 0.2, dose: 100}", 100, 0.2)]
    [InlineData("exponential, reaches: {share: 0.9, dose: 50}", 50, 0.9)]
    [InlineData("log-linear, reaches: {share: 0.6, dose: 25}", 25, 0.6)]
    [InlineData("quadratic, reaches: {share: 0.75, dose: 50}", 50, 0.75)]
    [InlineData("probit, placebo: 0.2, reaches: {share: 0.75, dose: 50}", 50, 0.75)]
    [InlineData("sigmoid-emax, hill: 3, reaches: {share: 0.5, dose: 100}", 100, 0.5)]
    [InlineData("sigmoid-emax, reaches: [{share: 0.1, dose: 10}, {share: 0.9, dose: 50}]", 10, 0.1)]
    [InlineData("logistic, reaches: [{share: 0.5, dose: 50}, {share: 0.99, dose: 100}]", 100, 0.99)]
    [InlineData("beta, scale: 200, peak: 100, reaches: {share: 0.5, dose: 25}", 25, 0.5)]
    [InlineData("beta, scale: 200, reaches: [{share: 0.3, dose: 10}, {share: 0.9, dose: 50}]", 50, 0.9)]
    public void A_shape_reaches_its_share_at_its_dose(string shape, double dose, double share)
    {
        Model model = Read($"{Start}model: {{type: {shape}, maxEffect: 0.4}}").Model;

        Assert.Equal(0.4 * share, model.Mean(dose) - model.Mean(0), 1e-10);
        Assert.Equal(0.4, Enumerable.Range(0, 15_001).Max(i => model.Mean(i / 100.0) - model.Mean(0)), 1e-8);
    }

    [Theory]
    [InlineData("emax, ed50: 25, maxEffect: 0.4", "ed50: 60", "0 0.56 60")]
    [InlineData("emax, ed50: 25, maxEffect: 0.4", "emax: 2", "0 2 25")]
    [InlineData("emax, ed50: 50, maxEffect: 0.3, placebo: 1", "e0: 2", "2 0.4 50")]
    [InlineData("emax, ed50: 25, maxEffect: 0.4, placebo: 1", "maxEffect: 0", "1 0 25")]
    [InlineData("emax, ed50: 50, e0: 1, emax: 9", "maxEffect: 0.3", "1 0.4 50")]
    [InlineData("emax, ed50: 50, e0: 1, emax: 9", "placebo: 3", "3 9 50")]
    [InlineData("emax, ed50: 50, e0: 1, emax: 9", "ed50: 10", "1 9 10")]
    [InlineData("emax, ed50: 5, maxEffect: 0.3", "reaches: {share: 0.8, dose: 75}", "0 0.4 50")]
    [InlineData("emax, reaches: {share: 0.8, dose: 7}, maxEffect: 0.3", "reaches: {dose: 75}", "0 0.4 50")]
    [InlineData("emax, reaches: {share: 0.8, dose: 7}, maxEffect: 0.3", "ed50: 50", "0 0.4 50")]
    [InlineData("quadratic, peak: 100, maxEffect: 1", "peak: 50", "0 0.04 -0.0004")]
    [InlineData("quadratic, peak: 100, maxEffect: 1", "b1: 0.5", "0 0.5 -0.0001")]
    [InlineData("quadratic, e0: 3, b1: 0.02, b2: -0.0001", "maxEffect: 2", "3 0.04 -0.0002")]
    [InlineData("quadratic, e0: 3, b1: 0.02, b2: -0.0001", "peak: 50", "3 0.04 -0.0004")]
    [InlineData("quadratic, e0: 3, b1: 0.02, b2: 0", "maxEffect: 1.5", "3 0.01 0")]
    [InlineData("logistic4, e0: 1, einf: 3, ed50: 50, hill: 1", "placebo: 2", "2 4 50 1")]
    [InlineData("beta, delta1: 1, peak: 50, scale: 200, maxEffect: 2", "delta2: 1", "0 2 1 1 200")]
    [InlineData("beta, delta1: 1, delta2: 1, scale: 200, maxEffect: 2", "peak: 50", "0 2 1 3 200")]
    public void Other_values_leave_the_stated_terms_in_force(string model, string truth, string expected)
    {
        Scenario scenario = Read($"{Start}model: {{type: {model}}}\nsimulation: {{truth: {{{truth}}}}}");

        Assert.Equal(
            expected.Split(' ').Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)),
            scenario.Simulation!.Truth!.Parameters.Values,
            (wanted, found) => Math.Abs(wanted - found) < 1e-8);
    }

    [Fact]
    public void Terms_reach_rivals_responses_and_sweeps()
    {
        Study study = Study.Parse(
            """
            doses: {min: 0, max: 150}
            model:
              type: multi
              responses: {good: {type: emax, ed50: 50, maxEffect: 0.3}, bad: {type: linear, e0: 1, slope: 1}}
            criterion: {type: d}
            test: {response: good}
            patients: 100
            simulation: {truth: {good.ed50: 150}}
            vary: {simulation.truth.bad.maxEffect: [15], model.good.maxEffect: [1]}
            """,
            "study.yaml");
        Scenario rival = Read($"doses: {{min: 0, max: 150}}\n{Emax}criterion: {{type: t, rival: {{type: linear, "
            + "maxEffect: 3}}");

        Assert.Equal([0, 2, 150, 1, 0.1], study.ScenarioAt(0).Scenario.Simulation!.Truth!.Parameters.Values);
        Assert.Equal(3, ((TCriterion)rival.Criterion).Rival.Model.Mean(150), 1e-12);
    }

    [Fact]
    public void The_library_has_the_defaults_of_a_study_file()
    {
        DoseRegion doses = DoseRegion.Between(0, 150);
        Model first = Model.Of("emax", new Dictionary<string, double> { ["maxEffect"] = 0.3 }, doses, [new(0.8, 75)]);
        Model second = first.With(new Dictionary<string, double> { ["ed50"] = 150 });
        var built = new Scenario
        {
            Doses = doses,
            Candidates = [new(first), new(second)],
            Criterion = new DCriterion(),
            Robust = new Robustness(RobustMethod.Bayesian),
        };
        Scenario read = Read(Start + "robust: {method: bayesian}\ncandidates: [{model: {type: emax, maxEffect: 0.3, "
            + "reaches: {share: 0.8, dose: 75}}}, {model: {ed50: 150}}]");

        Assert.Same(first, built.Model);
        Assert.Equal(0.6, second.Parameters["emax"], 1e-12);
        Assert.Equal(2, built.Robust!.Candidates.Count);
        Assert.Equal(Planner.Plan(read).Design.Doses, Planner.Plan(built).Design.Doses);
    }

    [Fact]
    public void A_range_of_a_shape_keeps_the_largest_effect()
    {
        // With emax held instead, the effect at an ED50 of 100 would stay below delta.
        Scenario scenario = Read("doses: {min: 0, max: 150}\ncriterion: {type: med, delta: 0.35}\n" + Emax
            + "robust: {method: bayesian, ranges: {ed50: [10, 100]}}");

        Assert.True(Planner.Plan(scenario).Certificate.Certified);
    }

    [Theory]
    [InlineData("", "model")]
    [InlineData("candidates: [{model: {ed50: 3}}]", "candidates.0.model.type")]
    [InlineData("model: {type: emax, ed50: 25, emax: 1, maxEffect: 1}", "model.maxEffect")]
    [InlineData("model: {type: emax, ed50: 25, e0: 1, placebo: 1, maxEffect: 1}", "model.placebo")]
    [InlineData("model: {type: emax, maxEffect: 1}", "model.ed50")]
    [InlineData("model: {type: emax, ed50: -1, maxEffect: 1}", "model.ed50")]
    [InlineData("model: {type: emax, ed50: 5, peak: 3, maxEffect: 1}", "model.peak")]
    [InlineData("model: {type: quadratic, maxEffect: 1}", "model.peak")]
    [InlineData("model: {type: quadratic, e0: 0, b1: 1, b2: 1, peak: 1}", "model.maxEffect")]
    [InlineData("model: {type: probit, maxEffect: 0.2}", "model.placebo")]
    [InlineData("model: {type: emax, maxEffect: 1, reaches: {share: 0.1, dose: 75}}", "model.reaches")]
    [InlineData("model: {type: emax, maxEffect: 1, reaches: {share: 80, dose: 75}}", "model.reaches.share")]
    [InlineData("model: {type: emax, ed50: 5, maxEffect: 1, reaches: {share: 0.8, dose: 75}}", "model.reaches")]
    [InlineData("model: {type: logistic, maxEffect: 1, reaches: {share: 0.8, dose: 75}}", "model.reaches")]
    [InlineData(Emax + "simulation: {truth: {peak: 3}}", "simulation.truth.peak")]
    [InlineData(Emax + "simulation: {truth: {emax: 3, maxEffect: 1}}", "simulation.truth.maxEffect")]
    [InlineData(Emax + "candidates: [{bounds: {hill: [1, 2]}}]", "candidates.0.bounds.hill")]
    [InlineData(Emax + "test: {alpha: 0.7}", "test.alpha")]
    [InlineData(Emax + "test: {sides: 0}", "test.sides")]
    [InlineData(Emax + "test: {power: 1}", "test.power")]
    [InlineData(Emax + "test: {power: 0.01}", "test.power")]
    [InlineData(Emax + "test: {power: 0.8}\nresponse: {sd: 1e6}", "test.power")]
    [InlineData(Emax + "test: {power: 0.8}\ncandidates: [{}, {model: {maxEffect: 0}}]", "test.power")]
    [InlineData(Emax + "test: {trials: 10}", "test.trials")]
    [InlineData(Emax + "test: {futility: {below: 10}}", "test.futility.below")]
    [InlineData(Emax + "test: {response: pain}", "test.response")]
    [InlineData(Emax + "test: {}\nbenefit: lower", "model")]
    [InlineData(Emax + "test: {}\ncandidates: [{}, {model: {maxEffect: -1}}]", "candidates.1.model")]
    [InlineData(
        "model: {type: multi, responses: {a: {type: linear, maxEffect: 1}, b: {type: linear, maxEffect: 1}}}\ntest: {}",
        "test.response")]
    public void A_setting_without_meaning_is_refused_by_its_key(string text, string key) =>
        Assert.Equal(key, Assert.Throws<StudyException>(() => Read(Start + text)).Key);

    private static Scenario Read(string text) => Study.Parse(text, "study.yaml").ScenarioAt(0).Scenario;
}
