using System.Text.Json.Nodes;
using DoseGrain.Studies.Searches;

namespace DoseGrain.Studies.Tests;

public sealed class SearchTests
{
    private const string Line = """
        doses: {levels: [0, 1, 2]}
        model: {type: linear, maxEffect: 0.5}
        patients: 100
        simulation: {trials: 4000, seed: 3}
        """;

    private const string TwoStages = """
        doses: {levels: [0, 10, 25, 50, 100, 150]}
        response: {type: normal, sd: 0.5}
        patients: 120
        stages: [{share: 0.4, doses: [0, 25, 150]}, {}]
        simulation: {trials: 500, seed: 3}
        """;

    /// <summary>A line's slope has variance 1 / Σ n (d − d̄)²: least with half the patients at each end.</summary>
    [Fact]
    public void It_finds_the_known_best_weights_for_a_line_and_what_they_are_worth_in_patients()
    {
        SearchResult found = Run(
            Line,
            "stages: [{doses: [0, 1, 2]}]",
            "optimize: {minimize: measures.effectError.value, choose: {stages.0.weights: any}}");

        double[] weights = [.. JsonNode.Parse(found.Best!.Settings[0].Json)!.AsArray().Select(each => (double)each!)];
        Assert.InRange(weights[0], 0.42, 0.58);
        Assert.InRange(weights[1], 0, 0.03);

        // The slope's error is 0.1, its mean size √(2/π) times that, and the mean dose above the lowest is 1.5.
        Assert.Equal(0.15 * Math.Sqrt(2 / Math.PI), found.Best.Value, 4 * found.Best.Mcse);

        // Equal arms have two thirds of the information.
        Assert.InRange(found.GainOverStart!.PatientsToMatch!.Value, 135, 165);
        Assert.InRange(found.Trials, 1, 50 * 4000);
    }

    /// <summary>A t test of half a standard deviation at 2.5% has 80% power from 128 patients.</summary>
    [Fact]
    public void It_finds_the_known_sample_size_of_a_t_test()
    {
        SearchResult found = Run(
            Line,
            "stages: [{doses: [0, 2]}]\ntest: {}",
            "optimize: {minimize: patients, subjectTo: [{path: measures.rejected.value, atLeast: 0.8}],",
            "  choose: {patients: {from: 20, to: 500}}}");

        Assert.InRange(found.Best!.Patients, 124, 136);
        Assert.True(found.Best.Feasible);
        Assert.False(found.Start!.Feasible);
    }

    [Fact]
    public void It_matches_an_exhaustive_grid_with_far_fewer_trials()
    {
        const string Patients = "[4, 8, 12, 16, 20, 30, 40, 50]";
        const string Stages = "stages: [{patients: 4, doses: [0]}, {patients: 4, doses: [1]}, {doses: [2]}]";
        string choices = $"{{stages.0.patients: {Patients}, stages.1.patients: [1, 10, 20, 30, 40]}}";
        Study grid = Sample.With(Line, Stages, $"vary: {choices}");
        double[] errors = [.. Enumerable.Range(0, grid.ScenarioCount).Select(index =>
            grid.SimulatorAt(index).Run().Strategies["adaptive"].Measures["effectError"].Value)];

        SearchResult found =
            Run(Line, Stages, $"optimize: {{minimize: measures.effectError, trials: 30000, choose: {choices}}}");

        int winner = Enumerable.Range(0, errors.Length)
            .Single(index => grid.SettingsAt(index).SequenceEqual(found.Best!.Settings));
        Assert.InRange(errors[winner] / errors.Min(), 1, 1.02);
        Assert.InRange(found.Trials, 1, errors.Length * 4000 / 5);
    }

    /// <summary>However the stages split equal arms, the trial is the same, but for its random numbers.</summary>
    [Fact]
    public void It_claims_no_gain_among_equal_protocols_although_its_winner_looked_better()
    {
        SearchResult[] searches = [.. Enumerable.Range(0, 12).Select(seed => Run(
            Line.Replace("seed: 3", $"seed: {seed}"),
            "stages: [{patients: 50, doses: [0, 2]}, {doses: [0, 2]}]",
            "optimize: {minimize: measures.effectError, trials: 5000,",
            "  choose: {stages.0.patients: {from: 2, to: 98, count: 25}}}"))];

        double exact = 0.15 * Math.Sqrt(2 / Math.PI);
        Assert.InRange(searches.Count(found => found.GainOverStart!.Clear), 0, 1);
        Assert.InRange(searches.Average(found => (found.Best!.Value - exact) / found.Best.Mcse), -0.9, 0.9);
        Assert.True(searches.Average(found => (found.Rounds[1].Value - exact) / found.Rounds[1].Mcse) < -0.9);
    }

    [Fact]
    public void Without_a_feasible_protocol_it_gives_the_nearest()
    {
        SearchResult found = Run(
            Line,
            "test: {}",
            "optimize: {minimize: patients, trials: 5000, subjectTo: [{path: measures.rejected, atLeast: 0.9}],",
            "  choose: {patients: [10, 60, 30]}}");

        Assert.Equal((60, false), (found.Best!.Patients, found.Best.Feasible));
    }

    [Fact]
    public void The_worst_scenario_counts_where_it_is_asked_for()
    {
        SearchResult found = Run(
            Line,
            "vary: {simulation.response.sd: [1, 3]}",
            "optimize: {minimize: measures.effectError, over: worst, trials: 20000, choose: {patients: [25, 100]}}");

        Assert.Equal(0.45 * Math.Sqrt(2 / Math.PI), found.Best!.Value, 4 * found.Best.Mcse);
        Assert.Equal(2, Study.Parse(found.Best.Study, "best.json").ScenarioCount);
        Assert.DoesNotContain("optimize", found.Best.Study);
    }

    [Fact]
    public void Invalid_protocols_are_passed_over_and_counted()
    {
        SearchResult found = Run(
            TwoStages,
            "optimize: {minimize: measures.effectError, trials: 5000, choose: {stages.0.share: [0.3, 1.5, 0.6, 2]}}");

        Assert.Equal((4, 2, 2), (found.Protocols, Assert.Single(found.PassedOver).Protocols, found.Ranking.Count));
        Assert.True(found is { Best.Adapts: true, OneStage.Adapts: false, Trials: <= 5000 });
    }

    [Fact]
    public void A_calibration_is_as_coarse_as_its_round_and_whole_in_the_confirmation()
    {
        SearchProblem problem = new Search(Sample.With(
            TwoStages,
            "test: {trials: 50000}",
            "optimize: {maximize: measures.rejected, choose: {stages.0.share: [0.3, 0.6]}}")).Problem;
        long? NullTrials(SearchPhase phase, long trials) =>
            ScenarioJson.Read(new SearchRound(problem, phase, [problem.Start], trials).ScenarioAt(0)).Test!.Trials;

        Assert.Equal(400, NullTrials(SearchPhase.Search, 10));
        Assert.Equal(2000, NullTrials(SearchPhase.Search, 1000));
        Assert.Equal(50_000, NullTrials(SearchPhase.Search, 1_000_000));
        Assert.Equal(50_000, NullTrials(SearchPhase.Confirmation, 1000));
    }

    [Theory]
    [InlineData("choose: {patients: [50]}", "optimize", "exactly one")]
    [InlineData("minimize: patients, choose: {}", "optimize.choose", "0 paths")]
    [InlineData("minimize: patients, trials: 9, choose: {patients: [50]}", "optimize.trials", "too few")]
    [InlineData("minimize: patients, choose: {patience: [50]}", "optimize.choose.patience", "'patients'")]
    [InlineData("minimize: patients, choose: {patients: any}", "optimize.choose.patients", "weights")]
    [InlineData("minimize: patients, choose: {patients: {from: 9, to: 5}}", "optimize.choose.patients", "below")]
    [InlineData("minimize: patients, choose: {stages.5.share: [0.5]}", "optimize.choose.stages.5.share", "no item")]
    [InlineData("minimize: patients, choose: {simulation.seed: [1]}", "optimize.choose.simulation.seed", "protocol")]
    [InlineData("minimize: patients, choose: {stages.0.share: [2, 3]}", "optimize.choose", "No protocol is valid")]
    [InlineData("minimize: measures.efectError.value, choose: {patients: [50]}", "optimize.minimize", "Did you mean")]
    [InlineData("minimize: a, subjectTo: [{path: a}], choose: {patients: [50]}", "optimize.subjectTo.0", "bound")]
    public void A_fault_has_its_key_and_line_and_other_commands_ignore_it(string search, string key, string words)
    {
        Study study = Sample.With(TwoStages, $"optimize: {{{search}}}");

        StudyException fault = Assert.Throws<StudyException>(() => new Search(study).Run());

        Assert.Equal((key, 8), (fault.Key, fault.Line));
        Assert.Contains(words, fault.Message);
        Assert.Equal(Sample.With(TwoStages).ResolvedJson, study.ResolvedJson);
    }

    private static SearchResult Run(params string[] lines) => new Search(Sample.With(lines)).Run();
}
