using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Grains;

// These are the stored format. A change that an earlier release would misread needs a new format in RecordKinds.

/// <summary>The IDs of all campaigns, the oldest first.</summary>
internal sealed record CatalogRecord(IReadOnlyList<string> Campaigns)
{
    /// <summary>By ID. In a campaign's own record, a change of label would interrupt its run.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, CampaignLabel>? Labels { get; init; }

    /// <summary>Sets those parts of a campaign's label that are not null.</summary>
    public CatalogRecord With(string campaign, CampaignLabel label)
    {
        Dictionary<string, CampaignLabel> labels = Labels?.ToDictionary() ?? [];
        CampaignLabel? old = labels.GetValueOrDefault(campaign);
        labels[campaign] = new CampaignLabel(label.Name ?? old?.Name, label.Original ?? old?.Original);
        return this with { Labels = labels };
    }

    public CatalogRecord Without(string campaign) => new([.. Campaigns.Where(id => id != campaign)])
    {
        Labels = Labels?.Where(each => each.Key != campaign).ToDictionary(
            each => each.Key,
            each => each.Value.Original == campaign ? each.Value with { Original = null } : each.Value),
    };
}

/// <summary>A campaign's progress. Its size does not grow with the number of scenarios.</summary>
internal sealed record CampaignRecord
{
    public required string Name { get; init; }

    public required string EngineVersion { get; init; }

    public required CampaignState State { get; init; }

    public required DateTimeOffset Submitted { get; init; }

    public required int Scenarios { get; init; }

    /// <summary>The trials asked for.</summary>
    public required long Trials { get; init; }

    [JsonPropertyName("ledger")]
    public required ScenarioCounts Counts { get; init; }

    /// <summary>Empty for a record that was stored before there were calibrations.</summary>
    [AllowNull, JsonPropertyName("laws")]
    public CalibrationCounts Calibrations { get => field ?? CalibrationCounts.Empty; init; }

    public double Seconds { get; init; }

    public double? TrialsPerSecond { get; init; }

    public double? SecondsLeft { get; init; }

    public CampaignFailure? Failure { get; init; }

    /// <summary>Null unless the campaign is a search.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SearchStatus? Search { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Stress { get; init; }

    /// <summary>
    /// The trials that are done, null trials included. A search counts only the trials of its budget.
    /// </summary>
    [JsonIgnore]
    public long WorkDone =>
        Trials == 0 ? Counts.ScenariosDone : Counts.TrialsDone + (Search is null ? Calibrations.Done : 0);

    /// <summary>All the work that is foreseen. It grows when a first scenario turns out to need null trials.</summary>
    [JsonIgnore]
    public long Work => Trials == 0 ? Scenarios
        : Search is not null ? Trials - Counts.Spared
        : Trials - Counts.Spared + Calibrations.Needed + Calibrations.Foreseen(Scenarios - Counts.Started);

    [JsonIgnore]
    public double Progress => (double)WorkDone / Work;
}

/// <summary>Which scenarios are done: all below <paramref name="Started"/> that are not open.</summary>
/// <param name="Open">The scenarios under way, with the trials that each has stored.</param>
/// <param name="Trials">The trials of the scenarios that are done.</param>
/// <param name="Spared">The trials that the finished scenarios did not need, having reached their precision.</param>
internal sealed record ScenarioCounts(int Started, IReadOnlyDictionary<int, long> Open, long Trials, long Spared)
{
    public static ScenarioCounts Empty { get; } = new(0, new Dictionary<int, long>(), 0, 0);

    [JsonIgnore]
    public int ScenariosDone => Started - Open.Count;

    [JsonIgnore]
    public long TrialsDone => Trials + Open.Values.Sum();
}

/// <summary>The progress of a campaign's calibrations.</summary>
/// <param name="Open">The null distributions that are being simulated, by protocol and node.</param>
/// <param name="Trials">The null trials of the distributions that are finished.</param>
internal sealed record CalibrationCounts(IReadOnlyDictionary<string, CalibrationProgress> Open, long Trials)
{
    public static CalibrationCounts Empty { get; } = new(new Dictionary<string, CalibrationProgress>(), 0);

    /// <summary>The protocols of a sweep that has several; otherwise 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Protocols { get; init; }

    /// <summary>Those of the <see cref="Protocols"/> whose calibration has begun.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Begun { get; init; }

    [JsonIgnore]
    public long Needed => Trials + Open.Values.Sum(node => node.Trials);

    [JsonIgnore]
    public long Done => Trials + Open.Values.Sum(node => node.Done);

    /// <summary>The null trials of the protocols yet to begin, if those are like the ones so far.</summary>
    /// <param name="scenariosLeft">The scenarios that have not started, which bring at most one protocol each.</param>
    public long Foreseen(int scenariosLeft) =>
        Begun == 0 ? 0 : Needed / Begun * Math.Clamp(Protocols - Begun, 0, scenariosLeft);
}

/// <summary>The checkpoint of a null distribution, and finally the whole distribution.</summary>
/// <param name="Blocks">The blocks merged so far, which are always the first ones.</param>
internal sealed record CalibrationRecord(long Blocks, long Trials, [property: JsonPropertyName("law")] byte[] Counts);

/// <summary>A scenario's checkpoint, and at last its result.</summary>
internal sealed record ScenarioRecord
{
    public required Solution Solution { get; init; }

    public bool Done { get; init; }

    /// <summary>The blocks merged so far, which are always the first ones.</summary>
    public long Blocks { get; init; }

    public long Trials { get; init; }

    /// <summary>Those blocks' tally, kept only while there is more to merge.</summary>
    public byte[]? Tally { get; init; }

    /// <summary>Their summary, so that reading results needs no engine.</summary>
    public JsonText? Simulation { get; init; }
}

/// <summary>What every stored value is wrapped in.</summary>
internal sealed record Envelope<T>(int Format, T State);

/// <summary>An envelope of any format.</summary>
internal sealed record EnvelopeHead(int Format);

// The generated writers would store a null array of bytes as an empty one.
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(EnvelopeHead))]
[JsonSerializable(typeof(Envelope<CatalogRecord>))]
[JsonSerializable(typeof(Envelope<StudySource>))]
[JsonSerializable(typeof(Envelope<CampaignRecord>))]
[JsonSerializable(typeof(Envelope<ScenarioRecord>))]
[JsonSerializable(typeof(Envelope<CalibrationRecord>))]
[JsonSerializable(typeof(Envelope<SearchRecord>))]
internal sealed partial class RecordJson : JsonSerializerContext;
