using System.Diagnostics;
using DoseGrain.Grains.Interfaces;
using Microsoft.Extensions.Logging;

namespace DoseGrain.Grains;

internal delegate Task<T> WorkerCall<T>(IWorkerGrain worker, CancellationToken cancellation);

/// <summary>
/// Gets exactly one answer to each call. A lost call is made again, and a late one is also given to an idle silo.
/// Workers are pure, so it does not matter whose answer comes first.
/// </summary>
internal sealed class Dispatcher(SlotPool slots, Instruments instruments, ILogger<Dispatcher> logger)
{
    private const ConfigureAwaitOptions Quietly =
        ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(3);

    /// <summary>Waits until a worker has room, and makes the call.</summary>
    /// <returns>The answer to come.</returns>
    public async Task<Task<T>> SendAsync<T>(ScenarioOrder order, WorkerCall<T> call, CancellationToken cancellation)
        where T : class => AnswerAsync(await slots.AcquireAsync(order, cancellation), order, call, cancellation);

    private async Task<T> AnswerAsync<T>(
        Lane lane, ScenarioOrder order, WorkerCall<T> call, CancellationToken cancellation)
        where T : class
    {
        T? answer;
        while ((answer = await RaceAsync(lane, new Errand<T>(order.Campaign, call), cancellation)) is null)
        {
            lane = await slots.AcquireAsync(order, cancellation);
            instruments.RecordRetry();
        }

        return answer;
    }

    /// <returns>The first answer, or null if every try was lost.</returns>
    private async Task<T?> RaceAsync<T>(Lane first, Errand<T> errand, CancellationToken cancellation)
        where T : class
    {
        using var race = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<(Lane Lane, Task<T?> Answer)> tries = [(first, TryAsync(first, errand, race.Token))];
        var sinceLastTry = Stopwatch.StartNew();
        try
        {
            while (tries.Count > 0)
            {
                Task any = Task.WhenAny(tries.Select(attempt => attempt.Answer));
                await any.WaitAsync(Patience / 2, CancellationToken.None).ConfigureAwait(Quietly);
                int ended = tries.FindIndex(attempt => attempt.Answer.IsCompleted);
                if (ended < 0)
                {
                    TryElsewhereIfLate(tries, sinceLastTry, errand, race.Token);
                }
                else if (await tries[ended].Answer is { } answer)
                {
                    RestOvertaken(tries.Take(ended).Select(attempt => attempt.Lane));
                    return answer;
                }
                else
                {
                    tries.RemoveAt(ended);
                }
            }

            return null;
        }
        finally
        {
            await race.CancelAsync();
        }
    }

    private void TryElsewhereIfLate<T>(
        List<(Lane Lane, Task<T?> Answer)> tries, Stopwatch sinceLastTry, Errand<T> errand, CancellationToken race)
        where T : class
    {
        // Each further try waits twice as long, or one long design would spread over every idle silo.
        TimeSpan waited = sinceLastTry.Elapsed / Math.Pow(2, tries.Count - 1);
        if (waited >= Patience
            && slots.TryAcquireSpare(errand.Campaign, waited, tries.Select(attempt => attempt.Lane)) is { } spare)
        {
            instruments.RecordRetry();
            tries.Add((spare, TryAsync(spare, errand, race)));
            sinceLastTry.Restart();
        }
    }

    private void RestOvertaken(IEnumerable<Lane> lanes)
    {
        foreach (Lane lane in lanes)
        {
            _ = slots.RestAsync(lane, Rest);
        }
    }

    /// <returns>Null if the call was lost.</returns>
    private async Task<T?> TryAsync<T>(Lane lane, Errand<T> errand, CancellationToken cancellation)
        where T : class
    {
        long start = Stopwatch.GetTimestamp();
        TimeSpan? turnaround = null;
        try
        {
            T answer = await errand.Call(lane.Worker, cancellation).WaitAsync(cancellation);
            turnaround = Stopwatch.GetElapsedTime(start);
            return answer;
        }
        catch (Exception cause) when (cause is not ScenarioException && !cancellation.IsCancellationRequested)
        {
            if (!lane.Resting)
            {
                logger.WorkLost(lane.Silo, Causes.Explain(cause));
                _ = slots.RestAsync(lane, Rest);
            }

            return null;
        }
        finally
        {
            slots.Release(errand.Campaign, lane, turnaround);
        }
    }

    private sealed record Errand<T>(string Campaign, WorkerCall<T> Call);
}
