using DoseGrain.Grains.Interfaces;
using Orleans.Storage;

namespace DoseGrain.Grains;

/// <summary>Works on the store alone. A running campaign learns of a change at its next checkpoint.</summary>
internal sealed class CampaignArchive(CampaignStore store, ICampaignClaims claims) : ICampaignArchive
{
    public async Task<IReadOnlyList<CampaignStatus>> ListAsync()
    {
        List<CampaignStatus> statuses = [];
        foreach (string campaign in ((await store.CatalogAsync()).Value?.Campaigns ?? []).Reverse())
        {
            if (await StatusAsync(campaign, await store.CampaignAsync(campaign)) is { } status)
            {
                statuses.Add(status);
            }
        }

        return statuses;
    }

    public async Task<CampaignStatus> StatusAsync(string campaign) =>
        await StatusAsync(campaign, await FindAsync(campaign)) ?? throw Unknown(campaign);

    public async Task<StudySource> StudyAsync(string campaign)
    {
        await FindAsync(campaign);
        return (await store.StudyAsync(campaign)).Value ?? throw StoredStudy.Missing(campaign);
    }

    public async Task<IReadOnlyList<ScenarioOutput>> ScenariosAsync(string campaign, int first, int count)
    {
        List<ScenarioOutput> outputs = [];
        await foreach ((int index, Stored<ScenarioRecord> stored) in store.ScenariosAsync(campaign, first, count))
        {
            if (stored.Value is { } record)
            {
                outputs.Add(new ScenarioOutput(index, record.Done, record.Solution.Plan, record.Simulation));
            }
        }

        return outputs;
    }

    public async Task<JsonText?> SearchAsync(string campaign) => (await store.SearchAsync(campaign)).Value?.Result;

    public async Task<IReadOnlyDictionary<string, CampaignLabel>> LabelsAsync() =>
        (await store.CatalogAsync()).Value?.Labels ?? new Dictionary<string, CampaignLabel>();

    public async Task LabelAsync(string campaign, CampaignLabel label)
    {
        await FindAsync(campaign);
        if (label.Original is { } original && !CampaignId.IsWellFormed(original))
        {
            throw Unknown(original);
        }

        await (await store.CatalogAsync()).ChangeAsync(catalog => catalog?.With(campaign, label));
    }

    public async Task<CampaignStatus> CancelAsync(string campaign)
    {
        Stored<CampaignRecord> stored = await FindAsync(campaign);
        await stored.ChangeAsync(
            record => record?.State == CampaignState.Running ? record with { State = CampaignState.Cancelled } : null,
            freesSpace: true);
        return await VerifyAsync(Describe(campaign, stored.Value ?? throw Unknown(campaign)));
    }

    public async Task DeleteAsync(string campaign)
    {
        Stored<CampaignRecord> stored = await FindAsync(campaign);
        CampaignRecord record = stored.Value!;
        if (Describe(campaign, record).State == CampaignState.Running)
        {
            throw StillRunning(campaign);
        }

        using IDisposable claim = await ClaimAsync(campaign);
        try
        {
            // Reset the progress first, so that an interrupted deletion leaves no record that counts deleted results.
            await stored.ReplaceAsync(record with { State = CampaignState.Cancelled, Counts = ScenarioCounts.Empty });
            await store.ClearScenariosAsync(campaign, 0, record.Scenarios);
            await ClearSearchAsync(campaign);
            await stored.ClearAsync();
        }
        catch (InconsistentStateException)
        {
            throw StillRunning(campaign);
        }

        await (await store.StudyAsync(campaign)).ClearAsync();
        await (await store.CatalogAsync()).ChangeAsync(catalog => catalog?.Without(campaign), freesSpace: true);
        await store.EraseDeletedAsync();
    }

    private static UnknownCampaignException Unknown(string campaign) =>
        new($"There is no campaign '{campaign}'. 'dosegrain status' lists the campaigns.");

    private static RefusedException StillRunning(string campaign) =>
        new($"Campaign {campaign} is running. Cancel it first.");

    private async Task ClearSearchAsync(string campaign)
    {
        Stored<SearchRecord> search = await store.SearchAsync(campaign);
        await store.ClearScenariosAsync(campaign, search.Value?.FirstKept ?? 0, search.Value?.Kept ?? 0);
        await search.ClearAsync();
    }

    /// <summary>A campaign that was cancelled a moment ago may still be stopping.</summary>
    private async Task<IDisposable> ClaimAsync(string campaign)
    {
        for (int attempt = 0; attempt < 100; attempt++)
        {
            if (claims.TryClaim(campaign) is { } claim)
            {
                return claim;
            }

            await Task.Delay(100);
        }

        throw StillRunning(campaign);
    }

    private async Task<Stored<CampaignRecord>> FindAsync(string campaign) =>
        CampaignId.IsWellFormed(campaign) && await store.CampaignAsync(campaign) is { Value: not null } stored
            ? stored
            : throw Unknown(campaign);

    /// <returns>Null if the campaign has been deleted.</returns>
    private async Task<CampaignStatus?> StatusAsync(string campaign, Stored<CampaignRecord> stored)
    {
        CampaignStatus? status = await OfAsync(stored.Value);

        // Since the record was read, its run may have ended and given up its claim, or a deletion may have begun.
        return status?.State == CampaignState.Interrupted ? await OfAsync((await stored.ReadAsync()).Value) : status;

        async Task<CampaignStatus?> OfAsync(CampaignRecord? record) =>
            record is null ? null : await VerifyAsync(Describe(campaign, record));
    }

    /// <summary>A campaign counts as completed only for as long as all its results are there.</summary>
    private Task<CampaignStatus> VerifyAsync(CampaignStatus status) =>
        status.Search is null ? VerifyScenariosAsync(status) : VerifySearchAsync(status);

    private async Task<CampaignStatus> VerifySearchAsync(CampaignStatus status) =>
        status.State == CampaignState.Completed && (await store.SearchAsync(status.Campaign)).Value?.Done != true
            ? status with { State = CampaignState.Interrupted, ScenariosLost = 1, Progress = 0 }
            : status;

    private async Task<CampaignStatus> VerifyScenariosAsync(CampaignStatus status) =>
        status.State == CampaignState.Completed
        && await store.CountScenariosAsync(status.Campaign, status.Scenarios) is int kept
        && kept < status.Scenarios
            ? status with
            {
                State = CampaignState.Interrupted,
                ScenariosDone = kept,
                ScenariosLost = status.Scenarios - kept,
                Progress = (double)kept / status.Scenarios,
            }
            : status;

    private CampaignStatus Describe(string campaign, CampaignRecord record)
    {
        CampaignState state =
            record.State == CampaignState.Running && !claims.IsAttended(campaign, record.EngineVersion)
                ? CampaignState.Interrupted
                : record.State;
        long trials = record.Counts.TrialsDone;
        double? meanRate = trials > 0 && record.Seconds > 0 ? trials / record.Seconds : null;
        return new CampaignStatus
        {
            Campaign = campaign,
            Name = record.Name,
            EngineVersion = record.EngineVersion,
            State = state,
            Submitted = record.Submitted,
            Scenarios = record.Scenarios,
            ScenariosDone = record.Counts.ScenariosDone,
            Trials = record.Trials - record.Counts.Spared,
            TrialsDone = trials,
            // A calibration's last report may be lost to a crash, and is not repeated for a finished scenario.
            Progress = state == CampaignState.Completed ? 1 : record.Progress,
            Seconds = record.Seconds,
            TrialsPerSecond = state == CampaignState.Running ? record.TrialsPerSecond : meanRate,
            SecondsLeft = state == CampaignState.Running ? record.SecondsLeft : null,
            Failure = record.Failure,
            Search = record.Search,
            Stress = record.Stress,
            Calibrating = state == CampaignState.Running && record.Calibrations.Open.Count > 0,
            NullTrials = record.Calibrations.Needed,
            NullTrialsDone = record.Calibrations.Done,
        };
    }
}
