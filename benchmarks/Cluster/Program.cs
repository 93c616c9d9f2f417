using System.Runtime.InteropServices;
using DoseGrain.Benchmarks.Cluster;

// Usage: dotnet run -c Release --project benchmarks/Cluster [-- scaling memory scenarios limit cancel]
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["scaling"] = Scaling.RunAsync,
    ["memory"] = Growth.InTrialsAsync,
    ["scenarios"] = Growth.InScenariosAsync,
    ["limit"] = Limit.RunAsync,
    ["cancel"] = Cancellation.RunAsync,
};

switch (args)
{
    case [BareLoop.Verb, string study]:
        BareLoop.Run(study);
        return 0;
    case [SleepingSilo.Verb, .. var settings]:
        await SleepingSilo.RunAsync(settings);
        return 0;
    case var names when names.All(benchmarks.ContainsKey):
        Console.WriteLine($"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}");
        foreach (string name in names.Length > 0 ? names : [.. benchmarks.Keys])
        {
            await benchmarks[name]();
        }

        return 0;
    default:
        Console.Error.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}.");
        return 2;
}
