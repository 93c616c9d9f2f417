using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>
/// Follows a page as its reader would, in one folder: it saves the named blocks as files, and runs the <c>sh</c>
/// blocks. A <c>text</c> block must be part of what the last <c>sh</c> block printed.
/// </summary>
internal sealed class GuideRun(string pageName) : IDisposable
{
    /// <summary>The trials of <c>run</c>, whose figures the pages quote.</summary>
    private const int QuotedTrials = 500;

    /// <summary>The trials of the other commands, which simulate dozens of scenarios.</summary>
    private const int OtherTrials = 20;

    private const int NullTrials = 100;

    private readonly ManualPage page = new(pageName);
    private readonly TempFolder folder = new();

    public static string[] Arguments(string line) =>
        [.. CommandLineParser.SplitCommandLine(line.Split(" > ")[0]).Skip(1)];

    public async Task FollowAsync()
    {
        string printed = "";
        foreach ((string language, string text, string fileName) in page.Blocks)
        {
            if (fileName.Length > 0)
            {
                folder.Write(fileName, text);
            }
            else if (language == "sh")
            {
                printed = "";
                foreach (string line in text.TrimEnd().Split('\n'))
                {
                    printed += line.StartsWith("Rscript ", StringComparison.Ordinal)
                        ? await RunInRAsync(Arguments(line))
                        : await RunAsync(Arguments(line));
                }
            }
            else if (language == "text")
            {
                Assert.Contains(ManualPage.Unwrap(text), ManualPage.Unwrap(printed), StringComparison.Ordinal);
            }
        }
    }

    /// <summary>The JSON that one of the page's commands wrote to its <c>--out</c> folder.</summary>
    public JsonNode Results(string output) =>
        JsonNode.Parse(File.ReadAllText(folder.PathOf($"{output}/results.json")))!;

    /// <summary>
    /// The page has this passage, with a number at each #. Each number must agree with its simulated figure to within
    /// its rounding and four Monte Carlo errors.
    /// </summary>
    public void AssertQuotes(string passage, params (double Value, double Mcse)[] figures)
    {
        string pattern = Regex.Escape(passage).Replace(@"\#", @"(?<number>\d+(\.\d+)?%?)", StringComparison.Ordinal);
        CaptureCollection numbers = Regex.Match(ManualPage.Unwrap(page.Text), pattern).Groups["number"].Captures;
        Assert.True(numbers.Count == figures.Length, $"{page.Name} lacks the passage '{passage}'.");
        foreach ((string number, (double value, double mcse)) in numbers.Select(each => each.Value).Zip(figures))
        {
            double unit = number.EndsWith('%') ? 0.01 : 1;
            decimal quoted = decimal.Parse(number.TrimEnd('%'), CultureInfo.InvariantCulture);
            double rounding = 0.5 * Math.Pow(10, -quoted.Scale) * unit;
            Assert.True(
                Math.Abs(((double)quoted * unit) - value) <= rounding + (4 * mcse),
                $"{page.Name} has {number} in '{passage}', but the simulation gives {value} ({mcse}).");
        }
    }

    public void Dispose() => folder.Dispose();

    private async Task<string> RunAsync(string[] arguments)
    {
        bool isCampaign =
            Program.Root().Parse(arguments).CommandResult.Command.Options.Any(option => option.Name == "--store");
        if (isCampaign)
        {
            await ReduceTrialsAsync(arguments[1], arguments[0] == "run" ? QuotedTrials : OtherTrials);
        }

        string[] store = isCampaign ? ["--store", folder.PathOf("store")] : [];
        return (await HostedCli.RunInAsync(folder.Root, [.. arguments, .. store])).Succeeded().Output;
    }

    /// <summary>Without R or its packages, the rest of the page is still followed.</summary>
    private async Task<string> RunInRAsync(string[] arguments)
    {
        if (new RFactAttribute("DoseFinding", "nlme").Skip is not null)
        {
            return "";
        }

        var start = new ProcessStartInfo(Tools.Require("Rscript"), arguments) { WorkingDirectory = folder.Root };
        return (await ChildProcess.RunAsync(start)).Succeeded().Output;
    }

    /// <summary>Rewrites a study with fewer trials. Later commands, such as <c>fit</c>, get its null trials.</summary>
    private async Task ReduceTrialsAsync(string fileName, int trials)
    {
        JsonNode study = (await HostedCli.RunAsync("parse", folder.PathOf(fileName))).Json();
        (study["simulation"] ??= new JsonObject())["trials"] = trials;
        if (study["test"] is JsonObject test)
        {
            test["trials"] = NullTrials;
        }

        folder.Write(fileName, study.ToJsonString());
    }
}
