using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Manuscripts;

namespace DoseGrain.Reports.Docx;

/// <summary>Writes a manuscript as a Word file of A4 pages, with its styles and page numbers.</summary>
internal static class WordFile
{
    /// <summary>The width between the margins. Word measures pages in twentieths of a point, called twips.</summary>
    public const int TextWidth = PageWidth - (2 * Margin);

    private const int PageWidth = 11906;
    private const int PageHeight = 16838;
    private const int Margin = 1418;
    private const int LongestFooter = 70;

    public static void Write(Stream stream, Manuscript manuscript)
    {
        // The package needs a stream in which it can seek, and a download is none.
        using var packed = new MemoryStream();
        using (var package = WordprocessingDocument.Create(packed, WordprocessingDocumentType.Document))
        {
            package.PackageProperties.Title = Markup.Printable(manuscript.Title);
            package.PackageProperties.Creator = "DoseGrain";
            MainDocumentPart main = package.AddMainDocumentPart();
            Fill(main.AddNewPart<StyleDefinitionsPart>(), "word/styles");
            Fill(main.AddNewPart<NumberingDefinitionsPart>(), "word/numbering");
            main.AddNewPart<DocumentSettingsPart>().Settings = WithoutCompatibilityMode();
            FooterPart footer = main.AddNewPart<FooterPart>();
            footer.Footer = new Footer(WordText.Paragraph(
                "Footer",
                [
                    WordText.Run($"{Typeset.Shorten(manuscript.Title, LongestFooter).ReplaceLineEndings(" ")}\tPage "),
                    .. WordText.Field("PAGE", "1"),
                ]));
            main.Document = new(new Body([.. new WordBody(manuscript).Elements(), Pages(main.GetIdOfPart(footer))]));
        }

        packed.WriteTo(stream);
    }

    private static void Fill(OpenXmlPart part, string resource)
    {
        using Stream content = typeof(WordFile).Assembly.GetManifestResourceStream(resource)!;
        part.FeedData(content);
    }

    /// <summary>Without this setting Word treats the file as one of Word 2007, which has no such charts.</summary>
    private static Settings WithoutCompatibilityMode() => new(new Compatibility(new CompatibilitySetting
    {
        Name = CompatSettingNameValues.CompatibilityMode,
        Uri = "http://schemas.microsoft.com/office/word",
        Val = "15",
    }));

    private static SectionProperties Pages(string footer) => new(
        new FooterReference { Type = HeaderFooterValues.Default, Id = footer },
        new PageSize { Width = PageWidth, Height = PageHeight },
        new PageMargin
        {
            Top = Margin,
            Right = Margin,
            Bottom = Margin,
            Left = Margin,
            Header = Margin / 2,
            Footer = Margin / 2,
            Gutter = 0,
        });
}
