using OxyPlot;

namespace DoseGrain.Reports.Charts;

/// <summary>Estimates the size of text in Arial. OxyPlot's own estimate falls short, and long labels get cut.</summary>
/// <remarks>OxyPlot takes its ruler in the form of a canvas, but never draws on it.</remarks>
internal sealed class TextRuler() : PdfRenderContext(0, 0, OxyColors.Undefined)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        SizeOf(text ?? "", fontSize);

    public static OxySize SizeOf(string text, double fontSize) => new(WidthOf(text, fontSize), 1.15 * fontSize);

    public static double WidthOf(string text, double fontSize) => fontSize * text.Sum(Width);

    private static double Width(char letter) => letter switch
    {
        ' ' or '.' or ',' or ':' or 'i' or 'j' or 'l' or 't' or 'f' or 'r' or '-' or '(' or ')' => 0.33,
        'm' or 'w' or 'M' or 'W' or '%' or >= '\u2026' => 1,
        _ => char.IsUpper(letter) ? 0.75 : 0.58,
    };
}
