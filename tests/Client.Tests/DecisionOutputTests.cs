using System.Net;
using System.Text.RegularExpressions;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;
using static DoseGrain.Client.Tests.Verdicts;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client.Tests;

/// <summary>What the commands say and write of a prior, a posterior and decisions.</summary>
public sealed class DecisionOutputTests
{
    private const string Arms = """
        arms: [{name: Placebo, dose: 0}, {name: Low, dose: 10}, {name: High, dose: 100}]
        response: {sd: 1}
        candidates:
          - {name: emax, model: {type: emax, ed50: 20, maxEffect: 0.6}}
          - {name: linear, model: {type: linear, maxEffect: 0.6}}
        fit: {intervals: wald}
        patients: 180

        """;

    private const string Rules = "decision: {minimum: 0.2, target: 0.5, dose: {effect: 0.3, probability: 0.7}";
    private const string Staged = Arms + "stages: [{share: 0.5}, {}]\ntest: {method: combination}\n" + Rules;

    private static readonly Lazy<CampaignDocument> WithLook = new(() => Outputs.Simulate(Staged + """
        , early: [stop, go]}
        simulation: {trials: 400}
        vary: {simulation.truth: [emax, flat, prior]}
        """));

    [Theory]
    [InlineData(0.8, 0.9, "The decision is go, with 'Low'.", "Low")]
    [InlineData(0.0, 0.9, "The decision is go, with 'High'.", "High")]
    [InlineData(0.1, 0.33, "The decision is 'consider': neither go nor stop.", null)]
    [InlineData(0.0, 0.0, "The decision is stop.", null)]
    public void A_fit_opens_with_the_decision_and_the_dose(double low, double high, string lead, string? forward)
    {
        FitDocument fit = Outputs.Fit(Arms + Rules + "}", Data(60, low, high));

        Assert.Equal(lead, (string)Outputs.Json(fit)["opening"]!["headline"]!);
        Assert.Equal(
            forward is null ? [] : [forward],
            Regex.Matches(Outputs.Terminal(fit), @"^(\w+) .*goes forward$", RegexOptions.Multiline)
                .Select(row => row.Groups[1].Value));
        Assert.Contains("The posterior of each dose's effect", Text(fit));
        Assert.Contains($",{fit.Fit.Decision!.Outcome},".ToLowerInvariant(), Outputs.Csv(fit, "decision.csv"));
    }

    [Theory]
    [InlineData(0, "shows no conflict with the history")]
    [InlineData(1, "conflicts with the history")]
    public void A_fit_says_whether_the_history_and_the_data_conflict(double history, string said) => Assert.Contains(
        said,
        Unwrapped(Outputs.Fit(
            Arms + $"prior: {{control: {{history: [{{mean: {history}, se: 0.1}}], heterogeneity: 0.1}}}}",
            Data(60, 0.2, 0.5))));

    [Theory]
    [InlineData(", early: [go]}", 1.0, "The decision is go, with 'High', and it ends the trial at this interim. An "
        + "early go is no rejection", true)]
    [InlineData(", early: [stop]}", 1.0, "The trial goes on. On the data so far, the decision would be go", false)]
    [InlineData(", early: [stop]}", -0.2, "The decision is stop, and it ends the trial at this interim.", true)]
    [InlineData(", drop: {effect: 0.1, below: 0.3}}", -0.6, "The decision is stop, and it ends the trial at this "
        + "interim: no dose is left open.", true)]
    public void An_interim_says_whether_its_decision_ends_the_trial(string rule, double high, string lead, bool ends)
    {
        InterimDocument interim = Outputs.Interim(Staged + rule, Data(30, -0.1, high));

        Assert.StartsWith(lead, (string)Outputs.Json(interim)["opening"]!["headline"]!);
        string blinded = BlindedPage.Render(interim).ToString();
        Assert.Contains(ends ? "says to end the trial" : "The trial goes on", blinded);
        Assert.DoesNotMatch("High|Low|futility", blinded);
    }

    [Fact]
    public async Task The_list_after_an_interim_leaves_out_a_closed_arm()
    {
        using var folder = new TempFolder();
        string study = folder.Write("study.yaml", Staged + ", drop: {effect: 0.3, below: 0.3}}");
        string data = folder.Write("data.csv", Data(30, -0.3, 0.7));
        string list = folder.PathOf("list.csv");

        ProcessResult result = await HostedCli.RunAsync("interim", study, data, "--randomise", list);

        Assert.Contains("The trial goes on, without 'Low'.", result.Succeeded().Output);
        Assert.Equal(
            ["High", "Placebo"],
            File.ReadLines(list).Skip(1).Select(line => line.Split(',')[^1]).Distinct().Order());
    }

    [Fact]
    public void The_verdict_keeps_true_goes_false_goes_and_the_prior_apart()
    {
        CampaignDocument campaign = WithLook.Value;
        string Rate(int scenario, string measure) =>
            Percent(campaign.Scenarios[scenario].Simulation!.Strategies["trial"].Measures[measure].Value);

        Assert.Contains($"ends in a go in {Rate(0, "go")} of trials at a true effect of 0.6", Headline(campaign));
        Assert.Contains($"a false go in {Rate(1, "go")} of trials under a flat curve", Headline(campaign));
        Assert.Contains($"in {Rate(2, "go")} of trials under the prior", Headline(campaign));
        Assert.Contains($"has a power of {Rate(0, "rejected")}", Said(campaign));
        Assert.Contains($"has an assurance of {Rate(2, "rejected")}", Said(campaign));
        Assert.Contains($"the right dose in {Rate(0, "rightDose")} of trials", Said(campaign));
    }

    [Fact]
    public void An_early_go_is_no_rejection_and_a_stop_by_the_decision_no_futility_stop()
    {
        Assert.Contains(Cautions(WithLook.Value), caution => caution.StartsWith("An early go is no rejection."));
        Assert.Contains("The stops are by the decision rule.", Said(WithLook.Value));
        Assert.DoesNotMatch("[Ff]utility|NaN", Outputs.Terminal(WithLook.Value) + Text(WithLook.Value));
    }

    [Fact]
    public void A_simulations_report_draws_the_decisions_the_doses_and_the_prior()
    {
        string report = Outputs.Report(WithLook.Value);

        Assert.All(
            [
                "The decisions against the true effect.", "The decisions against the true effect that the prior drew.",
                "The dose that goes forward.", "What the prior assumes.",
            ],
            title => Assert.Contains($"aria-label=\"{title}\"", report));
        Assert.Contains("each trial draws", Text(WithLook.Value with { Scenarios = [WithLook.Value.Scenarios[2]] }));
    }

    [Fact]
    public void The_example_that_borrows_shows_the_historys_worth_beside_its_price()
    {
        string text = Examples.Find("borrowing")!.Text.Replace("trials: 10000", "trials: 300");
        CampaignDocument campaign = Outputs.Simulate(text);
        double worth = campaign.Scenarios[0].Plan.Prior!.Control!.Patients;

        Assert.Contains($"worth about {Fixed(worth, 0)} control patients", Said(campaign));
        Assert.All([Outputs.Terminal(campaign), Text(campaign)], shown =>
        {
            Assert.Matches(@"0\.33 SD better than the history\s+\d+\.\d%", shown);
            Assert.DoesNotMatch("RMSE|[Pp]ower|NaN", shown);
        });
        Assert.Contains("mean −4.6 (SD 10.2, 110 patients)", Text(campaign));
    }

    [Fact]
    public void A_replay_shows_each_decision()
    {
        Study study = Study.Parse(Staged + ", early: [stop]}\nsimulation: {truth: flat}", "study.yaml");
        Simulator simulator = study.SimulatorAt(0);
        ReplayDocument replay = Enumerable.Range(0, 20)
            .Select(trial => new ReplayDocument(study, study.ScenarioAt(0), trial, simulator.Replay(trial)))
            .First(each => each.Strategies[0].EarlyDecision is not null);

        string shown = Unwrapped(replay);
        Assert.Matches("(?s)The decision is stop, and it ends the trial at this interim.*no-look.*decision is", shown);
        Assert.Contains(",trial,1,stop,", Outputs.Csv(replay, "replay-decisions.csv"));
    }

    [Fact]
    public void A_search_says_under_which_truths_a_look_is_worth_it()
    {
        string example = Examples.Find("futility")!.Text.Split("  choose:")[0];
        var search = new Search(Study.Parse(example + "  choose: {patients: [270]}\n  trials: 20000", "study.yaml"));
        var document = new SearchDocument("0", Engine.Version, search, search.Run(), new Timing(1, 1));

        string shown = Unwrapped(document);
        Assert.Contains("The look is worth it: the best design found without one takes 270 patients.", shown);
        Assert.Matches("Its expected number of patients under a flat curve .* rejection rate under 'emax'", shown);
        Assert.Contains("simulation.truth: emax", Outputs.Csv(document, "constraints.csv"));
    }

    /// <summary>Arms with these effects over the placebo, and an SD of about 1.</summary>
    private static string Data(int patients, double low, double high) => "arm,response\n" + string.Concat(
        from arm in new[] { ("Placebo", 0.0), ("Low", low), ("High", high) }
        from patient in Enumerable.Range(0, patients)
        select FormattableString.Invariant($"{arm.Item1},{arm.Item2 + (patient % 2 == 0 ? 1 : -1):F2}\n"));

    private static string Unwrapped(Document document) => Outputs.Terminal(document).Replace('\n', ' ');

    private static string Text(Document document) => WebUtility.HtmlDecode(
        Regex.Replace(Outputs.Report(document), "<style.*?</style>|<[^>]*>", " ", RegexOptions.Singleline));
}
