using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DoseGrain.Tests.Support;
using static System.FormattableString;

namespace DoseGrain.Client.Tests;

/// <summary>What design and fit say and write about a trial that the team has written down.</summary>
public sealed class OwnTrialTests : IDisposable
{
    internal const string Copd = """
        arms:
          - {name: Placebo, dose: 0, ratio: 2}
          - {dose: 12.5}
          - {dose: 25}
          - {dose: 100, ratio: 2}
          - {name: Tiotropium, comparator: true, effect: 0.12}
        response: {sd: 0.34}
        candidates:
          - {name: emax, model: {type: emax, ed50: 12.5, maxEffect: 0.15}}
          - {name: linear, model: {type: linear, maxEffect: 0.15}}
        test: {power: 0.8}

        """;

    private const string Line = """
        doses: {levels: [0, 50, 100]}
        model: {type: linear, maxEffect: 1}
        benefit: higher
        criterion: {type: med, delta: 0.5}
        test: {}

        """;

    private const string ChangingShares =
        "patients: 120\nstages: [{share: 0.5, doses: [0, 50, 100]}, {doses: [0, 100], weights: [1, 5]}]\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_fixed_trial_with_a_comparator_goes_from_its_study_to_its_sample_size_list_and_report()
    {
        string study = folder.Write("study.yaml", Copd + "simulation: {dropout: 0.1}");
        string[] list = ["--randomise", folder.PathOf("list.csv"), "--seed", "1"];

        string plan = await PrintedAsync(["design", study, .. list, "--out", folder.PathOf("plan")]);
        string[] rows = File.ReadAllLines(folder.PathOf("list.csv"));
        static double Response(string row, int i) =>
            (row.EndsWith("Placebo", StringComparison.Ordinal) ? 0 : 0.15) + (Math.Sin(i) / 2);
        string data = folder.Write("data.csv", string.Join(
            '\n', rows[1..].Select((row, i) => Invariant($"{row},{Response(row, i)}")).Prepend($"{rows[0]},response")));
        string fit = await PrintedAsync("fit", study, data, "--out", folder.PathOf("final"));

        Assert.StartsWith(
            "study For 80% mean power, the trial takes 280 patients. To have 280 left after 10% dropout, enrol 315.",
            plan);
        Assert.Equal(
            ["100: 90", "12.5: 45", "25: 45", "Placebo: 90", "Tiotropium: 45"],
            rows[1..].CountBy(row => row.Split(',')[^1])
                .Select(arm => $"{arm.Key}: {arm.Value}").Order(StringComparer.Ordinal));
        Assert.StartsWith("study The test shows a dose response", fit);
        Assert.Contains("the comparator Tiotropium has a difference of", fit);
        Assert.Equal(["90", "45", "45", "90", "45"], Column("final/arms.csv", "patients"));
        Assert.Equal(["0", "12.5", "25", "100", "NA"], Column("final/groups.csv", "dose"));
        string[] outputs = [plan, fit, .. Written("plan"), .. Written("final")];
        Assert.All(outputs, text => Assert.DoesNotMatch(
            @"(?i)optimal design|best one-stage|certif|proved|sensitivity|\(target\)|\bNaN\b", text));
    }

    [Fact]
    public async Task A_criterion_adds_the_optimal_design_only_as_advice()
    {
        string study = folder.Write("study.yaml", Copd + "criterion: {type: match, arm: Tiotropium}");

        JsonNode plan = await HostedCli.JsonAsync("design", study, "--out", folder.PathOf("out"));

        string advice = Findings(plan)[^1];
        Assert.Equal("For 80% mean power, the trial takes 280 patients.", (string)plan["opening"]!["headline"]!);
        Assert.StartsWith("As advice only", advice);
        Assert.Contains(
            Invariant($"needs {100 * ((1 / (double)plan["optimal"]!["trialEfficiency"]!) - 1):F1}% more"), advice);
        Assert.Contains("against the trial's 80.5%", advice);
        Assert.Equal(["Placebo", "12.5", "25", "100", "Tiotropium"], Column("out/optimal.csv", "arm"));
    }

    [Fact]
    public async Task A_study_with_fixed_stages_opens_with_them_and_keeps_its_released_tables()
    {
        string study = folder.Write("study.yaml", Line + ChangingShares + "fit: {stages: pooled}");

        JsonNode plan = await HostedCli.JsonAsync("design", study, "--out", folder.PathOf("out"));

        string power = Invariant($"{100 * (double)plan["stagesTest"]!["meanPower"]!:F1}%");
        Assert.Equal($"With 120 patients, the trial has a power of {power}.", (string)plan["opening"]!["headline"]!);
        Assert.Contains("30 patients at dose 0, 20 at dose 50 and 70 at dose 100", Findings(plan)[0]);
        Assert.Empty(plan["opening"]!["notices"]!.AsArray());
        Assert.Equal(["optimal", "stages"], Column("out/test.csv", "design"));
    }

    [Fact]
    public async Task Stages_with_ratios_of_their_own_are_shown_in_place_of_the_arms_ratios()
    {
        string study = folder.Write("study.yaml", """
            arms: [{dose: 0}, {dose: 10}]
            model: {type: linear, maxEffect: 1}
            patients: 80
            stages: [{share: 0.5}, {ratios: [1, 3]}]
            """);

        string printed = await PrintedAsync("design", study);

        Assert.Contains("30 patients at dose 0 and 50 at dose 10. It has 50% of the patients in the arms'", printed);
        Assert.Contains("then the rest in the ratio 1:3.", printed);
        Assert.DoesNotContain("Ratio", printed);
    }

    [Fact]
    public async Task Binary_effects_are_rates_and_few_events_get_a_simulated_power()
    {
        string study = folder.Write("study.yaml", """
            arms: [{name: Placebo, dose: 0}, {dose: 10}, {name: Active, comparator: true, effect: 1}]
            response: {type: binary}
            model: {type: linear, placeboRate: 0.1, maxRate: 0.4}
            test: {trials: 2000}
            patients: 90
            """);

        JsonNode plan = await HostedCli.JsonAsync("design", study);

        double simulated = (double)plan["trial"]!["test"]!["simulated"]!["meanPower"]!;
        Assert.EndsWith(
            Invariant($"{100 * simulated:F1}% in simulated trials."), (string)plan["opening"]!["headline"]!);

        // The odds of 1 / 9, times e, are those of 23.2%.
        Assert.Contains(
            "The planned response rate is 10.0% on Placebo, 40.0% at the dose with the largest effect "
                + "and 23.2% on Active.",
            Findings(plan));
    }

    [Fact]
    public async Task A_drift_gets_its_caution_first_and_the_adjusted_result_beside_the_pooled_one()
    {
        string study = folder.Write("study.yaml", Line + ChangingShares);
        string data = folder.Write(
            "data.csv", "stage,dose,n,mean,sd\n0,0,20,0,1\n0,50,20,0,1\n0,100,20,0,1\n1,0,10,2,1\n1,100,50,2,1\n");

        string printed = await PrintedAsync("fit", study, data, "--out", folder.PathOf("out"));

        Assert.StartsWith("study The stages can have different shares", printed);
        Assert.Contains("Adjusted for the stages, it shows none", printed);
        Assert.Contains("the test gives a one-sided p = 0.5.", printed);
        Assert.Equal(["0", "2", "0", "0", "2"], Column("out/stage-means.csv", "mean"));
        Assert.Single(Regex.Matches(File.ReadAllText(folder.PathOf("out/report.html")), "can have different shares"));
        Assert.StartsWith("study The stages can have different shares", await PrintedAsync("design", study));
    }

    [Theory]
    [InlineData(0.01, 0.1, "was not found within the dose range. With 95% confidence, no dose up to 100 reaches")]
    [InlineData(0.4, 1, "The MED was not found within the dose range. With 95% confidence, it is at least ")]
    [InlineData(0.6, 1, "its 95% interval runs past the top dose, 100: the data only show that it is at least ")]
    [InlineData(0.6, 3, "its 95% interval covers the whole dose range, 0 to 100: the data give no limit.")]
    public async Task A_dose_outside_the_range_is_in_the_headline_with_the_limit_that_the_data_give(
        double top, double sd, string expected)
    {
        string data = folder.Write(
            "data.csv", Invariant($"dose,n,mean,sd\n0,40,0,{sd}\n50,40,{top / 2},{sd}\n100,40,{top},{sd}\n"));

        JsonNode fit = await HostedCli.JsonAsync("fit", folder.Write("study.yaml", Line), data);

        Assert.Contains(expected, (string)fit["opening"]!["headline"]!);
        Assert.InRange((double)fit["targets"]!["med"]!["lower"]!, 0, 100);
    }

    [Fact]
    public async Task Each_regimen_has_a_chart_and_the_names_of_arms_stay_text()
    {
        string study = folder.Write("study.yaml", """
            arms:
              - {dose: 0}
              - {dose: 10, regimen: QD}
              - {dose: 10, regimen: BID}
              - {name: "=<b>A</b>", comparator: true, effect: 1}
            model: {type: linear, maxEffect: 1}
            """);
        string data = folder.Write(
            "data.csv", "arm,n,mean,sd\n0,20,0,1\n10 QD,20,1,1\n10 BID,20,2,1\n=<b>A</b>,20,1.5,1\n");

        JsonNode fit = await HostedCli.JsonAsync("fit", study, data, "--out", folder.PathOf("out"));

        string report = File.ReadAllText(folder.PathOf("out/report.html"));
        Assert.Contains("The data and the curve: QD.", report);
        Assert.Contains("The data and the curve: BID.", report);
        Assert.DoesNotContain("<b>A", report);
        Assert.DoesNotContain("cannot be drawn", report);
        Assert.Equal(["0", "10 QD", "10 BID", "'=<b>A</b>"], Column("out/arms.csv", "arm"));
        Assert.Equal([0, 10, 10, null], fit["data"]!["groups"]!.AsArray().Select(group => (double?)group!["dose"]));
        Assert.Equal(
            [0, 0.1, 0, 0.2],
            Column("out/regimens.csv", "value")
                .Select(x => Math.Round(double.Parse(x, CultureInfo.InvariantCulture), 6)));
    }

    private static string[] Findings(JsonNode result) =>
        [.. result["opening"]!["findings"]!.AsArray().Select(sentence => (string)sentence!)];

    /// <summary>The standard output as one line.</summary>
    private static async Task<string> PrintedAsync(params string[] arguments) =>
        Regex.Replace((await HostedCli.RunAsync(arguments)).Succeeded().Output, @"\s+", " ");

    private IEnumerable<string> Written(string name) =>
        Directory.GetFiles(folder.PathOf(name)).Where(path => !path.EndsWith(".R")).Select(File.ReadAllText);

    private string[] Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(folder.PathOf(file)).Select(line => line.Split(','))];
        return [.. rows[1..].Select(row => row[Array.IndexOf(rows[0], name)])];
    }
}
