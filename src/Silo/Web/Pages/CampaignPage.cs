using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Stress;
using Microsoft.AspNetCore.Http;
using static DoseGrain.Reports.Typeset;
using static DoseGrain.Silo.Web.Pages.Layout;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>One campaign: its progress, its downloads, and a page of its scenarios with their results so far.</summary>
internal static class CampaignPage
{
    /// <summary>How many of a copy's differences from its original a page lists.</summary>
    public const int ListedChanges = 10;

    /// <summary>A running campaign's page is drawn every second, too often to read a larger sweep whole.</summary>
    private const int MostJudged = 1000;

    /// <summary>Whether the page gives a verdict. It never gives one on only the scenarios that it shows.</summary>
    public static bool JudgesAll(CampaignStatus status) => status.Scenarios <= MostJudged;

    /// <param name="results">All where <see cref="JudgesAll"/>, and otherwise those on this page.</param>
    public static IResult Render(NamedCampaign campaign, CampaignDocument results, Pager pager) => Frame(
        campaign,
        Verdict(campaign.Status, results),
        results.Scenarios.Count > 0 ? results : null,
        (results with { Complete = true }).Warnings,
        Results(campaign.Status, OnPage(results, pager), pager));

    public static IResult Render(NamedCampaign campaign, SearchDocument search) => Frame(
        campaign,
        $"{SearchReport.Answer(search)}{Protocols(search)}",
        search.Complete || !StatusText.MayChange(campaign.Status) ? search : null,
        (search with { Complete = true }).Warnings,
        SearchReport.Details(search));

    public static IResult Render(NamedCampaign campaign, StressDocument stress) => Frame(
        campaign,
        $"{StressReport.Answer(stress)}{StressReport.Details(stress)}",
        campaign.Status.TrialsDone > 0 ? stress : null,
        (stress with { Complete = true }).Warnings,
        Markup.Empty);

    /// <param name="toDownload">Null while there is nothing to download.</param>
    /// <param name="warnings">Without the one that results are incomplete, since the page shows the state.</param>
    private static IResult Frame(
        NamedCampaign campaign, Markup verdict, Document? toDownload, IReadOnlyList<string> warnings, Markup results)
    {
        CampaignStatus status = campaign.Status;
        Markup content = $"""
            <header><h1>{campaign.Title}</h1><span class="actions">{Actions(campaign)}</span></header>
            <section id="original">{CopyNote.Render(campaign, ListedChanges)}</section>
            {Progress(status)}
            <div id="verdict">{verdict}</div>
            <section id="downloads">{(toDownload is null ? Markup.Empty : CampaignFiles.Render(status, toDownload))}
            </section>
            <section>{Failure(status.Failure)}{Prose.Warnings(warnings)}</section>
            <section id="results">{results}</section>
            """;
        return Layout.Page(campaign.Title, PageWording.Of(content), status);
    }

    /// <summary>The buttons that take a finished search's protocols further.</summary>
    private static Markup Protocols(SearchDocument search)
    {
        Markup Buttons(string route, string name, string style) =>
            $"""
            <button class="{style}" data-key="{route}" data-url="/api/campaigns" data-original="{search.Campaign}"
              data-body="/api/campaigns/{search.Campaign}/{route}">Run the {name}</button>
            <a class="button" href="/new?campaign={search.Campaign}&amp;protocol={route}">Edit the {name}</a>
            """;
        return $"""
            <p class="actions">{Markup.If(search.Result.Best is not null, Buttons("best-study", "winner", "primary"))}
            {Markup.If(search.Result.OneStage is not null, Buttons("one-stage-study", "one-stage design", ""))}</p>
            """;
    }

    private static Markup Verdict(CampaignStatus status, CampaignDocument results) => JudgesAll(status)
        ? VerdictSection.Render(results.Verdict)
        : Markup.If(
            status.Trials > 0,
            $"""
            <p>The verdict on all {Count(status.Scenarios)} scenarios is in
            <a href="/api/campaigns/{status.Campaign}/report">the report</a>.</p>
            """);

    private static CampaignDocument OnPage(CampaignDocument results, Pager pager) => pager.Pages == 1
        ? results
        : results with { Scenarios = [.. results.Scenarios.Where(scenario => pager.Shows(scenario.Index))] };

    private static Markup Progress(CampaignStatus status) =>
        $"""
        <section id="progress">
        <p>{StatusText.State(status)} {StatusText.Loss(status)} <small>Campaign {status.Campaign}</small></p>
        {StatusText.Bar(status.Progress, "Progress")}
        <div class="tiles">
        {Tile("Done", StatusText.Share(status))}
        {(status.Search is { } search
            ? Tiles(search)
            : Tile($"Scenarios, of {Count(status.Scenarios)}", Count(status.ScenariosDone)))}
        {Markup.If(
            status.NullTrials > 0, Tile($"Null trials, of {Count(status.NullTrials)}", Count(status.NullTrialsDone)))}
        {Markup.If(status.Trials > 0, Tile($"Trials, of {Count(status.Trials)}", Count(status.TrialsDone)))}
        {Markup.If(status.Trials > 0, Tile($"Trials a second{StatusText.RateNote(status)}", StatusText.Rate(status)))}
        {(status.State == CampaignState.Running
            ? Tile("Time left", StatusText.TimeLeft(status))
            : Tile("Time taken", StatusText.Duration(status.Seconds)))}
        </div>
        </section>
        """;

    private static Markup Tiles(SearchStatus search) =>
        $"{Tile("Protocols tried", Count(search.Protocols))}{Tile("Best value (error)", StatusText.Best(search))}";

    private static Markup Actions(NamedCampaign campaign)
    {
        CampaignStatus status = campaign.Status;
        string api = $"/api/campaigns/{status.Campaign}";
        string kind = status.Stress ? "stress-tests" : status.Search is null ? "campaigns" : "searches";
        Markup resume = $"""
            <button data-method="POST" data-url="/api/{kind}" data-body="{api}/study">Resume</button>
            """;
        Markup delete = $"""
            <button data-method="DELETE" data-url="{api}" data-then="/"
              data-confirm="Delete this campaign and all its results?">Delete</button>
            """;
        return $"""
            <a class="button" href="/new?campaign={status.Campaign}">{(
                status.Search is null ? "Edit a copy" : "Edit the search")}</a>
            <a class="button" href="/analyse?campaign={status.Campaign}">Analyse data</a>
            {StatusText.Rename(campaign)}
            {Markup.If(CanResume(status), resume)}
            {StatusText.Cancel(status)}
            {Markup.If(status.State != CampaignState.Running, delete)}
            """;
    }

    private static bool CanResume(CampaignStatus status) =>
        status.State is not (CampaignState.Running or CampaignState.Completed)
        && status.Failure?.BadInput != true
        && status.EngineVersion == Statistics.Engine.Version;

    private static Markup Failure(CampaignFailure? failure) => Markup.If(
        failure is not null,
        $"<aside class=\"warnings\"><p><b>The campaign failed.</b></p><p>{failure?.Message}</p></aside>");

    private static Markup Results(CampaignStatus status, CampaignDocument results, Pager pager)
    {
        if (results.Scenarios.Count == 0)
        {
            return $"{StatusText.NoResults(status)}{pager.Links()}";
        }

        if (status.Scenarios == 1)
        {
            return ScenarioPage.Results(results, results.Scenarios[0]);
        }

        var sweep = new Sweep(results);
        Markup Link(string index) => $"<a href=\"/campaigns/{status.Campaign}/scenarios/{index}\">{index}</a>";
        return $"""
            <h2>Scenarios</h2>
            <div class="figures">
            {SweepFigures.Performance(sweep, pager.Pages == 1 ? SweepFigures.Efficiencies : SweepFigures.ByScenario)}
            </div>
            <p class="quiet">A scenario's number leads to its design and its estimates.</p>
            {pager.Links()}
            {VerdictSection.Tables(results.Verdict, pager.Size, Link)}
            {SweepTables.Scenarios(sweep, results.Scenarios, index => Link(FormattableString.Invariant($"{index}")))}
            """;
    }
}
