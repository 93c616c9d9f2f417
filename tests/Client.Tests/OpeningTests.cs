using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client.Tests;

public sealed class OpeningTests
{
    private const string Trial = """
        doses: {levels: [0, 1, 2]}
        model: {type: linear, maxEffect: 0.5}
        criterion: {type: d}
        patients: 60
        compare: {equal: {doses: [0, 1, 2]}}
        stages: [{share: 0.5, doses: [0, 1, 2]}, {}]

        """;

    private const string Simulated = Trial + "simulation: {trials: 40}\n";
    private const string Data = "dose,n,mean,sd\n0,10,0,1\n1,10,0.4,1\n2,10,1,1\n";

    [Theory]
    [InlineData("design")]
    [InlineData("run")]
    [InlineData("run without trials")]
    [InlineData("run without results")]
    [InlineData("optimize")]
    [InlineData("fit")]
    [InlineData("interim")]
    [Trait("Category", "Slow")]
    public void The_JSON_has_the_sentences_with_which_the_report_opens(string command)
    {
        Document document = ResultOf(command);
        string box = Outputs.Report(document).Split("<section class=\"answer\">")[1].Split("</section>")[0];
        IEnumerable<string> shown = Regex.Matches(box, "<(p|li)>(<b>|<em>)?(?<text>[^<]+)")
            .Select(paragraph => Typeset.Plain(WebUtility.HtmlDecode(paragraph.Groups["text"].Value)));

        JsonNode opening = Outputs.Json(document)["opening"]!;

        JsonArray notices = opening["notices"]!.AsArray();
        JsonNode?[] written =
        [
            .. notices,
            opening["headline"],
            .. opening["findings"]!.AsArray(),
            .. opening["cautions"]!.AsArray().Skip(notices.Count),
        ];
        Assert.Equal(shown, written.Select(sentence => (string)sentence!));
    }

    private static Document ResultOf(string command) => command switch
    {
        "design" => DesignDocument.Solve(Study.ParseDesign(Trial, "study.yaml")),
        "run" => Outputs.Simulate(Simulated),
        "run without trials" => WithoutTrials(Outputs.Simulate(Simulated + "vary: {response.sd: [1, 2]}")),
        "run without results" => Outputs.Simulate(Simulated) with { Scenarios = [] },
        "optimize" => Searched(Simulated + "optimize: {minimize: patients, choose: {patients: [40, 60]}}"),
        "fit" => Outputs.Fit(Trial, Data),
        _ => Outputs.Interim(Trial, Data),
    };

    private static CampaignDocument WithoutTrials(CampaignDocument campaign) =>
        campaign with { Scenarios = [.. campaign.Scenarios.Select(scenario => scenario with { Simulation = null })] };

    private static SearchDocument Searched(string study)
    {
        var search = new Search(Study.Parse(study, "study.yaml"));
        return new SearchDocument("0", Engine.Version, search, search.Run(), new Timing(1, 1));
    }
}
