using System.Text.Json;
using System.Text.Json.Serialization;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using static System.FormattableString;
using static DoseGrain.Silo.Web.Pages.StatusText;

namespace DoseGrain.Client;

/// <summary>Where campaigns stand, for people or as the JSON that the HTTP API gives too.</summary>
internal static class StatusView
{
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static void WriteJson<T>(T value) =>
        Streams.Current.Out.WriteLine(JsonSerializer.Serialize(value, JsonOptions));

    public static void WriteList(IReadOnlyList<CampaignStatus> statuses)
    {
        var page = Page.StandardOutput();
        if (statuses.Count == 0)
        {
            page.Paragraph("There are no campaigns. 'dosegrain run STUDY' starts one.");
            return;
        }

        var table = new TextTable(1, "Campaign", "Study", "State", "Done", "Trials", "Time left", "Submitted (UTC)");
        foreach (CampaignStatus status in statuses)
        {
            string left = status.SecondsLeft is { } seconds ? Duration(seconds) : "-";
            string trials = Invariant($"{status.TrialsDone:N0}");
            string title = Title(status);
            table.Add(status.Campaign, title, Activity(status), Share(status), trials, left, Submitted(status));
        }

        page.Table(table);
    }

    public static void Write(CampaignStatus status)
    {
        var page = Page.StandardOutput();
        page.Heading(Title(status));
        page.Paragraph($"Campaign {status.Campaign}, {StateName(status)}: {Progress(status)}.");
        if (status is { NullTrials: > 0, Calibrating: false, TrialsDone: > 0 })
        {
            page.Paragraph($"Its test's calibration has run {NullTrials(status)}.");
        }

        page.Paragraph(
            $"Submitted {Submitted(status)} UTC, and run for {Duration(status.Seconds)} "
            + $"by engine {status.EngineVersion}.");
        page.Paragraphs(Loss(status));
        if (status.Failure is { } failure)
        {
            page.Paragraph(failure.Message);
        }
        else if (status.State is CampaignState.Interrupted or CampaignState.Cancelled)
        {
            string verb = status.Stress ? "Stressing" : status.Search is null ? "Running" : "Optimizing";
            page.Paragraph(status.EngineVersion == Engine.Version
                ? $"{verb} its study again resumes it."
                : $"Only that engine can resume it. With this one, {Engine.Version}, its study starts afresh.");
        }
    }

    /// <summary>What <c>run</c> says before it waits.</summary>
    public static string Opening(CampaignStatus status, bool existed) => (existed, status.State) switch
    {
        (true, CampaignState.Completed) => $"Campaign {status.Campaign} has been run before. These are its results.",
        (true, _) => $"Campaign {status.Campaign} resumes from {Work(status)}.",
        _ => $"Campaign {status.Campaign} starts.",
    };

    /// <summary>Such as "41.0%, 4 s left, 820,000 of 2,000,000 trials, 310,000 a second".</summary>
    public static string Progress(CampaignStatus status) => status switch
    {
        { Search: { } search } => $"{Standing(search)}; {TrialProgress(status)}",
        { Calibrating: true, TrialsDone: 0 } => $"calibrating the test, {TrialProgress(status)}",
        { Calibrating: true } => $"{TrialProgress(status)}; calibrating, {NullTrials(status)}",
        _ => TrialProgress(status),
    };

    private static string Standing(SearchStatus search) =>
        search.Phase + (search.Best is null ? "" : $", best {Reports.Typeset.Plain(Best(search))}");

    private static string TrialProgress(CampaignStatus status) =>
        Share(status)
        + (status.SecondsLeft is { } seconds ? $", {Duration(seconds)} left" : "")
        + $", {Work(status)}"
        + (Speed(status) is { } rate ? Invariant($", {rate:N0} a second{RateNote(status)}") : "");

    private static string Work(CampaignStatus status) => status switch
    {
        { TrialsDone: 0, NullTrials: > 0 } when status.NullTrialsDone < status.NullTrials => NullTrials(status),
        { Trials: > 0 } => Invariant($"{status.TrialsDone:N0} of {status.Trials:N0} trials"),
        _ => Invariant($"{status.ScenariosDone:N0} of {status.Scenarios:N0} scenarios"),
    };

    private static string NullTrials(CampaignStatus status) =>
        Invariant($"{status.NullTrialsDone:N0} of {status.NullTrials:N0} null trials");

    private static string Submitted(CampaignStatus status) =>
        Invariant($"{status.Submitted.UtcDateTime:yyyy-MM-dd HH:mm}");
}
