// These tests mostly wait for other processes, so more of their classes run side by side than there may be cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace DoseGrain.Cluster.Tests;

/// <summary>The tests that the usual run leaves out. <c>--filter Category=NAME</c> runs them.</summary>
internal static class Category
{
    public const string Key = "Category";

    /// <summary>Kills, freezes and restarts, and other tests that start clusters of processes.</summary>
    public const string Long = "Long";

    /// <summary>Tests that take over three seconds, which only a thorough run includes.</summary>
    public const string Slow = "Slow";

    public const string Soak = "Soak";
}
