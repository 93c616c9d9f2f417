using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client.Tests;

/// <summary>A warning comes once, and not at all for what is expected.</summary>
public sealed class WarningTests
{
    private const string Trial = """
        doses: {levels: [0, 10, 50, 150]}
        model: {type: emax, e0: 0, emax: 0.5, ed50: 25}
        criterion: {type: med, delta: 0.3}
        patients: 120
        compare: {even: {doses: [0, 10, 50, 150]}}

        """;

    [Theory]
    [InlineData("[0.4, 0.45, 0.5]", 1)]
    [InlineData("[0, 0.1]", 0)]
    public void Missing_estimates_are_warned_of_once_and_only_where_the_truth_has_a_target(string effects, int warnings)
    {
        CampaignDocument campaign =
            Outputs.Simulate($"{Trial}simulation: {{trials: 100}}\nvary: {{simulation.truth.emax: {effects}}}");

        Assert.All(
            campaign.Scenarios.Select(scenario => scenario.Simulation!.Strategies["even"]),
            result => Assert.InRange(result.Outcomes["targetUndefined"], 2, 100));
        Assert.Equal(
            warnings,
            campaign.Warnings.Count(text => text.Contains("lack an estimate", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(
        "response: {type: binary}\nfit: {missing: nonResponder}",
        "dose,response\n0,0\n0,1\n0,\n10,0\n10,1\n50,1\n50,0\n150,1\n150,0\n",
        "non-responder",
        "Data row 4: No outcome")]
    [InlineData(
        "visits: {times: [4], baseline: true, correlation: 0.5}",
        "dose,baseline,response\n0,1,0\n0,2,1\n0,,3\n10,4,0\n10,2,1\n50,1,2\n50,3,1\n150,1,4\n150,5,2\n",
        "baseline",
        "Data row 4: No baseline")]
    public void A_missing_value_is_warned_of_once_with_its_row(string keys, string csv, string word, string warning)
    {
        FitDocument fit = Outputs.Fit(Trial + keys, csv);

        Assert.StartsWith(warning, Assert.Single(fit.Warnings, text => text.Contains(word, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("binary")]
    [InlineData("count")]
    public void A_fit_that_cannot_have_an_rss_is_not_warned_of_that(string type)
    {
        var study = Study.Parse($"{Trial}response: {{type: {type}}}\nsimulation: {{trials: 1}}", "study.yaml");

        FitResult fit = study.SimulatorAt(0).Replay(0)[0].Fit;

        Assert.Equal((false, true), (fit.Status == FitStatus.Failed, double.IsNaN(fit.Rss)));
        Assert.DoesNotContain(fit.Warnings, text => text.Contains("rss", StringComparison.Ordinal));
    }
}
