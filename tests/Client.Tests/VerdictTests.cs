using System.Net;
using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Statistics;

namespace DoseGrain.Client.Tests;

/// <summary>The verdict on real simulations, and on numbers that are set so that the answer is known.</summary>
public sealed class VerdictTests
{
    private const string Trial = """
        doses: {min: 0, max: 150}
        model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
        response: {sd: 0.5}
        patients: 300

        """;

    private const string Staged = Trial + """
        stages: [{share: 0.4, doses: [0, 10, 25, 50, 100, 150]}, {}]

        """;

    private const string Ed50 = "criterion: {type: edp, p: 0.5}\n";
    private const string Rival = "rival: {type: linear, e0: 0, slope: 0.003}";
    private const int Trials = 1000;

    private static readonly CampaignDocument One = Outputs.Simulate(Staged + Ed50 + "simulation: {trials: 2}");

    private static readonly CampaignDocument Three =
        Outputs.Simulate(Staged + Ed50 + "simulation: {trials: 2}\nvary: {simulation.truth.ed50: [10, 25, 60]}");

    [Fact]
    public void The_anxiety_study_leads_with_its_errors_in_every_output()
    {
        CampaignDocument campaign =
            Outputs.Simulate(Staged + Ed50 + "simulation: {trials: 2000}\nvary: {simulation.truth.ed50: [10, 100]}");

        string headline = Headline(campaign);

        Assert.StartsWith("At the trial's real size, 'planned' estimated the ED50 best in both scenarios", headline);
        Assert.All(
            [
                "adapting did not pay",
                "disagrees with the simulated trials in 1 of the 2 scenarios: with true ed50 = 100 it favours "
                    + "'adaptive' over 'planned'",
                "Fits often end at a bound",
            ],
            claim => Assert.Contains(claim, Said(campaign)));
        Assert.StartsWith(headline, Outputs.Terminal(campaign).Split("\n\n")[1].Replace('\n', ' '));
        Assert.Contains(
            $"<p><b>{headline.Replace("'planned'", "“planned”")}</b></p>",
            WebUtility.HtmlDecode(Outputs.Report(campaign)));
    }

    [Theory]
    [InlineData(0.1, "'adaptive' estimated the ED50 best: its RMSE is 10.0% lower", "beyond Monte Carlo error.")]
    [InlineData(0.4, "no strategy estimated the ED50 clearly best", "within Monte Carlo error.")]
    public void A_lead_counts_from_two_standard_errors(double mcse, string claim, string ending)
    {
        string headline = Headline(Set(One, (_, name) => Error(name == "adaptive" ? 9 : 10, mcse)));

        Assert.Contains(claim, headline);
        Assert.EndsWith(ending, headline);
    }

    [Fact]
    public void Paired_trials_decide_what_independent_ones_would_leave_open()
    {
        EstimateSummary paired = Error(9, 0.4) with { RelativeEfficiency = 100 / 81.0, RelativeEfficiencyMcse = 0.02 };

        Assert.Contains(
            "'adaptive' estimated the ED50 best",
            Headline(Set(One, (_, name) => name == "adaptive" ? paired : Error(10, 0.4))));
    }

    [Fact]
    public void The_oracle_never_wins() => Assert.Contains(
        "'planned' estimated the ED50 best: its RMSE is 20.0% lower than that of 'adaptive'",
        Headline(Set(One, (_, name) => Error(name switch { "oracle" => 1, "planned" => 8, _ => 10 }))));

    [Fact]
    public void A_strategy_does_not_win_by_giving_no_estimate_in_the_hard_trials()
    {
        CampaignDocument campaign =
            Set(One, (_, name) => name == "adaptive" ? Error(5) with { Count = 600 } : Error(10));

        Assert.Contains("among the trials that gave an estimate, no strategy estimated", Headline(campaign));
        Assert.EndsWith("since the leader gave an estimate in fewer trials.", Headline(campaign));
        Assert.Contains("Estimates are often missing: in 40% of trials under 'adaptive'.", Said(campaign));
        Assert.DoesNotContain("adapting paid", Said(campaign));
    }

    [Fact]
    public void A_handful_of_trials_names_no_winner() => Assert.EndsWith("too few trials to judge.", Headline(One));

    [Fact]
    public void A_sweep_counts_each_winner_and_the_ties()
    {
        double[] adaptive = [8, 10.01, 12.5];

        string said = Said(Set(Three, (scenario, name) => Error(name == "adaptive" ? adaptive[scenario] : 10)));

        Assert.All(
            [
                "'adaptive' estimated the ED50 best in 1 of the 3 scenarios and 'planned' in 1",
                "In 1 of the 3 scenarios the lead over the next best is within Monte Carlo error.",
                "20.0% lower in 1 of the 3 scenarios (with true ed50 = 10), and 25.0% higher",
            ],
            claim => Assert.Contains(claim, said));
    }

    [Theory]
    [InlineData(0.85, 0.01, true)]
    [InlineData(0.85, 0.05, false)]
    [InlineData(0.94, 0.001, false)]
    public void Coverage_is_flagged_where_it_is_surely_poor(double coverage, double mcse, bool flagged)
    {
        EstimateSummary summary = Error(10) with { Coverage = coverage, CoverageMcse = mcse };

        Assert.Equal(flagged, Said(Set(One, (_, _) => summary)).Contains("hold the truth in only 85% of trials"));
    }

    [Fact]
    public void Several_targets_are_averaged_and_one_with_another_winner_is_named()
    {
        CampaignDocument campaign =
            Outputs.Simulate(Staged + "criterion: {type: edp, p: [0.5, 0.9]}\nsimulation: {trials: 2}");
        campaign = Set(campaign, (_, name) => Error(name == "adaptive" ? 2 : 8));
        campaign = Set(campaign, (_, name) => Error(name == "adaptive" ? 32 : 18), "edp90");

        Assert.Contains("its geometric mean RMSE is 33.3% lower than that of 'planned'", Headline(campaign));
        Assert.Contains("'planned' estimated the ED90 better than 'adaptive'", Said(campaign));
    }

    [Theory]
    [InlineData(Trial + Ed50, "", "'planned' estimated the ED50 with an RMSE of ")]
    [InlineData(Trial + Ed50, "strategies: [oracle]", "'oracle' estimated the ED50 with an RMSE of ")]
    [InlineData(Staged + "criterion: {type: d}\n", "", "estimated the 3 parameters")]
    [InlineData(Staged + "criterion: {type: d, parameters: [ed50]}\n", "", "estimated the parameter ed50")]
    [InlineData(Staged + "criterion: {type: c, vector: [0, 1, 0]}\n", "", "estimated the linear combination")]
    [InlineData(Staged + Ed50, "truth: {emax: 0}", "The true curve has no value for the ED50")]
    [InlineData(Staged + "criterion: {type: d}\n", "truth: {emax: 0}", "does not determine the 3 parameters")]
    [InlineData(Staged + "criterion: {type: t, " + Rival + "}\n", "", "'planned' told the model from its rival best")]
    [InlineData(
        Staged + "criterion: {type: t, " + Rival + "}\n",
        "truth: {type: linear, e0: 0, slope: 0.003}",
        "The rival is true")]
    [InlineData(Staged + Ed50 + "vary: {criterion.p: [0.5, 0.9]}\n", "", "estimated the targets")]
    public void Each_kind_of_study_is_judged_by_its_own_aim(string study, string simulation, string claim) =>
        Assert.Contains(claim, Headline(Outputs.Simulate(study + $"simulation: {{trials: 100, {simulation}}}")));

    [Fact]
    public void A_campaign_without_trials_has_no_verdict() =>
        Assert.Null(Outputs.Json(One with { Scenarios = [One.Scenarios[0] with { Simulation = null }] })["verdict"]);

    private static EstimateSummary Error(double rmse, double mcse = 0.1) =>
        new() { Count = Trials, Truth = 18.75, Rmse = rmse, RmseMcse = mcse, Coverage = 0.95 };

    /// <param name="summary">That of the target, by scenario and strategy.</param>
    private static CampaignDocument Set(
        CampaignDocument campaign, Func<int, string, EstimateSummary> summary, string target = "edp50")
    {
        SimulationResult Simulation(ScenarioResult scenario) => new(
            scenario.Strategies.ToDictionary(pair => pair.Key, pair => pair.Value with
            {
                Trials = Trials,
                Estimates = new Dictionary<string, EstimateSummary>(pair.Value.Estimates)
                {
                    [target] = summary(scenario.Index, pair.Key),
                },
            }),
            []);
        return campaign with { Scenarios = [.. campaign.Scenarios.Select(s => s with { Simulation = Simulation(s) })] };
    }

    private static string Headline(CampaignDocument campaign) =>
        (string)Outputs.Json(campaign)["verdict"]!["headline"]!;

    private static string Said(CampaignDocument campaign)
    {
        JsonNode verdict = Outputs.Json(campaign)["verdict"]!;
        JsonNode?[] sentences =
            [verdict["headline"], .. verdict["findings"]!.AsArray(), .. verdict["cautions"]!.AsArray()];
        return string.Join(' ', sentences.Select(sentence => (string)sentence!));
    }
}
