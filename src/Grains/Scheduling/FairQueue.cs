namespace DoseGrain.Grains;

/// <summary>
/// A queue in which campaigns take turns, so that a small one never waits for a large one. Within a campaign the
/// lowest rank goes first, and equal ranks in the order of their arrival. Not thread-safe.
/// </summary>
internal sealed class FairQueue<T>
{
    private readonly Dictionary<string, PriorityQueue<T, (int Rank, long Arrival)>> waiting = [];
    private readonly Queue<string> turns = new();
    private long arrivals;

    public int Count { get; private set; }

    public void Add(string campaign, int rank, T item)
    {
        if (!waiting.TryGetValue(campaign, out var items))
        {
            waiting[campaign] = items = new();
            turns.Enqueue(campaign);
        }

        items.Enqueue(item, (rank, arrivals++));
        Count++;
    }

    public T Take()
    {
        string campaign = turns.Dequeue();
        var items = waiting[campaign];
        T item = items.Dequeue();
        Count--;
        if (items.Count > 0)
        {
            turns.Enqueue(campaign);
        }
        else
        {
            waiting.Remove(campaign);
        }

        return item;
    }
}
