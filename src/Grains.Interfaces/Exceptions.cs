namespace DoseGrain.Grains.Interfaces;

/// <summary>A failure of campaigns, their store or their cluster, with a message that is fit to show a user.</summary>
[GenerateSerializer, Alias("campaign-exception")]
public class CampaignException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The store cannot be read or written: it is full, read-only, damaged or of a newer format.</summary>
[GenerateSerializer, Alias("store-exception")]
public sealed class StoreException(string message) : CampaignException(message);

/// <summary>What was asked cannot be done as it was asked: the user's input is at fault.</summary>
[GenerateSerializer, Alias("refused-exception")]
public class RefusedException(string message) : CampaignException(message);

/// <summary>No campaign has the given ID.</summary>
[GenerateSerializer, Alias("unknown-campaign-exception")]
public sealed class UnknownCampaignException(string message) : RefusedException(message);

/// <summary>Redis or the silos cannot be reached just now. Nothing is lost, and the call may be made again.</summary>
[GenerateSerializer, Alias("outage-exception")]
public sealed class OutageException(string message) : CampaignException(message);
