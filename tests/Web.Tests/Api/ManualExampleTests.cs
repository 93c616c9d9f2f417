using System.Diagnostics;

namespace DoseGrain.Web.Tests;

/// <summary>The manual's examples, run as they are printed but for the port.</summary>
[Collection(nameof(SharedServer))]
public sealed class ManualExampleTests(Server server)
{
    [ToolFact("python3")]
    public async Task The_Python_example_prints_each_scenarios_efficiency()
    {
        string[] lines = await RunAsync("python3", "python");

        Assert.Equal(3, lines.Length);
        Assert.StartsWith("{'simulation.truth.ed50': 60} 0.", lines[2]);
    }

    [HttrFact]
    public async Task The_R_example_prints_each_scenarios_efficiency()
    {
        string[] lines = await RunAsync("Rscript", "r");

        Assert.Equal(4, lines.Length);
        Assert.Matches(@"^3 +60 +0\.\d+", lines[3]);
    }

    private async Task<string[]> RunAsync(string program, string language)
    {
        string manual = await File.ReadAllTextAsync(Repository.PathOf("docs/reference/api.md"));
        string example = manual.Split($"```{language}\n")[1].Split("```")[0];
        using var folder = new TempFolder();
        folder.Write("study.yaml", Samples.Swept($"From {language}"));
        string script = folder.Write("example", example.Replace("127.0.0.1:5080", server.Url.Authority));

        ProcessResult result = await ChildProcess.RunAsync(
            new ProcessStartInfo(Tools.Require(program), [script]) { WorkingDirectory = folder.Root });

        return result.Succeeded().Output.TrimEnd().Split('\n');
    }
}
