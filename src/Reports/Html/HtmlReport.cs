using DoseGrain.Reports.Stress;

namespace DoseGrain.Reports.Html;

/// <summary>A result as one page for the trial team. It has no scripts and loads nothing.</summary>
public static class HtmlReport
{
    internal static string Style { get; } = ReadStyle();

    /// <summary>Writes the page. Its charts solve a design again and replay a few trials.</summary>
    public static void Write(TextWriter writer, Document document, CancellationToken cancellation = default)
    {
        (string kind, Markup body) = document switch
        {
            DesignDocument { Plan.Trial: not null } trial => ("Trial plan", DesignReport.Render(trial, cancellation)),
            DesignDocument design => ("Optimal design", DesignReport.Render(design, cancellation)),
            CampaignDocument campaign => ("Campaign report", CampaignReport.Render(campaign, cancellation)),
            SearchDocument search => ("Search for the best protocol", SearchReport.Render(search)),
            StressDocument stress => ("Stress test", StressReport.Render(stress)),
            FitDocument fit => ("Model fit", FitReport.Render(fit)),
            InterimDocument interim => ("Interim analysis", InterimReport.Render(interim, cancellation)),
            _ => throw new ArgumentException($"There is no report for a {document.GetType().Name}.", nameof(document)),
        };
        WritePage(writer, document, kind, $"{body}\n{Provenance.Render(document)}");
    }

    /// <summary>Writes an interim's decision for the blinded team, with no results by arm.</summary>
    public static void WriteBlinded(TextWriter writer, InterimDocument document) =>
        WritePage(writer, document, BlindedPage.Kind, BlindedPage.Render(document));

    internal static void WritePage(TextWriter writer, Document document, string kind, Markup body)
    {
        // UnlistedResults, also that of earlier releases, knows a report by the last word of its header.
        Markup article = $"""
            <header><h1>{document.Study.Name}</h1><p class="quiet">{kind} · {Today()} · DoseGrain</p></header>
            {body}
            """;
        writer.Write(Page($"{document.Study.Name} · {kind}", article).ToString());
    }

    /// <summary>A page that stands alone, and may load nothing.</summary>
    /// <param name="moreStyle">Rules beyond those that all reports have.</param>
    internal static Markup Page(string title, Markup article, string moreStyle = "") => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        <title>{title}</title>
        <style>{Markup.Trusted(Style + moreStyle)}</style>
        </head>
        <body>
        <article>
        {article}
        </article>
        </body>
        </html>

        """;

    /// <summary>The day of writing, which is all that differs between two reports of one result.</summary>
    internal static string Today() => FormattableString.Invariant($"{DateTime.Now:yyyy-MM-dd}");

    private static string ReadStyle()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}
