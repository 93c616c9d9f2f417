using DoseGrain.Grains;
using DoseGrain.Grains.Interfaces;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace DoseGrain.Silo;

/// <summary>
/// Resumes a store's interrupted campaigns, as reminders do in a cluster. Reminders in memory would not outlast a
/// crash, and the store already says what is unfinished.
/// </summary>
internal sealed class CampaignWaker(CampaignArchive archive, IGrainFactory grains, ILogger<CampaignWaker> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(GrainOptions.ReminderPeriod);
        do
        {
            try
            {
                await WakeAsync();
            }
            catch (Exception cause) when (!stoppingToken.IsCancellationRequested)
            {
                logger.CannotResume(cause);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task WakeAsync()
    {
        foreach (CampaignStatus status in await archive.ListAsync())
        {
            if (status.State == CampaignState.Interrupted)
            {
                await grains.GetGrain<ICampaignGrain>(status.Campaign).WakeAsync();
            }
        }
    }
}
