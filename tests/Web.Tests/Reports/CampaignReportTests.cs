using DoseGrain.Reports;
using DoseGrain.Statistics;

namespace DoseGrain.Web.Tests;

public sealed class CampaignReportTests
{
    [Fact]
    public void A_simulation_is_told_from_its_aims_to_the_command_that_repeats_it()
    {
        Report report = Report.OfCampaign(Samples.Simulated("One scenario")).IsSound();

        Assert.Equal(
            ["Aims", "Data generation", "Estimands", "Methods", "Performance", "Example trials"],
            report.Texts("h2")[..6]);
        Assert.All(
            ["The spread of efficiencies.", "The spread of ED50 estimates.", "Where patients went."],
            chart => Assert.Contains(chart, report.Charts));
        Assert.Contains("Interim fit at bound", report.Table("Trials that were out of the ordinary")[0]);
        Assert.Equal([Engine.Version, "0123456789ab", "7"], report.Texts("dl:last-of-type dd")[^3..]);
        Assert.Equal(["dosegrain run study.json --out results"], report.Texts("#command"));
    }

    [Fact]
    public void Its_numbers_are_those_of_the_results()
    {
        CampaignDocument campaign = Report.Campaign(Samples.Simulated("Numbers"), trials: 100);
        Spread adaptive = campaign.Scenarios[0].Simulation!.Strategies["adaptive"].Efficiency;

        var report = new Report(campaign);

        string mean = $"{100 * adaptive.Mean:F1}% ({100 * adaptive.Mcse:F2})";
        Assert.Equal(["adaptive", "100", mean], report.Table("Large-sample efficiency")[1][..3]);
        double rmse = campaign.Scenarios[0].Simulation!.Strategies["adaptive"].Estimates["edp50"].Rmse;
        Assert.Contains($"(“adaptive”) estimates the ED50 with an RMSE of {Wording.Number(rmse, 3)}.", report.Answer);
        Assert.StartsWith($"{rmse:F1} (", report.Table("The strategies")[1][1]);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_thousand_scenarios_take_no_more_charts_than_a_few_dozen()
    {
        static Report Grid(int across, int up) => Report.OfCampaign(
            Samples.Simulated("Grid")
                .Replace("seed: 7", "seed: 7, strategies: [adaptive, planned, oracle, standard]") + $$"""
            vary:
              simulation.truth.ed50: {from: 5, to: 100, count: {{across}}}
              stages.0.share: {from: 0.2, to: 0.8, count: {{up}}}
            """,
            trials: 4).IsSound();

        (Report few, Report many) = (Grid(6, 5), Grid(40, 25));

        Assert.Equal(few.Charts.Length, many.Charts.Length);
        Assert.All(
            ["Lowest RMSE / own RMSE", "Mean large-sample efficiency"],
            measure => Assert.Contains($"{measure} in percent over true ed50 and stages.0.share.", many.Texts("b")));
        Assert.Equal(2 * 1000, many.Texts("details:not([open]) tbody tr").Length);
        Assert.InRange(many.Html.Length, 0, 2_000_000);
    }

    [Fact]
    public void Users_text_stays_text_in_prose_tables_and_charts()
    {
        const string Compared = "</text><b>x^{2} & y";

        Report report = Report.OfCampaign(Samples.Swept(Samples.Script, Compared)).IsSound();

        Assert.Equal([Samples.Script], report.Texts("h1"));
        Assert.Contains(Compared, report.Texts("td"));
        Assert.Contains(Compared, report.Texts("svg text").Select(text => text.Replace("\u200b", "")));
    }

    [Fact]
    public void A_flat_truth_gets_an_explanation_in_place_of_empty_charts()
    {
        Report report = Report.OfCampaign(Samples.Design + "simulation: {truth: {emax: 0}}").IsSound();

        Assert.StartsWith("The true curve has no value for the ED50, so the strategies cannot", report.Answer);
        Assert.DoesNotContain(report.Charts, title => title.Contains("efficienc", StringComparison.Ordinal));
        Assert.Contains("The spread of ED50 estimates.", report.Charts);
    }

    [Fact]
    public void A_study_with_a_rival_opens_with_the_power_of_its_test()
    {
        Report report = Report.OfCampaign(Samples.Curve + """
            response: {type: normal, sd: 0.01}
            criterion: {type: t, rival: {type: linear, e0: 0, slope: 1}}
            patients: 300
            simulation: {seed: 1}
            """);

        Assert.Contains("(“planned”) tells the model from its rival with a power of 100.0%.", report.IsSound().Answer);
    }

    [Fact]
    public void A_setting_that_grows_by_factors_gets_a_logarithmic_axis()
    {
        Report report = Report.OfCampaign(
            Samples.Design + "compare: {a: {doses: [0, 25, 150]}}\nvary: {model.ed50: [1, 10, 100, 1000]}");

        string[] labels = report.IsSound().Texts("h2 + figure text");
        Assert.All(["model.ed50 (logarithmic scale)", "1", "100", "1,000"], label => Assert.Contains(label, labels));
    }

    [Fact]
    public void Designs_that_are_left_out_are_said_to_be()
    {
        IEnumerable<string> designs = Enumerable.Range(1, 13).Select(dose => $"d{dose}: {{doses: [0, {dose}, 150]}}");

        Report report = Report.OfCampaign(
            Samples.Design + $"simulation: {{seed: 1}}\ncompare: {{{string.Join(", ", designs)}}}");

        Assert.Contains("Of the 15 strategies, the first 12 are shown.", report.Html);
    }

    [Fact]
    public void Results_so_far_are_reported_with_their_gaps()
    {
        CampaignDocument whole = Report.Campaign(Samples.Swept("Unfinished"), trials: 20);
        ScenarioResult[] soFar = [whole.Scenarios[0], whole.Scenarios[2] with { Simulation = null }];

        Report report = new Report(whole with { Scenarios = soFar, Complete = false }).IsSound();

        Assert.Contains("not complete", report.Texts(".warnings").Single());
        Assert.Contains("So far, with 300 patients, the trial as written", report.Answer);
        Assert.Contains("20 simulated trials in 1 of the 3 scenarios, and may change", report.Answer);
    }
}
