using Microsoft.Extensions.Logging;

namespace DoseGrain.Grains;

/// <summary>The grains' log. Campaigns appear by ID, never by a name that a user chose.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Campaign {Campaign} runs, with {Done} of {Scenarios} scenarios done.")]
    public static partial void CampaignRuns(this ILogger logger, string campaign, int done, int scenarios);

    [LoggerMessage(2, LogLevel.Information, "Campaign {Campaign} completed {Trials} trials in {Seconds:F1} s.")]
    public static partial void CampaignCompleted(this ILogger logger, string campaign, long trials, double seconds);

    [LoggerMessage(3, LogLevel.Information, "Campaign {Campaign} stopped on this silo.")]
    public static partial void CampaignStopped(this ILogger logger, string campaign);

    [LoggerMessage(4, LogLevel.Error, "Campaign {Campaign} failed: {Reason}")]
    public static partial void CampaignFailed(this ILogger logger, string campaign, string reason);

    [LoggerMessage(5, LogLevel.Warning, "Campaign {Campaign} is held up, and will go on from its checkpoint: {Reason}")]
    public static partial void CampaignHeldUp(this ILogger logger, string campaign, string reason);

    [LoggerMessage(6, LogLevel.Information, "Work of silo {Silo} is handed out again: {Reason}")]
    public static partial void WorkLost(this ILogger logger, string silo, string reason);

    [LoggerMessage(7, LogLevel.Information, "Silo {Silo} joined. Its workers: {Workers}.")]
    public static partial void SiloJoined(this ILogger logger, string silo, int workers);

    [LoggerMessage(8, LogLevel.Information, "Silo {Silo} is gone.")]
    public static partial void SiloGone(this ILogger logger, string silo);

    [LoggerMessage(9, LogLevel.Error, "The engine failed on scenario {Scenario} of campaign {Campaign}.")]
    public static partial void EngineFailed(this ILogger logger, int scenario, string campaign, Exception cause);
}
