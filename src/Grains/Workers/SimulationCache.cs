namespace DoseGrain.Grains;

/// <summary>The most recently used simulations. Preparing one solves designs, which can take long.</summary>
internal sealed class SimulationCache(IEngine engine, int capacity)
{
    private readonly Dictionary<string, Entry> entries = [];
    private long clock;

    /// <summary>Threads that want the same scenario wait for the first, and take over if it is cancelled.</summary>
    public ISimulation Get(string scenario, CancellationToken cancellation)
    {
        Entry entry = Find(scenario);
        lock (entry)
        {
            cancellation.ThrowIfCancellationRequested();
            return entry.Simulation ??= engine.Prepare(scenario, cancellation);
        }
    }

    private Entry Find(string scenario)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(scenario, out Entry? entry))
            {
                if (entries.Count >= capacity)
                {
                    entries.Remove(entries.MinBy(pair => pair.Value.LastUse).Key);
                }

                entries[scenario] = entry = new Entry();
            }

            entry.LastUse = ++clock;
            return entry;
        }
    }

    private sealed class Entry
    {
        public ISimulation? Simulation { get; set; }

        public long LastUse { get; set; }
    }
}
