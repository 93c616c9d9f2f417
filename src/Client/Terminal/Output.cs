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
            using Stream output = Console.OpenStandardOutput();
            JsonReport.Write(output, document);
        }
        else
        {
            Show(Page.StandardOutput(), document);
        }

        foreach (string warning in document.Warnings)
        {
            Messages.Warning(warning);
        }

        if (Folder is not null)
        {
            IReadOnlyList<string> files = OutputFolder.Write(Folder, document, Messages.Warning);
            Messages.Note($"Wrote {string.Join(", ", files)} to {Folder}.");
        }
    }

    public static void Show(Page page, Document document)
    {
        page.Heading(document.Study.Name);
        switch (document)
        {
            case DesignDocument design:
                PlanView.Show(page, design.Study.Design, design.Plan);
                break;
            case CampaignDocument campaign:
                CampaignView.Show(page, campaign);
                break;
            case ReplayDocument replay:
                ReplayView.Show(page, replay);
                break;
            case FitDocument fit:
                FitView.Show(page, fit.Data, fit.Fit);
                break;
            case InterimDocument interim:
                InterimView.Show(page, interim);
                break;
        }
    }
}
