using System.Diagnostics;
using System.Globalization;
using System.Text;
using DoseGrain.Reports.Check;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>Fits that are checked by their own check.R, all in one R session, since R is slow to start.</summary>
internal sealed class CheckRuns : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<(string Name, string Script, string Data)> runs = [];

    public void Dispose() => folder.Dispose();

    /// <summary>Runs R in the C locale, which knows no character beyond ASCII.</summary>
    public static Task<ProcessResult> RscriptAsync(params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Tools.Require("Rscript"), arguments)
        {
            WorkingDirectory = AppContext.BaseDirectory,
            Environment = { ["LC_ALL"] = "C" },
        };
        return ChildProcess.RunAsync(start);
    }

    /// <summary>Writes a file that belongs to one of the fits.</summary>
    public string Write(string fit, string name, byte[] bytes)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder.PathOf(fit)).FullName, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public string Write(string fit, string name, string text) => Write(fit, name, Encoding.UTF8.GetBytes(text));

    /// <summary>Runs <c>fit --out</c>, and adds the check of the same data.</summary>
    /// <returns>The script's path.</returns>
    public async Task<string> FitAsync(string name, string study, string data, params IEnumerable<string> options)
    {
        string results = folder.PathOf($"{name}/out");
        (await HostedCli.RunAsync(["fit", Write(name, "study.yaml", study), data, "--out", results, .. options]))
            .Succeeded();
        return Add(name, Path.Combine(results, "check.R"), data);
    }

    public string Add(string name, string script, string data)
    {
        runs.Add((name, script, data));
        return script;
    }

    /// <returns>The exit status and the printed text of each check, by its name.</returns>
    public async Task<Dictionary<string, (int Status, string Text)>> RunAsync()
    {
        string OutputOf(int run) => folder.PathOf(FormattableString.Invariant($"output-{run}.txt"));
        IEnumerable<string> calls = runs.Select(
            (run, i) => $"run({(RValue)run.Script}, {(RValue)run.Data}, {(RValue)OutputOf(i)})");
        string driver = folder.Write("driver.R", $$"""
            run <- function(script, data, output) {
              session <- new.env()
              source(script, local = session)
              text <- capture.output(status <- session$check(data))
              writeLines(c(status, text), output)
            }
            {{string.Join('\n', calls)}}
            """);
        (await RscriptAsync(driver)).Succeeded();
        return runs.Select((run, i) => (run.Name, Text: File.ReadAllText(OutputOf(i)))).ToDictionary(
            run => run.Name, run => (int.Parse(run.Text[..1], CultureInfo.InvariantCulture), run.Text[1..].Trim()));
    }

    public async Task<Dictionary<string, (int Status, string Text)>> AssertAllAgreeAsync()
    {
        Dictionary<string, (int Status, string Text)> results = await RunAsync();
        Assert.All(results, result => Assert.True(result.Value.Status == 0, $"{result.Key}: {result.Value.Text}"));
        return results;
    }
}
