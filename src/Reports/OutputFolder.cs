using DoseGrain.Reports.Html;
using DoseGrain.Studies;

namespace DoseGrain.Reports;

/// <summary>The files of <c>--out</c>: results.json, the CSV tables and report.html.</summary>
public static class OutputFolder
{
    /// <summary>Makes the folder and tries it, so that no work is done for a place that cannot take it.</summary>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static void Prepare(string folder) => Explained(folder, () =>
    {
        Directory.CreateDirectory(folder);
        File.Create(Scratch(folder), 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <returns>The names of the files.</returns>
    /// <exception cref="IOException">
    /// One cannot be written. Each file is then the old one or the whole new one.
    /// </exception>
    public static IReadOnlyList<string> Write(string folder, Document document)
    {
        Prepare(folder);
        var files = new OrderedDictionary<string, Action<Stream>>
        {
            ["results.json"] = stream => JsonReport.Write(stream, document),
        };

        // An empty table still replaces an earlier run's, which would pass for part of this one.
        foreach (CsvTable table in CsvReport.AllTables(document))
        {
            if (!table.IsEmpty || File.Exists(Path.Combine(folder, table.FileName)))
            {
                files[table.FileName] = AsText(table.Write);
            }
        }

        if (document is not ReplayDocument)
        {
            files["report.html"] = AsText(writer => HtmlReport.Write(writer, document));
        }

        ProtectInputs(folder, files.Keys, document);
        foreach ((string name, Action<Stream> write) in files)
        {
            Replace(Path.Combine(folder, name), write);
        }

        return [.. files.Keys];
    }

    /// <summary>Writes one table to a file, which is then the old one or the whole new one.</summary>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static void WriteFile(string path, CsvTable table) => Replace(path, AsText(table.Write));

    private static void ProtectInputs(string folder, IEnumerable<string> names, Document document)
    {
        string? input = new[] { document.Study.Source, document.DataFile?.Source }
            .Where(File.Exists)
            .FirstOrDefault(path => names.Any(name => Path.GetRelativePath(Path.Combine(folder, name), path!) == "."));
        if (input is not null)
        {
            throw new InputException($"{input}: The results would replace this file. Give --out another folder.");
        }
    }

    private static Action<Stream> AsText(Action<TextWriter> write) => stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        write(writer);
    };

    private static void Replace(string path, Action<Stream> write) => Explained(path, () =>
    {
        string scratch = Scratch(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
        try
        {
            using (FileStream stream = File.Create(scratch))
            {
                write(stream);
            }

            File.Move(scratch, path, overwrite: true);
        }
        finally
        {
            File.Delete(scratch);
        }
    });

    private static string Scratch(string folder) => Path.Combine(folder, $".{Path.GetRandomFileName()}.partial");

    private static void Explained(string path, Action step)
    {
        try
        {
            step();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure switch
            {
                DirectoryNotFoundException => "Its folder does not exist.",
                IOException => $"{failure.Message.Split(" : '")[0].TrimEnd('.')}.",
                _ => "Permission is denied, or another program has it open.",
            };
            throw new IOException($"{path} cannot be written. {cause}", failure);
        }
    }
}
