using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Grains;

/// <summary>
/// The right to call a worker, rationed among a campaign's scenarios. A slot comes free when its call is answered, so
/// a faster silo gets more calls. Each campaign has slots of its own, and the workers share their time among them.
/// </summary>
internal sealed class SlotPool
{
    private readonly Lock gate = new();
    private readonly List<Lane> lanes = [];
    private readonly Dictionary<string, PriorityQueue<TaskCompletionSource<Lane>, (int, long)>> waiting = [];
    private long arrivals;
    private volatile int slots;

    public int Silos => lanes.Count;

    /// <summary>The calls of one campaign that the whole cluster takes at once.</summary>
    public int Slots => slots;

    public void Add(Lane lane) => Change(() =>
    {
        lanes.Add(lane);
        slots += lane.Slots;
    });

    public void Remove(Lane lane) => Change(() =>
    {
        lanes.Remove(lane);
        slots -= lane.Slots;
    });

    /// <summary>Waits for a slot, which the caller must release. Earlier scenarios go first.</summary>
    public async Task<Lane> AcquireAsync(ScenarioOrder order, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var grant = new TaskCompletionSource<Lane>(TaskCreationOptions.RunContinuationsAsynchronously);
        Change(() =>
        {
            var queue = waiting.GetValueOrDefault(order.Campaign) ?? (waiting[order.Campaign] = new());
            queue.Enqueue(grant, (order.Index, arrivals++));
        });
        using (cancellation.Register(() => grant.TrySetCanceled(cancellation)))
        {
            return await grant.Task;
        }
    }

    /// <summary>A slot for a second try at a late call: on a silo with an idle thread and quicker answers.</summary>
    public Lane? TryAcquireSpare(string campaign, TimeSpan waited, IEnumerable<Lane> tried)
    {
        lock (gate)
        {
            Lane? spare = lanes
                .Except(tried)
                .Where(lane => !lane.Resting && lane.CallsOf(campaign) < lane.Workers && 3 * lane.Turnaround < waited)
                .MinBy(lane => lane.Turnaround);
            spare?.Count(campaign, +1);
            return spare;
        }
    }

    /// <param name="turnaround">Null if the call was not answered.</param>
    public void Release(string campaign, Lane lane, TimeSpan? turnaround) => Change(() =>
    {
        lane.Count(campaign, -1);
        lane.Turnaround += ((turnaround ?? lane.Turnaround) - lane.Turnaround) / 4;
    });

    /// <summary>Gives a silo no new work for a while.</summary>
    public async Task RestAsync(Lane lane, TimeSpan time)
    {
        Change(() => lane.Resting = true);
        await Task.Delay(time).ConfigureAwait(false);
        Change(() => lane.Resting = false);
    }

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            foreach ((string campaign, var queue) in waiting)
            {
                while (queue.Count > 0 && LeastLoaded(campaign) is { } lane)
                {
                    if (queue.Dequeue().TrySetResult(lane))
                    {
                        lane.Count(campaign, +1);
                    }
                }

                if (queue.Count == 0)
                {
                    waiting.Remove(campaign);
                }
            }
        }
    }

    private Lane? LeastLoaded(string campaign) => lanes
        .Where(lane => !lane.Resting && lane.CallsOf(campaign) < lane.Slots)
        .MinBy(lane => (double)lane.CallsOf(campaign) / lane.Workers);
}
