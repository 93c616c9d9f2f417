using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports.Html;
using Microsoft.AspNetCore.Http;
using static System.FormattableString;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>The first page: the campaigns and the silos.</summary>
internal static class OverviewPage
{
    private const int ListedChanges = 3;

    /// <param name="stored">The number of all campaigns, whether the search has found them or not.</param>
    public static IResult Render(
        CampaignQuery query, NamedCampaign[] shown, int stored, Pager pager, IReadOnlyList<SiloLoad> silos)
    {
        Markup list = shown.Length > 0 ? Campaigns(shown)
            : stored > 0 ? Markup.Of($"<p class=\"empty\">No campaign matches. <a href=\"/\">Show all.</a></p>")
            : $"<p class=\"empty\">No campaigns yet. <a href=\"/new\">Plan a trial, and run it.</a></p>";
        return Layout.Page(
            "Campaigns",
            $"""
            <header><h1>Campaigns</h1><a class="button primary" href="/new">Plan a trial</a></header>
            <section id="tools">{Markup.If(stored > 0, Tools(query))}</section>
            <section id="campaigns">{list}{pager.Links()}</section>
            <h2>Silos</h2>
            <section id="silos">{Silos(silos)}</section>
            """,
            live: true);
    }

    private static Markup Tools(CampaignQuery query)
    {
        Markup Option((string Value, string Label) order) =>
            $"""
            <option value="{order.Value}"{Markup.If(order.Value == query.Sort, $" selected")}>{order.Label}</option>
            """;
        return $"""
            <div class="tools">
            <form action="/" role="search" autocomplete="off">
            <input type="search" name="search" value="{query.Search}" aria-label="Search"
              placeholder="Name, ID or state">
            <label>Sort by <select name="sort">{Markup.Each(CampaignQuery.Orders, Option)}</select></label>
            <button>Show</button></form>
            <form id="compare" action="/compare"><button>Compare the two ticked</button></form>
            </div>
            """;
    }

    private static Markup Campaigns(NamedCampaign[] campaigns) => HtmlTable.Of(campaigns)
        .Html("", each =>
            $"""
            <input type="checkbox" id="tick-{each.Status.Campaign}" value="{each.Status.Campaign}"
              aria-label="Compare {each.Title}">
            """)
        .Html("Campaign", each =>
            $"""
            <a href="/campaigns/{each.Status.Campaign}">{Shorten(each.Title)}</a><br>
            <small>{each.Status.Campaign} · {Submitted(each.Status)}</small>
            {CopyNote.Render(each, ListedChanges)}
            """)
        .Html("State", each => StatusText.State(each.Status))
        .Html("Progress", each => Meter(each.Status.Progress, "Progress", StatusText.Share(each.Status)))
        .Number("Scenarios", each => Scenarios(each.Status))
        .Number("Trials", each => each.Status.Trials > 0 ? Count(each.Status.TrialsDone) : Missing)
        .Number("Trials a second", each => StatusText.Rate(each.Status) + StatusText.RateNote(each.Status))
        .Number("Time left", each => StatusText.TimeLeft(each.Status))
        .Measure("", each => $"{StatusText.Cancel(each.Status)} {StatusText.Rename(each)}")
        .Render();

    private static string Scenarios(CampaignStatus status) =>
        status.Search is null ? $"{Count(status.ScenariosDone)} of {Count(status.Scenarios)}" : "search";

    private static string Submitted(CampaignStatus status) =>
        Invariant($"{status.Submitted.UtcDateTime:yyyy-MM-dd HH:mm} UTC");

    private static Markup Silos(IReadOnlyList<SiloLoad> silos) => HtmlTable.Of(silos)
        .Text("Silo", silo => silo.Silo)
        .Text("Machine", silo => silo.Host)
        .Html("Busy workers", silo => Meter(
            (double)silo.BusyWorkers / Math.Max(1, silo.Workers),
            "Busy workers",
            $"{Count(silo.BusyWorkers)} of {Count(silo.Workers)}"))
        .Number("Queued blocks", silo => Count(silo.QueuedBlocks))
        .Number("Campaigns held", silo => Count(silo.Campaigns.Count))
        .Number("Trials computed", silo => Count(silo.Trials))
        .Render();

    private static Markup Meter(double share, string label, string text) =>
        $"<span class=\"meter\">{StatusText.Bar(share, label)} <span>{text}</span></span>";
}
