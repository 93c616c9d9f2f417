using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Tables;
using DoseGrain.Silo.Web.Editing;
using Microsoft.AspNetCore.Http;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

internal sealed record ComparedCampaign(NamedCampaign Campaign, Document Results);

/// <summary>Two campaigns side by side: how their studies differ, and how their results do.</summary>
internal static class ComparisonPage
{
    private const int MostScenarios = 50;
    private const int LongestValue = 300;

    public static IResult Render(ComparedCampaign a, ComparedCampaign b) => Layout.Page(
        "Two campaigns compared",
        $"""
        <header><h1>Two campaigns compared</h1></header>
        <div class="sides">{Heading("A", a.Campaign)}{Heading("B", b.Campaign)}</div>
        <h2>How the studies differ</h2>
        <section id="differences">{Studies(a.Results.Study.Text, b.Results.Study.Text)}</section>
        <h2>The verdicts</h2>
        <div class="sides">{Verdict("A", a.Results)}{Verdict("B", b.Results)}</div>
        <h2>How the results differ</h2>
        <section id="figures">{Results(Pairs(a.Results, b.Results))}</section>
        """,
        IsLive([a.Campaign.Status, b.Campaign.Status]));

    /// <summary>A large sweep is too much to read whole every second.</summary>
    private static bool IsLive(CampaignStatus[] both) =>
        both.Any(StatusText.MayChange) && both.All(CampaignPage.JudgesAll);

    private static Markup Heading(string letter, NamedCampaign campaign) =>
        $"""
        <section><h3>{letter}: <a href="/campaigns/{campaign.Status.Campaign}">{campaign.Title}</a></h3>
        <p>{StatusText.State(campaign.Status)}
        <small>{campaign.Status.Campaign} · engine {campaign.Status.EngineVersion}</small></p></section>
        """;

    private static Markup Verdict(string letter, Document results) => results.Opening is { } opening
        ? PageWording.Of(Markup.Of($"<section><h3>{letter}</h3>{Prose.Answer(opening)}</section>"))
        : Markup.Empty;

    private static Markup Studies(string a, string b) => StudyDifference.Between(a, b) is { Length: > 0 } differences
        ? HtmlTable.Of(differences)
            .Html("Key", difference => $"<code>{difference.Key}</code>")
            .Text("A", difference => Shorten(difference.Before ?? CopyNote.NotStated, LongestValue))
            .Text("B", difference => Shorten(difference.After ?? CopyNote.NotStated, LongestValue))
            .Render()
        : $"<p>Both have the same study.</p>";

    private static Pair[] Pairs(Document a, Document b) =>
    [
        .. ComparedFigures.Of(a).Select(figure => (Figure: figure, IsOfA: true))
            .Concat(ComparedFigures.Of(b).Select(figure => (Figure: figure, IsOfA: false)))
            .GroupBy(each => (each.Figure.Scenario, each.Figure.Strategy, each.Figure.Name))
            .Select(same => new Pair(
                same.FirstOrDefault(each => each.IsOfA).Figure, same.FirstOrDefault(each => !each.IsOfA).Figure)),
    ];

    private static Markup Results(Pair[] pairs)
    {
        IGrouping<string, Pair>[] scenarios =
        [
            .. pairs.GroupBy(pair => pair.Either.Scenario).OrderByDescending(rows => rows.Any(pair => pair.IsWhole)),
        ];
        return pairs.Length == 0 ? Markup.Of($"<p>Neither campaign has figures to compare.</p>") : $"""
            <p class="quiet">Brackets hold Monte Carlo standard errors. A difference is bold where it exceeds twice its
            error. That error takes the campaigns for independent. With the same seed they share random numbers, and the
            error is then usually too large. Scenarios are paired by their settings.</p>
            {Markup.Each(scenarios.Take(MostScenarios), Table)}
            {Prose.Omitted(scenarios.Length, MostScenarios, "scenarios")}
            """;
    }

    private static Markup Table(IGrouping<string, Pair> scenario) =>
        HtmlTable.Of(scenario.GroupBy(pair => pair.Either.Strategy).SelectMany(rows => rows))
            .Text("Strategy", pair => pair.Either.Strategy)
            .Text("Figure", pair => pair.Either.Name)
            .Measure("A", pair => Show(pair.A))
            .Measure("B", pair => Show(pair.B))
            .Measure("B − A", pair => pair.IsClear ? $"<b>{Show(pair.Difference)}</b>" : Show(pair.Difference))
            .Render(Shorten(scenario.Key, LongestValue));

    private static Markup Show(Figure? figure) => GridMarkup.Render(figure switch
    {
        null => Missing,
        { IsRate: true } => Cell.Percent(figure.Value, figure.Mcse) with { Text = Percent(figure.Value, 2) },
        { Mcse: 0 } => Number(figure.Value),
        _ => Cell.Measured(figure.Value, figure.Mcse),
    });

    private sealed record Pair(Figure? A, Figure? B)
    {
        public Figure Either => (A ?? B)!;

        public bool IsWhole => A is not null && B is not null;

        public bool IsClear => Difference is { } difference && Math.Abs(difference.Value) > 2 * difference.Mcse;

        public Figure? Difference =>
            IsWhole ? Either with { Value = B!.Value - A!.Value, Mcse = double.Hypot(A.Mcse, B.Mcse) } : null;
    }
}
