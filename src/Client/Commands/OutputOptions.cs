using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Adds --json and --out to a command.</summary>
internal sealed class OutputOptions
{
    private readonly Option<bool> json = Arguments.Json();

    private readonly Option<string> folder = new("--out") { HelpName = "DIR" };

    /// <param name="isMain">Whether the files are what the command is for, and not an addition to its output.</param>
    public OutputOptions(
        Command command, string files = "results.json, CSV tables and report.html", bool isMain = false)
    {
        folder.Description = $"{(isMain ? "Write" : "Also write")} {files} to this folder.";
        command.Add(json);
        command.Add(folder);
    }

    /// <summary>Call before the work: it refuses a folder that cannot be written.</summary>
    public Output Read(ParseResult parsed)
    {
        string? path = parsed.GetValue(folder);
        if (path is not null)
        {
            OutputFolder.Prepare(path.Length > 0 ? path : throw new InputException("--out: Name a folder."));
        }

        return new Output(parsed.GetValue(json), path);
    }
}
