namespace DoseGrain.Benchmarks.Cluster;

/// <summary>What a campaign of ten times the size costs, as whole processes with two workers.</summary>
internal static class Growth
{
    public static async Task InTrialsAsync()
    {
        Run usual = await Bench.RunAsync(Bench.Study(2_000_000));
        Run large = await Bench.RunAsync(Bench.Study(20_000_000));
        Bench.Row(
            "20 million trials, against 2 million",
            $"{large.Megabytes:F0} MB against {usual.Megabytes:F0} MB",
            "the same, under 300 MB");
    }

    public static async Task InScenariosAsync()
    {
        Run usual = await Bench.RunAsync(Sweep(1_000));
        Run large = await Bench.RunAsync(Sweep(10_000));
        Bench.Row(
            "10,000 scenarios of 200 trials, against 1,000",
            $"{large.Seconds / usual.Seconds:F1} times the time ({large.Seconds:F1} s), in {large.Megabytes:F0} MB",
            "at most 11 times, under 1 GB");
    }

    private static string Sweep(int scenarios) =>
        Bench.Study(200, $"vary: {{simulation.truth.ed50: {{from: 10, to: 60, count: {scenarios}}}}}");
}
