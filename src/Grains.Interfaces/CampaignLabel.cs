namespace DoseGrain.Grains.Interfaces;

/// <summary>What users have said of a campaign, to tell it from others. It has no part in its ID or results.</summary>
/// <param name="Name">Shown in place of the study's name, unless it is empty.</param>
/// <param name="Original">The ID of the campaign that it is a copy of.</param>
[GenerateSerializer, Immutable, Alias("campaign-label")]
public sealed record CampaignLabel([property: Id(0)] string? Name = null, [property: Id(1)] string? Original = null);
