using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Grains;

/// <summary>Stores a submitted study as a running campaign.</summary>
internal sealed class CampaignIntake(CampaignStore store, IEngine engine)
{
    /// <summary>Refuses an order for another version of the engine, or under the wrong ID.</summary>
    public void Check(string campaign, CampaignOrder order)
    {
        if (order.EngineVersion != engine.Version)
        {
            throw new RefusedException(
                $"The silos have engine {engine.Version} and this client {order.EngineVersion}. Use the same release.");
        }

        if (campaign != CampaignId.Of(engine.Version, order.Study.Resolved))
        {
            throw new RefusedException($"The study does not belong to campaign {campaign}.");
        }
    }

    /// <summary>Writes the campaign's record last, so that a stored campaign always has its study.</summary>
    /// <returns>Whether it was there before.</returns>
    public async Task<bool> AdmitAsync(string campaign, CampaignOrder order)
    {
        // The text may differ from the stored one in comments and layout, and errors must name the right lines.
        await (await store.StudyAsync(campaign)).ChangeAsync(study => study == order.Study ? null : order.Study);
        await ListAsync(campaign);
        Stored<CampaignRecord> stored = await store.CampaignAsync(campaign);
        bool existed = stored.Value is not null;
        bool hasLoss = stored.Value?.State == CampaignState.Completed
            && !await store.IsWholeAsync(campaign, order);
        await stored.ChangeAsync(record => record?.State switch
        {
            null => NewRecord(order),
            CampaignState.Completed when hasLoss =>
                record with { State = CampaignState.Running, Counts = ScenarioCounts.Empty, SecondsLeft = null },
            CampaignState.Running or CampaignState.Completed => null,
            _ => record with { State = CampaignState.Running, Failure = null, SecondsLeft = null },
        });
        return existed;
    }

    /// <summary>Puts back a completed campaign's study and its place in the list, where they have been lost.</summary>
    public async Task RestoreAsync(string campaign, CampaignOrder order)
    {
        await (await store.StudyAsync(campaign)).ChangeAsync(study => study is null ? order.Study : null);
        await ListAsync(campaign);
    }

    private async Task ListAsync(string campaign) => await (await store.CatalogAsync()).ChangeAsync(catalog =>
        catalog?.Campaigns.Contains(campaign) == true
            ? null
            : new CatalogRecord([.. catalog?.Campaigns ?? [], campaign]) { Labels = catalog?.Labels });

    private static CampaignRecord NewRecord(CampaignOrder order) => new()
    {
        Name = order.Name,
        EngineVersion = order.EngineVersion,
        State = CampaignState.Running,
        Submitted = DateTimeOffset.UtcNow,
        Scenarios = order.Scenarios,
        Trials = order.Trials,
        Counts = ScenarioCounts.Empty,
        Calibrations = CalibrationCounts.Empty with { Protocols = order.Protocols > 1 ? order.Protocols : 0 },
        Search = order.IsSearch ? SearchRunner.Opening : null,
        Stress = order.IsStress,
    };
}
