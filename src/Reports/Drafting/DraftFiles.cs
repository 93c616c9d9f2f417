using DoseGrain.Reports.Docx;
using DoseGrain.Reports.Files;
using DoseGrain.Reports.Html;

namespace DoseGrain.Reports.Drafting;

/// <summary>The files of a draft: its text for Word and as a page, and the results behind its numbers.</summary>
internal static class DraftFiles
{
    public const string Word = "protocol.docx";
    public const string Page = "protocol.html";

    public static OrderedDictionary<string, Action<Stream>> Of(ProtocolDraft draft) => new()
    {
        [Word] = stream => WordFile.Write(stream, draft.Manuscript),
        [Page] = WholeFile.AsText(writer =>
            HtmlReport.WritePage(writer, draft, ProtocolDraft.Kind, new ManuscriptMarkup(draft.Manuscript).Render())),
        [OutputFolder.Results] = stream => JsonReport.Write(stream, draft),
    };
}
