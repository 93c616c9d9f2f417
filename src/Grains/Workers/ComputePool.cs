namespace DoseGrain.Grains;

/// <summary>
/// The silo's computing threads. They are apart from the thread pool, where long work would starve the membership
/// probes and get the silo evicted.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    /// <summary>The rank of work that a campaign's other work waits for.</summary>
    public const int Urgent = -1;

    private readonly FairQueue<Action> queue = new();
    private int busy;
    private bool disposed;

    public ComputePool(GrainOptions options)
    {
        for (int worker = 0; worker < options.Workers; worker++)
        {
            new Thread(Work) { IsBackground = true, Name = "DoseGrain work" }.UnsafeStart();
        }
    }

    public int Busy => Volatile.Read(ref busy);

    public int Queued => queue.Count;

    /// <param name="rank">Within a campaign, lower ranks go first.</param>
    public Task<T> RunAsync<T>(string campaign, int rank, Func<T> work, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (queue)
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            queue.Add(campaign, rank, () => Run(work, result, cancellation));
            Monitor.Pulse(queue);
        }

        return result.Task.WaitAsync(cancellation);
    }

    public void Dispose()
    {
        lock (queue)
        {
            disposed = true;
            Monitor.PulseAll(queue);
        }
    }

    private static void Run<T>(Func<T> work, TaskCompletionSource<T> result, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            result.SetResult(work());
        }
        catch (Exception failure)
        {
            result.SetException(failure);
        }
    }

    private void Work()
    {
        while (Take() is { } job)
        {
            Interlocked.Increment(ref busy);
            job();
            Interlocked.Decrement(ref busy);
        }
    }

    private Action? Take()
    {
        lock (queue)
        {
            while (queue.Count == 0 && !disposed)
            {
                Monitor.Wait(queue);
            }

            return queue.Count > 0 ? queue.Take() : null;
        }
    }
}
