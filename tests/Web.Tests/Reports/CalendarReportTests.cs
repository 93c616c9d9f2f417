namespace DoseGrain.Web.Tests;

public sealed class CalendarReportTests
{
    private const string Chart = "Gain from adapting against the follow-up.";

    private const string Study = """
        doses: {levels: [0, 10, 25, 50, 100, 150]}
        model: {type: emax, e0: 0, emax: 1.5, ed50: 25}
        response: {type: count, size: 4}
        criterion: {type: edp, p: 0.5}
        stages: [{patients: 100, repeat: 3}]
        accrual: {rate: 10, followUp: 40}
        simulation: {dropout: [0, 0, 0, 0, 0.1, 0.2]}

        """;

    [Fact]
    public void A_sweep_of_the_follow_up_charts_the_gain_from_adapting() =>
        Assert.Contains(Chart, Report.OfCampaign(Study + "vary: {accrual.followUp: [0, 5, 40]}").IsSound().Charts);

    [Fact]
    public void Where_every_interim_falls_back_the_report_says_why()
    {
        Report report = Report.OfCampaign(Study).IsSound();

        Assert.Contains("in 100% of trials under “adaptive”. The first interim sees on average 0", report.Answer);
        Assert.Contains("The follow-up of 40 leaves every interim too few outcomes", report.Html);
        Assert.Contains("negative binomial counts of size 4, with the log link", report.Texts("dd"));
        Assert.DoesNotContain(Chart, report.Charts);
    }
}
