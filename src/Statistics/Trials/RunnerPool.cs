using System.Collections.Concurrent;

namespace DoseGrain.Statistics;

/// <summary>
/// Lends runners to threads. A runner writes its small objects millions of times a second, so none may share a cache
/// line with what another core uses. Objects stay in the order in which they were made: hence each runner is built
/// and warmed up alone, between two fences.
/// </summary>
internal sealed class RunnerPool(Experiment experiment)
{
    private const int FenceBytes = 512;

    /// <summary>Slow trials write too seldom for their neighbours to matter, so one of them is enough.</summary>
    private readonly int warmUp = Math.Clamp(Blocks.Of(experiment.Scenario).Size / 32, 1, TrialRunner.BatchSize);
    private readonly ConcurrentStack<TrialRunner> idle = new();
    private readonly Lock building = new();
    private readonly List<byte[]> fences = [];
    private TrialRunner? first;

    public TrialRunner Rent()
    {
        if (idle.TryPop(out TrialRunner? runner))
        {
            return runner;
        }

        lock (building)
        {
            byte[] before = new byte[FenceBytes];
            runner = new TrialRunner(experiment);
            for (int s = 0; s < experiment.Strategies.Length; s++)
            {
                runner.WarmUp(warmUp, s);
            }

            fences.AddRange(before, new byte[FenceBytes]);
            first = fences.Count == 2 ? runner : first;
            return runner;
        }
    }

    /// <summary>
    /// The first runner is let go, since the static tables that all read were made among its objects.
    /// </summary>
    public void Return(TrialRunner runner)
    {
        if (Interlocked.CompareExchange(ref first, null, runner) != runner)
        {
            idle.Push(runner);
        }
    }
}
