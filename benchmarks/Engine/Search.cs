using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Benchmarks;

/// <summary>Runs <see cref="RandomStudy"/>s without grains, to find slow trials and memory that grows.</summary>
internal static class Search
{
    private const int Studies = 100;
    private const int Shown = 5;

    private const int Batch = 64;

    /// <summary>
    /// Each stretch has as many trials as all before it. A study runs for the least seconds, and then on to the most
    /// while a stretch adds more than so many bytes to the heap, since buffers take a while to reach their size.
    /// </summary>
    private const double LeastSeconds = 0.3;
    private const double MostSeconds = 10;
    private const long Growth = 1 << 18;

    public static Task RunAsync()
    {
        Finding[] found = [.. Enumerable.Range(1, Studies).Select(Measure).OfType<Finding>()];
        Finding[] slowest = [.. found.OrderByDescending(one => one.Microseconds)];
        Console.WriteLine(
            $"{found.Length} of {Studies} studies ran. The median trial took "
            + $"{slowest[found.Length / 2].Microseconds:N0} µs.");
        Show("The slowest", slowest.Take(Shown));
        Show("Those that allocate most", found.OrderByDescending(one => one.Bytes).Take(Shown));
        Show("Those whose heap still grows", found.Where(one => one.Grows));
        return Task.CompletedTask;
    }

    private static void Show(string title, IEnumerable<Finding> findings)
    {
        Console.WriteLine($"\n{title}:{(findings.Any() ? "" : " none")}");
        foreach (Finding one in findings)
        {
            Console.WriteLine(
                $"\n# Seed {one.Seed}: {one.Microseconds:N0} µs and {one.Bytes:N0} bytes a trial. The heap, in MB by "
                + $"trials: {string.Join(", ", one.Stretches.Select(own => $"{own.Heap / 1e6:F1} at {own.End}"))}");
            Console.WriteLine(new RandomStudy(one.Seed).Write());
        }
    }

    /// <returns>Null for a study that is refused.</returns>
    private static Finding? Measure(int seed)
    {
        Simulator simulator;
        try
        {
            simulator = Study.Parse(new RandomStudy(seed).Write(), $"seed {seed}").SimulatorAt(0);
        }
        catch (StudyException)
        {
            return null;
        }

        // A simulator discards its first runner, and so the buffers of its first trials.
        _ = simulator.Run(0, 1);
        var finding = new Finding(seed, [Run(simulator, 0, Batch), Run(simulator, Batch, Batch)]);
        while (finding.Stretches.Sum(one => one.Seconds) < (finding.Grows ? MostSeconds : LeastSeconds))
        {
            finding.Stretches.Add(Run(simulator, finding.Stretches[^1].End, finding.Stretches[^1].End));
        }

        return finding;
    }

    private static Stretch Run(Simulator simulator, int first, int trials)
    {
        (TimeSpan time, long bytes) = (Environment.CpuUsage.TotalTime, GC.GetAllocatedBytesForCurrentThread());
        _ = simulator.Run(first, trials);
        (time, bytes) = (Environment.CpuUsage.TotalTime - time, GC.GetAllocatedBytesForCurrentThread() - bytes);
        long heap = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(simulator);
        return new Stretch(trials, first + trials, time.TotalSeconds, bytes, heap);
    }

    /// <summary>The processor time and the allocations of some trials, and the heap that is left after them.</summary>
    private sealed record Stretch(int Trials, int End, double Seconds, long Bytes, long Heap);

    /// <summary>A trial counts once for all of its study's strategies.</summary>
    private sealed record Finding(int Seed, List<Stretch> Stretches)
    {
        public double Microseconds => 1e6 * Stretches.Min(one => one.Seconds / one.Trials);

        /// <summary>In the last stretch, with a share of that stretch's tally.</summary>
        public long Bytes => Stretches[^1].Bytes / Stretches[^1].Trials;

        public bool Grows => Stretches[^1].Heap - Stretches[^2].Heap > Growth;
    }
}
