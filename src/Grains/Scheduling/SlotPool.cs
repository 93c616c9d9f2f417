using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Grains;

/// <summary>
/// The right to call a worker, rationed among this silo's scenarios. A slot comes free when its call is answered, so
/// a faster silo gets more calls.
/// </summary>
internal sealed class SlotPool
{
    private readonly Lock gate = new();
    private readonly List<Lane> lanes = [];
    private readonly FairQueue<TaskCompletionSource<Lane>> waiting = new();
    private volatile int slots;

    public int Silos => lanes.Count;

    /// <summary>The calls that the whole cluster can take at once.</summary>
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

    /// <summary>Waits for a slot, which the caller must release. Earlier scenarios of a campaign go first.</summary>
    public async Task<Lane> AcquireAsync(ScenarioOrder order, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var grant = new TaskCompletionSource<Lane>(TaskCreationOptions.RunContinuationsAsynchronously);
        Change(() => waiting.Add(order.Campaign, order.Index, grant));
        using (cancellation.Register(() => grant.TrySetCanceled(cancellation)))
        {
            return await grant.Task;
        }
    }

    /// <summary>A slot for a second try at a late call: on a silo with an idle thread and quicker answers.</summary>
    public Lane? TryAcquireSpare(TimeSpan waited, IEnumerable<Lane> tried)
    {
        lock (gate)
        {
            Lane? spare = lanes
                .Except(tried)
                .Where(lane => !lane.Resting && lane.InFlight < lane.Workers && 3 * lane.Turnaround < waited)
                .MinBy(lane => lane.Turnaround);
            spare?.InFlight += 1;
            return spare;
        }
    }

    /// <param name="turnaround">Null if the call was not answered.</param>
    public void Release(Lane lane, TimeSpan? turnaround) => Change(() =>
    {
        lane.InFlight--;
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
            while (waiting.Count > 0 && LeastLoaded() is { } lane)
            {
                if (waiting.Take().TrySetResult(lane))
                {
                    lane.InFlight++;
                }
            }
        }
    }

    private Lane? LeastLoaded() => lanes
        .Where(lane => !lane.Resting && lane.InFlight < lane.Slots)
        .MinBy(lane => (double)lane.InFlight / lane.Workers);
}
