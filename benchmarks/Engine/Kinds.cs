using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks;

/// <summary>The rate of each kind of trial, and its cost in plain Emax trials of the same run.</summary>
internal static class Kinds
{
    public static async Task RunAsync()
    {
        double plain = await RateAsync("benchmarks/specs/bench-emax.yaml");
        foreach (string study in Directory.GetFiles(Repository.PathOf("benchmarks/specs/kinds")).Order())
        {
            double rate = await RateAsync(study);
            Console.WriteLine(
                $"{Path.GetFileNameWithoutExtension(study),-16} {rate,9:N0} a second, {plain / rate,5:F1} times Emax");
        }

        (double Pooled, double Adjusted)[] rates = await Rounds.AlternateAsync(
            () => RateAsync("benchmarks/specs/bench-emax.yaml"),
            () => RateAsync("benchmarks/specs/kinds/adjusted.yaml"));
        Console.WriteLine(
            $"adjusted, by turns: {Rounds.Median(rates.Select(rate => rate.Pooled / rate.Adjusted), "F2")} times Emax");
    }

    private static async Task<double> RateAsync(string study) => OneCore.Rate(await OneCore.CampaignAsync(study));
}
