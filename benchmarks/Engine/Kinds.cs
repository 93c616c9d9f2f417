using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks;

/// <summary>The rate of each kind of trial, and its cost in plain Emax trials of the same run.</summary>
internal static class Kinds
{
    public static async Task RunAsync()
    {
        double plain = OneCore.Rate(await OneCore.CampaignAsync("benchmarks/specs/bench-emax.yaml"));
        foreach (string study in Directory.GetFiles(Repository.PathOf("benchmarks/specs/kinds")).Order())
        {
            double rate = OneCore.Rate(await OneCore.CampaignAsync(study));
            Console.WriteLine(
                $"{Path.GetFileNameWithoutExtension(study),-12} {rate,9:N0} a second, {plain / rate,5:F1} times Emax");
        }
    }
}
