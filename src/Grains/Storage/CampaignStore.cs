using System.Text.Json.Serialization.Metadata;
using DoseGrain.Grains.Interfaces;
using Orleans.Storage;
using static System.FormattableString;

namespace DoseGrain.Grains;

/// <summary>
/// The grains' state, as versioned JSON. It is reached here and not through its grains, so that it can be read
/// without waking them, and by a process that has no silo.
/// </summary>
internal sealed class CampaignStore(IGrainStorage storage)
{
    public const int Format = 1;

    public Task<Stored<CatalogRecord>> CatalogAsync() =>
        ReadAsync("catalog", "all", RecordJson.Default.EnvelopeCatalogRecord);

    public Task<Stored<StudySource>> StudyAsync(string campaign) =>
        ReadAsync("study", campaign, RecordJson.Default.EnvelopeStudySource);

    public Task<Stored<CampaignRecord>> CampaignAsync(string campaign) =>
        ReadAsync("campaign", campaign, RecordJson.Default.EnvelopeCampaignRecord);

    public Task<Stored<ScenarioRecord>> ScenarioAsync(string campaign, int index) =>
        ReadAsync("scenario", Invariant($"{campaign}/{index}"), RecordJson.Default.EnvelopeScenarioRecord);

    /// <summary>Reads the scenarios of a range in order, a page at a time.</summary>
    public async IAsyncEnumerable<(int Index, Stored<ScenarioRecord> Record)> ScenariosAsync(
        string campaign, int first, int count)
    {
        foreach (int[] page in Enumerable.Range(first, count).Chunk(50))
        {
            var records = await Task.WhenAll(page.Select(index => ScenarioAsync(campaign, index)));
            foreach (var scenario in page.Zip(records))
            {
                yield return scenario;
            }
        }
    }

    private Task<Stored<T>> ReadAsync<T>(string type, string key, JsonTypeInfo<Envelope<T>> json)
        where T : class => new Stored<T>(storage, GrainId.Create(type, key), json).ReadAsync();
}
