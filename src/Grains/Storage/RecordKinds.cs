using System.Text.Json.Serialization.Metadata;
using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Grains;

/// <summary>
/// The kinds of record, each with the oldest format whose readers understand it. So an earlier release can still list
/// a shared store and finish its own campaigns there, and refuses only the results that it would misread.
/// </summary>
internal static class RecordKinds
{
    public const int NewestFormat = 2;

    /// <summary>What storage providers know every record's one state by.</summary>
    public const string StateName = "json";

    public static RecordKind<CatalogRecord> Catalog { get; } =
        new("catalog", Format: 1, RecordJson.Default.EnvelopeCatalogRecord);

    public static RecordKind<StudySource> Study { get; } =
        new("study", Format: 1, RecordJson.Default.EnvelopeStudySource);

    public static RecordKind<CampaignRecord> Campaign { get; } =
        new("campaign", Format: 1, RecordJson.Default.EnvelopeCampaignRecord);

    /// <summary>Format 2 has tallies of named measures, and may name a calibration.</summary>
    public static RecordKind<ScenarioRecord> Scenario { get; } =
        new("scenario", Format: 2, RecordJson.Default.EnvelopeScenarioRecord) { Migrate = WithoutCheckpoint };

    public static RecordKind<CalibrationRecord> Calibration { get; } =
        new("calibration", Format: 2, RecordJson.Default.EnvelopeCalibrationRecord);

    public static RecordKind<SearchRecord> Search { get; } =
        new("search", Format: 2, RecordJson.Default.EnvelopeSearchRecord);

    /// <summary>An earlier engine's summary stays as it is, but no trial may be added to that engine's tally.</summary>
    private static ScenarioRecord WithoutCheckpoint(ScenarioRecord old) => old with { Blocks = 0, Tally = null };
}

/// <param name="Name">The first part of its records' keys.</param>
internal sealed record RecordKind<T>(string Name, int Format, JsonTypeInfo<Envelope<T>> Json)
{
    /// <summary>Brings a record of an earlier format up to date as it is read. The store is left as it is.</summary>
    public Func<T, T> Migrate { get; init; } = record => record;

    public GrainId IdOf(string key) => GrainId.Create(Name, key);
}
