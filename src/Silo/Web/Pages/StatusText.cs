using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Sentences;
using static System.FormattableString;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>A campaign's status as the pages show it.</summary>
internal static class StatusText
{
    public static bool MayChange(CampaignStatus status) =>
        status.State is CampaignState.Running or CampaignState.Interrupted;

    /// <summary>The study's name, marked where the campaign is its stress test or its search.</summary>
    public static string Title(CampaignStatus status) =>
        status.Name + (status.Stress ? ": stress test" : status.Search is null ? "" : ": search");

    public static string StateName(CampaignStatus status) => status.State.ToString().ToLowerInvariant();

    /// <summary>The state, or the phase of a campaign that is running null trials.</summary>
    public static string Activity(CampaignStatus status) => status.Calibrating ? "calibrating" : StateName(status);

    public static Markup State(CampaignStatus status) =>
        $"<span class=\"state {StateName(status)}\">{Activity(status)}</span>";

    /// <returns>What is missing from a campaign that had completed; null if nothing is.</returns>
    public static string? Loss(CampaignStatus status) => status.ScenariosLost == 0 ? null
        : status.Search is not null ? "The store has lost the results of the search."
        : $"The store has lost the results of {Count(status.ScenariosLost, "scenario")}.";

    public static string Best(SearchStatus search) =>
        search.Best is { } best ? $"{SearchSentences.Value(best, search.BestMcse ?? 0)}" : Missing;

    public static Markup NoResults(CampaignStatus status) =>
        $"<p class=\"empty\">No results here{(MayChange(status) ? " yet" : "")}.</p>";

    /// <summary>Rounded down, so that 100% means done.</summary>
    public static string Share(CampaignStatus status) => Percent(Math.Floor(1000 * status.Progress) / 1000);

    public static Markup Bar(double share, string label) =>
        $"<progress value=\"{Invariant($"{share:0.######}")}\" aria-label=\"{label}\"></progress>";

    /// <summary>
    /// Null trials can take nearly all of the time, and a rate without them would make the simulator seem slow. So
    /// where there are any, this is the mean rate of both kinds.
    /// </summary>
    public static double? Speed(CampaignStatus status) => CountsNullTrials(status)
        ? (status.TrialsDone + status.NullTrialsDone) / status.Seconds
        : status.TrialsPerSecond;

    /// <summary>The words that must follow the <see cref="Speed"/>, if any.</summary>
    public static string RateNote(CampaignStatus status) => CountsNullTrials(status) ? " with null trials" : "";

    public static string Rate(CampaignStatus status) => Speed(status) is { } rate ? Number(rate, 2) : Missing;

    public static string TimeLeft(CampaignStatus status) =>
        status.SecondsLeft is { } seconds ? Duration(seconds) : Missing;

    public static Markup Cancel(CampaignStatus status) => Markup.If(
        MayChange(status),
        $"<button data-method=\"POST\" data-url=\"/api/campaigns/{status.Campaign}/cancel\">Cancel</button>");

    public static Markup Rename(NamedCampaign campaign) =>
        $"<button data-rename=\"{campaign.Status.Campaign}\" data-name=\"{campaign.Title}\">Rename</button>";

    public static string Duration(double seconds) => Math.Ceiling(seconds) switch
    {
        < 60 and var s => Invariant($"{s} s"),
        < 3600 and var s => Invariant($"{Math.Floor(s / 60)} min {s % 60} s"),
        < 2 * 86_400 and var s => Invariant($"{Math.Floor(s / 3600)} h {Math.Floor(s % 3600 / 60)} min"),
        var s => $"{Fixed(s / 86_400, 0)} days",
    };

    private static bool CountsNullTrials(CampaignStatus status) => status is { NullTrialsDone: > 0, Seconds: > 0 };
}
