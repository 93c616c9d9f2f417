using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DoseGrain.Benchmarks;

// Usage: dotnet run -c Release --project benchmarks/Engine [-- release peer kinds hard search startup parts]
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["release"] = Release.CompareAsync,
    ["peer"] = Peer.TrialsAsync,
    ["kinds"] = Kinds.RunAsync,
    ["hard"] = HardCases.RunAsync,
    ["search"] = Search.RunAsync,
    ["startup"] = Peer.StartupAsync,
    ["parts"] = () =>
    {
        Job job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance);
        string artifacts = Path.Combine(AppContext.BaseDirectory, "artifacts");
        _ = BenchmarkRunner.Run<Parts>(DefaultConfig.Instance.AddJob(job).WithArtifactsPath(artifacts));
        return Task.CompletedTask;
    },
};

if (!args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    await benchmarks[name]();
}

return 0;
