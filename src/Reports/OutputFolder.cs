using DoseGrain.Reports.Check;
using DoseGrain.Reports.Drafting;
using DoseGrain.Reports.Files;
using DoseGrain.Reports.Html;
using DoseGrain.Studies;

namespace DoseGrain.Reports;

/// <summary>
/// The files of <c>--out</c>: results.json, the CSV tables and report.html. They take the place of the folder's
/// earlier result as a whole. No file is ever lost that was not written here, or was changed since. Nor is
/// the record of an interim, which the final analysis needs.
/// </summary>
public static class OutputFolder
{
    internal const string Results = "results.json";
    internal const string Report = "report.html";
    internal const string BestStudy = "best-study.yaml";
    internal const string OneStageStudy = "one-stage-study.yaml";
    internal const string Blinded = "blinded.html";

    /// <summary>Makes the folder and tries it, so that no work is done for a place that cannot take it.</summary>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static void Prepare(string folder) => WholeFile.Explained(folder, () =>
    {
        Directory.CreateDirectory(folder);
        File.Create(Path.Combine(folder, $".{Path.GetRandomFileName()}"), 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <inheritdoc cref="Write(string, Document, Action{string})"/>
    public static IReadOnlyList<string> Write(string folder, Document document) => Write(folder, document, _ => { });

    /// <summary>Writes a result. Any other file that is in its way gets a new name, such as design.kept.csv.</summary>
    /// <param name="warn">Is told of the files that got a new name.</param>
    /// <returns>The names of the files.</returns>
    /// <exception cref="IOException">One cannot be written. The folder then holds what it held before.</exception>
    /// <exception cref="InputException">One would take the place of the study or the data.</exception>
    public static IReadOnlyList<string> Write(string folder, Document document, Action<string> warn)
    {
        Prepare(folder);
        OrderedDictionary<string, Action<Stream>> files = FilesOf(document);
        DataFile? data = document.DataFile;
        var inputs = new InputFiles(folder, [document.Study.Source, data?.Source, data?.Options.CovarianceFile]);
        if (files.Keys.Select(inputs.At).OfType<string>().FirstOrDefault() is { } input)
        {
            throw new InputException($"{input}: The results would replace this file. Give --out another folder.");
        }

        using var replacement = new Replacement(folder);
        foreach ((string name, Action<Stream> write) in files)
        {
            replacement.Add(name, write);
        }

        foreach (string warning in replacement.Commit(inputs))
        {
            warn(warning);
        }

        return [.. files.Keys];
    }

    /// <summary>Writes one table to a file, which is then the old one or the whole new one.</summary>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static void WriteFile(string path, CsvTable table) => WholeFile.Replace(path, table.Write);

    internal static bool IsRecord(string name) => name.EndsWith(InterimFile.Ending, StringComparison.Ordinal);

    internal static OrderedDictionary<string, Action<Stream>> FilesOf(
        Document document, CancellationToken cancellation = default)
    {
        if (document is ProtocolDraft draft)
        {
            return DraftFiles.Of(draft);
        }

        var files = new OrderedDictionary<string, Action<Stream>>
        {
            [Results] = stream => JsonReport.Write(stream, document),
        };
        foreach (CsvTable table in CsvReport.Tables(document))
        {
            files[table.FileName] = WholeFile.AsText(table.Write);
        }

        if (document is not ReplayDocument)
        {
            files[Report] = WholeFile.AsText(writer => HtmlReport.Write(writer, document, cancellation));
        }

        if (document is SearchDocument { BestStudy: { } best })
        {
            files[BestStudy] = WholeFile.AsText(writer => writer.Write(best));
        }

        if (document is SearchDocument { OneStageStudy: { } single })
        {
            files[OneStageStudy] = WholeFile.AsText(writer => writer.Write(single));
        }

        if (document is FitDocument fit)
        {
            files[CheckScript.FileName] = WholeFile.AsText(writer => CheckScript.Write(writer, fit));
        }

        if (document is InterimDocument interim)
        {
            files[Blinded] = WholeFile.AsText(writer => HtmlReport.WriteBlinded(writer, interim));
            var record = InterimFile.Of(interim.Study, interim.Data, interim.Interim);
            files[record.Source] = WholeFile.AsText(record.Write);
        }

        return files;
    }
}
