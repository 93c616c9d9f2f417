using System.Diagnostics;

namespace DoseGrain.Grains;

/// <summary>Paces a grain's checkpoints. One is written at a time, and the merging goes on meanwhile.</summary>
internal sealed class Checkpoints : IAsyncDisposable
{
    private readonly Stopwatch sinceLast = Stopwatch.StartNew();

    /// <summary>The checkpoint that was started last.</summary>
    public Task Last { get; private set; } = Task.CompletedTask;

    /// <summary>Throws what the last checkpoint threw, and does not wait for the new one.</summary>
    /// <param name="write">Must take its snapshot before it first waits.</param>
    public async Task StartIfDueAsync(Func<Task> write)
    {
        if (Last.IsCompleted && sinceLast.Elapsed >= GrainOptions.CheckpointPeriod)
        {
            await Last;
            sinceLast.Restart();
            Last = write();
        }
    }

    /// <summary>No write may outlast its call, or it would come between the next call's read and write.</summary>
    public async ValueTask DisposeAsync() => await Task.WhenAny(Last);
}
