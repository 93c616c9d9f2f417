using System.Text;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using Document = DoseGrain.Reports.Document;

namespace DoseGrain.Web.Tests;

/// <summary>A report computed in this process, and read back by an HTML parser.</summary>
internal sealed partial class Report
{
    public Report(Document document)
    {
        using var writer = new StringWriter();
        HtmlReport.Write(writer, document);
        Html = writer.ToString();
        Page = new HtmlParser().ParseDocument(Html);
    }

    public string Html { get; }

    public IDocument Page { get; }

    public string Answer => Texts(".answer")[0];

    /// <summary>The charts' titles.</summary>
    public string[] Charts => [.. Page.QuerySelectorAll("svg").Select(chart => chart.GetAttribute("aria-label")!)];

    public static Report OfDesign(string study) => new(DesignDocument.Solve(Study.ParseDesign(study, "study.yaml")));

    /// <param name="trials">Takes the place of the study's own number.</param>
    public static Report OfCampaign(string study, int trials = 50) => new(Campaign(study, trials));

    public static CampaignDocument Campaign(string text, int trials)
    {
        var study = Study.Parse(text, "study.yaml");
        ScenarioResult[] results =
            [.. Enumerable.Range(0, study.ScenarioCount).Select(index => Compute(study.ScenarioAt(index), trials))];
        return new CampaignDocument("0123456789ab", Engine.Version, study, results, new Timing(1, 1));
    }

    public static Report OfInterim(string text, string csv, string name = "data.csv", DataOptions? options = null)
    {
        var study = Study.ParseDesign(text, "study.yaml");
        var data = DataFile.Parse(Encoding.UTF8.GetBytes(csv), name, study.Design, options);
        return new Report(new InterimDocument(study, data, Analysis.Interim(study.Design, data.Data)));
    }

    public string[] Texts(string selector) => [.. Page.QuerySelectorAll(selector).Select(TextOf)];

    /// <summary>The cells of the first table whose caption begins so.</summary>
    public string[][] Table(string caption) =>
    [
        .. Page.QuerySelectorAll("caption")
            .First(each => each.TextContent.StartsWith(caption, StringComparison.Ordinal))
            .ParentElement!
            .QuerySelectorAll("tr")
            .Select(row => row.Children.Select(TextOf).ToArray()),
    ];

    /// <summary>What must hold of every report: it stands alone, and every chart and number is whole.</summary>
    public Report IsSound()
    {
        Assert.Empty(Texts("script, [src], [href]:not([href^='data:']), .undrawn"));
        Assert.DoesNotMatch(@"\bNaN\b|\bInfinity\b", Html);
        Assert.NotEmpty(Charts);
        Assert.Distinct(Page.QuerySelectorAll("[id]").Select(element => element.Id));
        return this;
    }

    private static string TextOf(IElement element) => Spaces().Replace(element.TextContent, " ").Trim();

    private static ScenarioResult Compute(StudyScenario scenario, int trials)
    {
        Simulator? simulator = scenario.Scenario.Simulation is null ? null : new Simulator(scenario.Scenario);
        return new ScenarioResult(
            scenario.Index,
            scenario.Settings,
            Planner.Plan(scenario.Scenario),
            simulator?.Summarize(simulator.Run(0, trials)));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
