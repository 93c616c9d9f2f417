using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using DoseGrain.Reports.Html;

namespace DoseGrain.Reports.Docx;

/// <summary>Text in a Word file. All text passes through here, so users' text stays text.</summary>
internal static class WordText
{
    /// <param name="style">The ID of a style in styles.xml.</param>
    public static Paragraph Paragraph(string style, IEnumerable<OpenXmlElement> content) =>
        new([new ParagraphProperties(new ParagraphStyleId { Val = style }), .. content]);

    /// <summary>A run is also a list of its children, and without this overload would be taken as one.</summary>
    public static Paragraph Paragraph(string style, Run content) => Paragraph(style, [content]);

    /// <summary>Keeps line breaks and tabs, and replaces the characters that XML may not hold.</summary>
    public static Run Run(string text, RunProperties? format = null)
    {
        var run = new Run { RunProperties = format };
        foreach ((int row, string line) in Markup.Printable(text).ReplaceLineEndings("\n").Split('\n').Index())
        {
            run.Append(row > 0 ? [new Break()] : (OpenXmlElement[])[]);
            foreach ((int column, string part) in line.Split('\t').Index())
            {
                run.Append(column > 0 ? [new TabChar()] : (OpenXmlElement[])[]);
                run.AppendChild(new Text(part) { Space = SpaceProcessingModeValues.Preserve });
            }
        }

        return run;
    }

    /// <summary>A value that Word keeps up to date, such as a table's number.</summary>
    /// <param name="current">What is shown until Word computes it.</param>
    public static Run[] Field(string instruction, string current) =>
    [
        new(new FieldChar { FieldCharType = FieldCharValues.Begin }),
        new(new FieldCode($" {instruction} ") { Space = SpaceProcessingModeValues.Preserve }),
        new(new FieldChar { FieldCharType = FieldCharValues.Separate }),
        Run(current),
        new(new FieldChar { FieldCharType = FieldCharValues.End }),
    ];
}
