using OxyPlot;

namespace DoseGrain.Reports.Charts;

/// <summary>Estimates the size of text in Arial. OxyPlot's own estimate falls short, and long labels get cut.</summary>
internal sealed class TextRuler : ClippingRenderContext
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * (text ?? "").Sum(Width), 1.15 * fontSize);

    // OxyPlot takes its ruler in the form of a canvas, but never draws on it.
    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize) => throw new NotSupportedException();

    protected override void SetClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    protected override void ResetClip() => throw new NotSupportedException();

    private static double Width(char letter) => letter switch
    {
        ' ' or '.' or ',' or ':' or 'i' or 'j' or 'l' or 't' or 'f' or 'r' or '-' or '(' or ')' => 0.33,
        'm' or 'w' or 'M' or 'W' or '%' or >= '\u2026' => 1,
        _ => char.IsUpper(letter) ? 0.75 : 0.58,
    };
}
