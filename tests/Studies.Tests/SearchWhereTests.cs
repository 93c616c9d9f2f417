using DoseGrain.Statistics;
using DoseGrain.Studies.Searches;
using MathNet.Numerics.Distributions;

namespace DoseGrain.Studies.Tests;

/// <summary>Searches whose goals count only some scenarios, and searches for a decision's sample size.</summary>
public sealed class SearchWhereTests
{
    private const string TwoArms = """
        arms: [{dose: 0}, {dose: 1}]
        response: {sd: 1}
        candidates:
          - {name: strong, model: {type: linear, maxEffect: 0.5}}
          - {name: weak, model: {type: linear, maxEffect: 0.25}}
        fit: {intervals: wald}
        patients: 128

        """;

    private const string Tested = TwoArms + "test: {}\n";

    /// <summary>The powers are those of a t test with 64 patients on each arm, and 2.5% is its level.</summary>
    [Fact]
    public void Each_goal_counts_its_own_scenarios()
    {
        SearchResult found = Search(Tested + """
            optimize:
              maximize: measures.rejected.value
              where: {simulation.truth: strong}
              subjectTo:
                - {path: measures.rejected.value, atMost: 0.05, where: {simulation.truth: flat}}
                - {path: measures.rejected.value, atLeast: 0.1, over: worst}
                - {path: measures.rejected.value, atLeast: 0.1, where: {simulation.truth: [weak, strong]}}
              choose: {patients: [128]}
              trials: 60000
            """).Run();

        ProtocolResult best = found.Best!;
        Assert.Equal(0.801, best.Value, 4 * best.Mcse);
        Assert.All(
            best.Constraints.Zip([0.025, 0.289, (0.801 + 0.289) / 2]),
            pair => Assert.Equal(pair.Second, pair.First.Value, 4 * pair.First.Mcse));
        Assert.Equal([0], found.Objective.Scenarios!);
        Assert.Equal("flat", found.Constraints[0].Where!["simulation.truth"]);
        Assert.Null(found.Constraints[1].Where);
        Assert.DoesNotContain(found.Warnings, warning => warning.Contains("no benefit"));
    }

    [Theory]
    [InlineData("{response.sd: 2.0}", new[] { 3, 4 })]
    [InlineData("{response.sd: 2, simulation.truth: flat}", new[] { 5 })]
    [InlineData("{simulation.truth: weak}", new[] { 1, 4 })]
    [InlineData("{simulation.dropout: 0}", new[] { 0, 1, 3, 4 })]
    public void It_selects_the_studys_scenarios_and_simulates_no_others(string where, int[] scenarios)
    {
        Search search = Search(Tested + $$"""
            vary: {response.sd: [1, 2]}
            optimize: {minimize: patients, where: {{where}}, choose: {patients: [100]} }
            """);
        using var course = new SearchCourse(search.Problem);

        Assert.Equal(scenarios, search.Unstarted.Objective.Scenarios);
        Assert.Equal(
            scenarios.Select(index => Key(search.Study.ScenarioAt(index).Scenario)),
            Enumerable.Range(0, search.Problem.Scenarios)
                .Select(run => Key(ScenarioJson.Read(course.Round!.ScenarioAt(run)))));

        static (double, string?) Key(Scenario scenario) =>
            (((NormalResponse)scenario.Response).Sd[0], scenario.Simulation!.TruthName);
    }

    [Theory]
    [InlineData("{simulation.truth: stong}", "simulation.truth", "'strong'")]
    [InlineData("{simulation.truth: [weak, none]}", "simulation.truth", "No scenario has the value 'none'")]
    [InlineData("{simulation.truht: flat}", "simulation.truht", "'simulation.truth'")]
    [InlineData("{response.sd: 3}", "response.sd", "The scenarios have 1.")]
    [InlineData("{patients: 128}", "patients", "The search chooses this setting")]
    public void A_setting_that_no_scenario_has_is_refused(string where, string path, string reason)
    {
        var fault = Assert.Throws<StudyException>(() => Search(Tested + $$"""
            optimize:
              minimize: patients
              subjectTo: [{path: measures.rejected.value, atLeast: 0.8, where: {{where}} }]
              choose: {patients: [100]}
            """));

        Assert.Equal($"optimize.subjectTo.0.where.{path}", fault.Key);
        Assert.Contains(reason, fault.Message);
    }

    /// <summary>
    /// With a vague prior, a go needs an estimate 0.84 standard errors above the minimum. That has a chance of 80% if
    /// the effect is twice as far above it, so at 4 (2 × 0.84 / 0.3)² = 126 patients. The only dose is the right one.
    /// </summary>
    [Fact]
    public void It_finds_the_sample_size_for_a_correct_go_with_the_right_dose()
    {
        SearchResult found = Search(TwoArms + """
            prior: {effect: {sd: 100} }
            decision: {minimum: 0.2, target: 0.2, dose: {effect: 0.2, probability: 0.8} }
            simulation: {truth: strong}
            optimize:
              minimize: patients
              subjectTo:
                - {path: measures.correctGo.value, atLeast: 0.8}
                - {path: measures.rightDose.value, atLeast: 0.8}
              choose: {patients: {from: 50, to: 250} }
              trials: 100000
            """).Run();

        Assert.InRange(found.Best!.Patients, 4 * Math.Pow(2 * Normal.InvCDF(0, 1, 0.8) / 0.3, 2) - 8, 145);
        Assert.All(found.Best.Constraints, chance => Assert.Equal(0.81, chance.Value, 0.03));
    }

    [Fact]
    public void The_rival_without_a_look_has_none_of_its_rules()
    {
        Search search = Search(Tested + """
            stages: [{share: 0.5}, {}]
            decision: {minimum: 0.2, target: 0.5, early: [stop], drop: {effect: 0, below: 0.2}}
            optimize: {minimize: patients, choose: {decision.stop: [0.1, 0.2]}}
            """);
        var space = OneStageSpace.Of(search.Problem.Start, search.Problem.Choices);

        Assert.True(space.Try(space.Starts.First())!.First.Decision is { Early: [], Drop: null });
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_example_finds_a_look_that_saves_patients_and_keeps_the_power()
    {
        SearchResult found = Search(Examples.Find("futility")!.Text + "  trials: 80000\n").Run();

        Assert.True(found.Best is { Adapts: true, Feasible: true, Value: < 175 });
        Assert.True(found.GainOverOneStage!.Clear);
        Assert.InRange(found.OneStage!.Patients, 215, 275);
    }

    private static Search Search(string text) => new(Study.Parse(text, "study.yaml"));
}
