using System.Text;
using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

public sealed class StudyReadingTests
{
    private const string TwoResponses = "model: {type: multi, responses: {"
        + "efficacy: {type: emax, e0: 0, emax: 1, ed50: 1}, safety: {type: emax, e0: 0, emax: 1, ed50: 3}}}";

    public static TheoryData<string> ExampleNames => [.. Examples.All.Select(example => example.Name)];

    [Fact]
    public void Every_key_reaches_the_scenario()
    {
        Scenario scenario = Sample.With(
            "doses: {levels: [50, 0, 10, 150], minShare: [0, 0.2, 0, 0], maxShare: 0.6}",
            "model: {type: emax, e0: 0.1, emax: 0.467, ed50: 25, fixed: e0}",
            "criterion: {type: edp, p: 0.5}",
            "response: {sd: 0.5}",
            "patients: 300",
            "standardError: 4",
            "compare: {usual: {doses: [0, 10, 150], patients: [100, 50, 150]}}",
            "stages: [{patients: 100, doses: [0, 10, 50], weights: [2, 1, 1]}, {share: 0.25}, {}]",
            "fit: {bounds: {ed50: [1, 200]}}",
            "simulation: {trials: 1e5, seed: 9007199254740993, truth: {ed50: 60}, strategies: [adaptive, usual],",
            "  precision: 0.001, dropout: 0.1}").ScenarioAt(0).Scenario;

        Assert.Equal([0, 10, 50, 150], scenario.Doses.Levels!);
        Assert.Equal([0.2, 0, 0, 0], scenario.Doses.MinShare!);
        Assert.Equal([0.6, 0.6, 0.6, 0.6], scenario.Doses.MaxShare!);
        Assert.Equal(["e0"], scenario.Model.Fixed);
        Assert.Equal([0.5], Assert.IsType<NormalResponse>(scenario.Response).Sd);
        Assert.Equal((300, 4), (scenario.Patients, scenario.StandardError));
        Assert.Equal([100, 50, 150], scenario.Compare.Single().Patients!);
        Assert.Equal([2, 1, 1], scenario.Stages[0].Weights!);
        Assert.Equal([new Stage(Share: 0.25), new Stage()], scenario.Stages.Skip(1));
        Assert.Equal(new Interval(1, 200), scenario.FitBounds["ed50"]);
        Simulation simulation = scenario.Simulation!;
        Assert.Equal((100_000, 9007199254740993), (simulation.Trials, simulation.Seed));
        Assert.Equal((0.001, 0.1), (simulation.Precision, simulation.Dropout));
        Assert.Equal(["adaptive", "usual"], simulation.Strategies!);
        Assert.Equal([0.1, 0.467, 60], simulation.Truth!.Parameters.Values);
    }

    [Fact]
    public void A_candidate_is_a_whole_model_or_overrides_the_planning_one()
    {
        IReadOnlyList<Candidate> candidates = Sample.With(
            "robust: {method: bayesian, candidates: [",
            "  {name: steep, weight: 3, model: {ed50: 5}}, {model: {type: linear, e0: 0, slope: 1}}]}")
            .Design.Robust!.Candidates;

        Assert.Equal(
            ("steep", 3, 5),
            (candidates[0].Name, candidates[0].Weight, candidates[0].Model.Parameters["ed50"]));
        Assert.Equal((1, "linear"), (candidates[1].Weight, candidates[1].Model.Type));
    }

    [Theory]
    [InlineData("{safety.ed50: 7}")]
    [InlineData("{safety: {ed50: 7}}")]
    [InlineData("{responses: {safety: {ed50: 7}}}")]
    public void A_parameter_of_one_response_may_be_dotted_or_nested(string truth)
    {
        Study study = Sample.With(TwoResponses, "patients: 100", $"simulation: {{truth: {truth}}}");

        IReadOnlyDictionary<string, double> values = study.ScenarioAt(0).Scenario.Simulation!.Truth!.Parameters;
        Assert.Equal((1, 7), (values["efficacy.ed50"], values["safety.ed50"]));
    }

    [Fact]
    public void Bounds_of_a_rival_may_stand_inside_it_or_beside_it()
    {
        const string rival = "criterion: {type: t, rival: {type: linear, e0: 0, slope: 0.0005";
        double Value(string ending) => Planner.Plan(Sample.With(rival + ending).Design).Value;

        Assert.Equal(Value(", bounds: {slope: [0, 0.001]}}}"), Value("}, bounds: {slope: [0, 0.001]}}"));
        Assert.True(Value(", bounds: {slope: [0, 0.001]}}}") > 1.5 * Value("}}"));
    }

    [Theory]
    [InlineData("link", 1 / 2.0)]
    [InlineData("probability", 0.5493061443340549)]
    public void The_effect_of_a_binary_target_is_on_the_scale_that_is_named(string scale, double med)
    {
        // The log odds rise by 1 at dose 1/2. The probability rises from 1/2 to 3/4 where they are ln 3.
        Study study = Sample.With(
            "doses: {min: 0, max: 2}",
            "model: {type: linear, e0: 0, slope: 2}",
            "response: {type: binary}",
            $"criterion: {{type: med, delta: {(scale == "link" ? "1" : "0.25")}, scale: {scale}}}");

        Assert.Equal(med, Planner.Plan(study.Design).Targets["med"], 1e-9);
    }

    [Fact]
    public void A_target_dose_may_be_that_of_one_response_among_several()
    {
        Study study = Sample.With(TwoResponses, "criterion: {type: edp, p: 0.5, of: asymptote, response: safety}");

        Assert.Equal(3, Planner.Plan(study.Design).Targets.Values.Single(), 1e-9);
    }

    [Theory]
    [InlineData("utf-8", true, "\n")]
    [InlineData("utf-8", false, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\r\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Encodings_and_line_ends_change_nothing(string name, bool mark, string lineEnd)
    {
        string text = Sample.Text("name: Étude à 5 µg");
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))];

        Assert.Equal(Study.Parse(text, "a.yaml").ResolvedJson, Study.Parse(bytes, "a.yaml").ResolvedJson);
    }

    [Theory]
    [InlineData("""
        {"criterion": {"type": "d"}, "doses": {"max": 1.5e2, "min": -0.0}, // A comment.
         "model": {"type": "emax", "ed50": "25", "emax": 0.4670, "e0": 0,}, "response": {"sd": 1}, "patients": null}
        """)]
    [InlineData("""
        ---
        doses:
          min: &zero 0
          max: 150.
        model: {<<: {type: emax, e0: *zero, ed50: 1}, emax: .467, ed50: +25}
        response:
        criterion: {type: "d"}
        """)]
    public void Spelling_and_order_leave_the_resolved_study_the_same(string text) =>
        Assert.Equal(Sample.With().ResolvedJson, Study.Parse(text, "other").ResolvedJson);

    [Fact]
    public void The_resolved_study_states_a_criterions_defaults() => Assert.Contains(
        """{"type":"edp","p":0.5,"of":"range"}""",
        Sample.With("criterion: {type: edp, p: 0.5}").ResolvedJson,
        StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void An_example_resolves_to_a_study_with_the_same_scenarios(string name)
    {
        Study study = Study.Parse(Examples.Find(name)!.Text, name);
        Study again = Study.Parse(study.ResolvedJson, "study.json");

        Assert.Empty(study.Warnings);
        Assert.Equal(study.ResolvedJson, again.ResolvedJson);
        Assert.All(
            Enumerable.Range(0, study.ScenarioCount),
            index => Assert.Equal(study.ScenarioAt(index).Json, again.ScenarioAt(index).Json));
    }

    [Fact]
    public void The_design_alone_ignores_the_meaning_of_simulation_and_vary_but_not_a_misspelt_key()
    {
        string impossible = Sample.Text("simulation: {truth: {ed50: -1}}", "vary: {model.ed50: [-5, 10]}");

        Assert.Equal(Sample.With().ResolvedJson, Study.ParseDesign(impossible, "study.yaml").ResolvedJson);
        string misspelt = Sample.Text("simulation: {trails: 5}");
        Assert.Equal("simulation.trails", Assert.Throws<StudyException>(() => Study.ParseDesign(misspelt, "s")).Key);
    }
}
