using DoseGrain.Grains.Interfaces;
using StackExchange.Redis;

namespace DoseGrain.Silo;

internal static class RedisFaults
{
    private const string OutOfMemory = "OOM ";
    private const string MakeRoom = "Raise its maxmemory, or remove campaigns with 'dosegrain delete'";
    private const string Replica = "is a read-only replica, where --cluster must name its primary";

    /// <summary>The words by which Redis and its client name faults that waiting does not mend.</summary>
    private static readonly (string Words, string Fault)[] Refusals =
    [
        ("MISCONF ", "cannot write to its disk, which may be full"),
        (OutOfMemory, "is out of memory"),
        ("READONLY ", Replica),
        ("issued to a replica", Replica),
        ("not eligible for replica", Replica),
        ("NOREPLICAS ", "has fewer replicas than it needs for writing"),
        ("NOPERM ", "does not let this user store campaigns"),
        ("WRONGTYPE ", "holds other data under DoseGrain's keys"),
        ("in the command-map", "is given by a --cluster that turns off, with $NAME=, a command that DoseGrain needs"),
        ("ERR unknown command", "lacks a command that DoseGrain needs, such as EVAL"),
        ("database does not exist", "has no database of the number that --cluster gives"),
        ("DB index is out of range", "has no database of the number that --cluster gives"),
    ];

    public static bool IsFault(Exception cause) => cause is RedisException or RedisCommandException or TimeoutException;

    public static OutageException Outage(RedisAddress address) => new($"Redis at {address} does not answer.");

    public static StoreException IsReplica(RedisAddress address) => Refusal(Replica, address, "Mend that");

    /// <summary>Orleans' providers each wrap Redis' answer in their own way, but all keep its text.</summary>
    /// <returns>The refusal behind a failure, in plain words; null if there is none.</returns>
    public static CampaignException? Refusal(Exception? failure, RedisAddress address)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            foreach ((string words, string fault) in Refusals)
            {
                if (failure.Message.Contains(words, StringComparison.Ordinal))
                {
                    return Refusal(fault, address, words == OutOfMemory ? MakeRoom : "Mend that");
                }
            }
        }

        return null;
    }

    private static StoreException Refusal(string fault, RedisAddress address, string remedy) =>
        new($"Redis at {address} {fault}. Nothing stored is lost. {remedy}, and campaigns go on.");
}
