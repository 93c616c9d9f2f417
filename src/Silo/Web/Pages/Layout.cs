using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports.Html;
using DoseGrain.Statistics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using static System.FormattableString;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>The frame around every page of the dashboard.</summary>
internal static class Layout
{
    // The style is in the page itself, so that it also reaches a visitor who is refused.
    private static readonly string Style = HtmlReport.Style + ReadAsset("dashboard.css") + ReadAsset("workbench.css");

    public static IEnumerable<string> Assets => typeof(Layout).Assembly.GetManifestResourceNames();

    /// <param name="live">Whether the browser should keep fetching the page anew.</param>
    public static IResult Page(string title, Markup content, bool live = false) =>
        Frame(title, "dashboard.js", $"<main{Markup.If(live, $" data-live")}>{content}</main>");

    /// <summary>A page about one campaign. It is live while that runs, and afterwards watches its state.</summary>
    public static IResult Page(string title, Markup content, CampaignStatus status) => StatusText.MayChange(status)
        ? Page(title, content, live: true)
        : Frame(
            title,
            "dashboard.js",
            $"""
            <main data-watch="/campaigns/{status.Campaign}/state" data-state="{StatusText.StateName(status)}">
            {content}</main>
            """);

    /// <summary>A page that fills the window with a form, a study file and an answer.</summary>
    public static IResult Workbench(string title, string script, Markup content) =>
        Frame(title, script, $"<main class=\"workbench\">{content}</main>");

    public static Markup Tile(string label, string value) => $"<div><b>{value}</b><small>{label}</small></div>";

    public static IResult Failure(ProblemDetails problem) => Html(
        $"""
        {Head(problem.Title, $"<link rel=\"icon\" href=\"data:,\">")}
        <main><h1>{problem.Title}</h1><p>{problem.Detail}</p><p><a href="/">Back to the campaigns</a></p></main>
        </html>
        """,
        problem.Status);

    public static IResult Html(Markup html, int? status = null) =>
        Results.Text(html.ToString(), "text/html; charset=utf-8", statusCode: status);

    public static string ReadAsset(string name)
    {
        using var reader = new StreamReader(typeof(Layout).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static IResult Frame(string title, string script, Markup main) => Html(
        $"""
        {Head(title, $"<link rel=\"icon\" href=\"/assets/icon.svg\">")}
        <nav>
        <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="22" height="22">DoseGrain</a>
        <a href="/">Campaigns</a> <a href="/new">Plan a trial</a> <a href="/analyse">Analyse data</a>
        <span class="aside"><a href="/orleans/">Orleans dashboard</a> <a href="/metrics">Metrics</a>
        <a href="/openapi/v1.json">API</a> <small>Engine {Engine.Version}</small></span>
        </nav>
        <p id="notice" role="alert" hidden></p>
        {main}
        <p class="printed quiet">As of {Invariant($"{DateTime.UtcNow:yyyy-MM-dd}")} (UTC) · DoseGrain</p>
        <script type="module" src="/assets/{script}"></script>
        </html>
        """);

    private static Markup Head(string? title, Markup icon) =>
        $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{title} · DoseGrain</title>
        {icon}
        <style>{Markup.Trusted(Style)}</style>
        </head>
        """;
}
