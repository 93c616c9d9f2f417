using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Silo;

internal static class RedisFaults
{
    /// <summary>Redis' error codes for faults that waiting does not mend.</summary>
    private static readonly (string Code, string Fault)[] Refusals =
    [
        ("MISCONF", "cannot write to its disk, which may be full"),
        ("OOM", "is out of memory"),
        ("READONLY", "is a read-only replica"),
        ("NOPERM", "does not let this user store campaigns"),
        ("WRONGTYPE", "holds other data under DoseGrain's keys"),
    ];

    public static OutageException Outage(RedisAddress address) => new($"Redis at {address} does not answer.");

    /// <summary>Orleans' providers each wrap Redis' answer in their own way, but all keep its text.</summary>
    /// <returns>The refusal behind a failure, in plain words; null if there is none.</returns>
    public static CampaignException? Refusal(Exception? failure, RedisAddress address)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            foreach ((string code, string fault) in Refusals)
            {
                if (failure.Message.Contains(code + " ", StringComparison.Ordinal))
                {
                    return new StoreException(
                        $"Redis at {address} {fault}. Nothing stored is lost. Mend that, and campaigns go on.");
                }
            }
        }

        return null;
    }
}
