using DoseGrain.Reports;
using DoseGrain.Reports.Files;

namespace DoseGrain.Client;

/// <summary>The files of <c>verify --out</c>. Like any result, they replace the folder's earlier one.</summary>
internal static class RecordFiles
{
    /// <returns>The names of the files.</returns>
    /// <exception cref="IOException">One cannot be written. The folder then holds what it held before.</exception>
    public static IReadOnlyList<string> Write(string folder, VerificationRecord record)
    {
        using var replacement = new Replacement(folder);
        replacement.Add(OutputFolder.Results, WholeFile.AsText(writer => writer.Write($"{record.ToJson()}\n")));
        replacement.Add(OutputFolder.Report, WholeFile.AsText(writer => writer.Write(RecordPage.Render(record))));
        foreach (string warning in replacement.Commit(new InputFiles(folder, [])))
        {
            Messages.Warning(warning);
        }

        return [OutputFolder.Results, OutputFolder.Report];
    }
}
