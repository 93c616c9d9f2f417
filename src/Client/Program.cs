using System.CommandLine;

namespace DoseGrain.Client;

internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        var root = new RootCommand("Optimal and adaptive dose-finding designs.");
        try
        {
            return await root.Parse(args).InvokeAsync(new() { EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure)
        {
            return Failures.Report(failure);
        }
    }
}
