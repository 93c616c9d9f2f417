using DoseGrain.Studies;
using static System.FormattableString;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>Tells the user, before any work, that a campaign will take long.</summary>
internal static class LongRun
{
    private const double LongSeconds = 600;

    /// <param name="countWorkers">Is asked only about a campaign that would be long on one worker.</param>
    public static async Task<string[]> WarningsAsync(CampaignTime time, Func<Task<int>> countWorkers)
    {
        int workers = time.Seconds > LongSeconds ? Math.Max(await countWorkers(), 1) : 1;
        double seconds = time.Seconds / workers;
        if (seconds <= LongSeconds)
        {
            return [];
        }

        string threads = workers > 1 ? Invariant($"{workers} workers") : "one worker";
        string duration = (time.MayEndEarly ? "up to " : "") + StatusText.Duration(Math.Round(seconds / 60) * 60);
        return
        [
            $"By a rough estimate this campaign takes {duration} on {threads}"
            + (time.Scenarios > 1 ? Invariant($", over its {time.Scenarios:N0} scenarios") : "")
            + $". The setting that costs most is {time.CostliestKey}. "
            + "An interrupted campaign resumes where it stopped.",
        ];
    }
}
