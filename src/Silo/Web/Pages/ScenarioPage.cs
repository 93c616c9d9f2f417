using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>One scenario of a campaign: its estimates so far, and its design.</summary>
internal static class ScenarioPage
{
    /// <param name="results">Those of this scenario alone.</param>
    public static IResult Render(NamedCampaign campaign, CampaignDocument results, int index)
    {
        CampaignStatus status = campaign.Status;
        Markup Neighbour(string text, int other) => Markup.If(
            other >= 0 && other < status.Scenarios,
            $"<a class=\"button\" href=\"/campaigns/{status.Campaign}/scenarios/{other}\">{text}</a>");
        Markup content = results.Scenarios is [var result] ? Results(results, result) : StatusText.NoResults(status);
        return Layout.Page(
            $"Scenario {index} · {campaign.Title}",
            $"""
            <p><a href="/campaigns/{status.Campaign}?page={Pager.PageOf(index)}">{campaign.Title}</a>
            {StatusText.State(status)}</p>
            {CopyNote.Render(campaign, CampaignPage.ListedChanges)}
            <header><h1>Scenario {index}</h1>
            <span class="actions">{Neighbour("Previous", index - 1)} {Neighbour("Next", index + 1)}</span></header>
            {Prose.Facts(results.Study.SettingsAt(index).Select(setting => (setting.Path, (string?)setting.Label)))}
            <div id="verdict">{VerdictSection.Render(results.Verdict)}</div>
            <section>{Prose.Warnings(results.Scenarios is [var only] ? only.Warnings : [])}</section>
            <section id="results">{content}</section>
            """,
            status);
    }

    public static Markup Results(CampaignDocument results, ScenarioResult result)
    {
        Subject<Plan> plan = results.SubjectOf(result, result.Plan);
        Markup simulated = Markup.Empty;
        if (result.Simulation is not null)
        {
            var section = new ScenarioSection(results, result);
            simulated = $"""
                <h2>Simulated trials</h2>
                {VerdictSection.Tables(results.Verdict, 1)}
                <div class="figures">{section.Means()}{section.Render()}</div>
                """;
        }

        return $"""
            <div>{simulated}</div>
            <h2>The design at the planning values</h2>
            {Prose.Answer(PlanSentences.Opening(plan.Scenario, plan.Result))}
            {DesignReport.Details(plan)}
            """;
    }
}
