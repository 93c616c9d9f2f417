using System.Diagnostics;
using System.Text.Json.Nodes;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks;

/// <summary>Runs programs with all their threads on one core, through Linux's taskset.</summary>
internal static class OneCore
{
    /// <summary>A campaign on a new store, through the real command.</summary>
    public static async Task<JsonNode> CampaignAsync(string study)
    {
        using var folder = new TempFolder();
        return await JsonAsync([Cli.StartInfo().FileName, Cli.Assembly, .. RunArguments(study, folder)]);
    }

    public static string[] RunArguments(string study, TempFolder store) =>
        ["run", Repository.PathOf(study), "--json", "--workers", "1", "--store", store.Root];

    public static async Task<JsonNode> JsonAsync(params string[] command) =>
        (await ChildProcess.RunAsync(new ProcessStartInfo("taskset", ["--cpu-list", "0", .. command]))).Json();

    public static double Rate(JsonNode campaign) => (double)campaign["timing"]!["trialsPerSecond"]!;
}
