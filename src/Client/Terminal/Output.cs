using DoseGrain.Reports;

namespace DoseGrain.Client;

/// <summary>Where the user wants a result.</summary>
internal sealed record Output(bool Json, string? Folder)
{
    /// <summary>Warnings to standard error, tables or JSON to standard output, and the files of --out.</summary>
    public void Write(Document document)
    {
        if (Json)
        {
            using Stream output = Streams.Current.OpenOut();
            JsonReport.Write(output, document);
        }
        else
        {
            ResultView.Show(Page.StandardOutput(), document);
        }

        // The text has opened with its notices, and a caution is given once.
        Messages.Warnings(Json ? document.Warnings : document.Warnings.Except(document.Opening?.Notices ?? []));
        if (Folder is not null)
        {
            IReadOnlyList<string> files = OutputFolder.Write(Folder, document, Messages.Warning);
            Messages.Note($"Wrote {string.Join(", ", files)} to {Folder}.");
        }
    }
}
