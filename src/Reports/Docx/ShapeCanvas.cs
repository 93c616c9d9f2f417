using DocumentFormat.OpenXml;
using DoseGrain.Reports.Charts;
using DoseGrain.Statistics;
using OxyPlot;
using static System.FormattableString;
using A = DocumentFormat.OpenXml.Drawing;
using W = DocumentFormat.OpenXml.Wordprocessing;
using Wps = DocumentFormat.OpenXml.Office2010.Word.DrawingShape;

namespace DoseGrain.Reports.Docx;

/// <summary>A surface for OxyPlot that turns lines, areas and labels into Word's shapes and text boxes.</summary>
/// <param name="whole">The drawing's bounds in the chart's pixels. No shape leaves them.</param>
/// <param name="nextId">Gives an ID that no other shape in the file has.</param>
internal sealed class ShapeCanvas(OxyRect whole, Func<uint> nextId) : ClippingRenderContext
{
    /// <summary>Word measures drawings in EMU, 360,000 to the centimetre. A whole chart then fills a line.</summary>
    private const double EmuPerPixel = 7960;

    private const double EmuPerHalfPoint = 6350;

    /// <summary>A label's box is this much larger than its text, which must not wrap in a wider font.</summary>
    private const double LabelRoom = 1.4;

    private readonly List<OpenXmlElement> shapes = [];
    private OxyRect? clip;

    public IReadOnlyList<OpenXmlElement> Shapes => shapes;

    public static long Emu(double pixels) => (long)Math.Round(pixels * EmuPerPixel);

    public static string Hex(OxyColor color) => Invariant($"{color.R:X2}{color.G:X2}{color.B:X2}");

    public override OxySize MeasureText(string? text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : TextRuler.SizeOf(text, fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) => AddPath([points], OxyColors.Undefined, Outline(stroke, thickness, dashArray));

    /// <summary>All the segments make one shape, since Word slows down with the number of shapes.</summary>
    public override void DrawLineSegments(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) => AddPath(points.Chunk(2), OxyColors.Undefined, Outline(stroke, thickness, dashArray));

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) => AddPath([[.. points, .. points.Take(1)]], fill, Outline(stroke, thickness, dashArray));

    /// <param name="rotation">Is ignored: all text is level.</param>
    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return;
        }

        OxySize size = TextRuler.SizeOf(text, fontSize);
        (double left, double right) = Span(
            p.X, (LabelRoom * size.Width) + fontSize, (int)horizontalAlignment, new(whole.Left, whole.Right));
        (double top, double bottom) =
            Span(p.Y, LabelRoom * size.Height, (int)verticalAlignment, new(whole.Top, whole.Bottom));
        var format = new W.RunProperties(
            new W.Color { Val = Hex(fill) },
            new W.FontSize { Val = Invariant($"{Math.Round(fontSize * EmuPerPixel / EmuPerHalfPoint)}") });
        W.Paragraph paragraph = WordText.Paragraph("ChartText", WordText.Run(text, format));
        paragraph.ParagraphProperties!.Justification = new()
        {
            Val = horizontalAlignment switch
            {
                HorizontalAlignment.Left => W.JustificationValues.Left,
                HorizontalAlignment.Right => W.JustificationValues.Right,
                _ => W.JustificationValues.Center,
            },
        };
        AddText(new OxyRect(left, top, right - left, bottom - top), paragraph, verticalAlignment);
    }

    public void AddText(OxyRect box, W.Paragraph text, VerticalAlignment alignment) => Add(
        new Wps.NonVisualDrawingShapeProperties { TextBox = true },
        new Wps.ShapeProperties(
            Place(box),
            new A.PresetGeometry(new A.AdjustValueList()) { Preset = A.ShapeTypeValues.Rectangle },
            new A.NoFill(),
            new A.Outline(new A.NoFill())),
        new Wps.TextBoxInfo2(new W.TextBoxContent(text)),
        new Wps.TextBodyProperties(new A.NoAutoFit())
        {
            Wrap = A.TextWrappingValues.Square,
            LeftInset = 0,
            TopInset = 0,
            RightInset = 0,
            BottomInset = 0,
            Anchor = alignment switch
            {
                VerticalAlignment.Top => A.TextAnchoringTypeValues.Top,
                VerticalAlignment.Bottom => A.TextAnchoringTypeValues.Bottom,
                _ => A.TextAnchoringTypeValues.Center,
            },
        });

    protected override void SetClip(OxyRect clippingRectangle) => clip = clippingRectangle;

    protected override void ResetClip() => clip = null;

    /// <summary>The ends of a box that starts (−1), is centred (0) or ends (1) at a place, cut to limits.</summary>
    private static Interval Span(double at, double length, int alignment, Interval limits)
    {
        at = Math.Clamp(at, limits.Low, limits.High);
        double half = Math.Min(length / 2, Math.Min(at - limits.Low, limits.High - at));
        return alignment < 0 ? new(at, Math.Min(at + length, limits.High))
            : alignment > 0 ? new(Math.Max(at - length, limits.Low), at)
            : new(at - half, at + half);
    }

    private static ScreenPoint Clamp(ScreenPoint point, OxyRect bounds) =>
        new(Math.Clamp(point.X, bounds.Left, bounds.Right), Math.Clamp(point.Y, bounds.Top, bounds.Bottom));

    private A.Transform2D Place(OxyRect box) => new(
        new A.Offset { X = Emu(box.Left - whole.Left), Y = Emu(box.Top - whole.Top) },
        new A.Extents { Cx = Math.Max(Emu(box.Width), 1), Cy = Math.Max(Emu(box.Height), 1) });

    private static A.SolidFill Fill(OxyColor color) =>
        new(new A.RgbColorModelHex(new A.Alpha { Val = 100_000 * color.A / byte.MaxValue }) { Val = Hex(color) });

    /// <returns>Null for a line that cannot be seen.</returns>
    private static A.Outline? Outline(OxyColor color, double thickness, double[]? dashes)
    {
        A.PresetLineDashValues pattern = dashes switch
        {
            [<= 1, ..] => A.PresetLineDashValues.SystemDot,
            [_, ..] => A.PresetLineDashValues.Dash,
            _ => A.PresetLineDashValues.Solid,
        };
        return color.IsVisible() && thickness > 0
            ? new(Fill(color), new A.PresetDash { Val = pattern }, new A.Round()) { Width = (int)Emu(thickness) }
            : null;
    }

    private void AddPath(IEnumerable<IList<ScreenPoint>> lines, OxyColor fill, A.Outline? outline)
    {
        ScreenPoint[][] visible = [.. lines.Where(line => line.Count > 1).Select(line => line.Select(Clamp).ToArray())];
        if (visible.Length == 0 || (outline is null && !fill.IsVisible()))
        {
            return;
        }

        ScreenPoint[] all = [.. visible.SelectMany(line => line)];
        var box = OxyRect.Create(all.Min(p => p.X), all.Min(p => p.Y), all.Max(p => p.X), all.Max(p => p.Y));
        A.Transform2D place = Place(box);
        A.Point Point(ScreenPoint p) =>
            new() { X = Invariant($"{Emu(p.X - box.Left)}"), Y = Invariant($"{Emu(p.Y - box.Top)}") };
        var path = new A.Path(visible.SelectMany(line => line.Select(
            OpenXmlElement (p, i) => i == 0 ? new A.MoveTo(Point(p)) : new A.LineTo(Point(p)))))
        {
            Width = place.Extents!.Cx!.Value,
            Height = place.Extents.Cy!.Value,
        };
        path.Append(fill.IsVisible() ? [new A.CloseShapePath()] : (OpenXmlElement[])[]);
        Add(
            new Wps.NonVisualDrawingShapeProperties(),
            new Wps.ShapeProperties(
                place,
                new A.CustomGeometry(
                    new A.AdjustValueList(),
                    new A.ShapeGuideList(),
                    new A.AdjustHandleList(),
                    new A.ConnectionSiteList(),
                    new A.Rectangle { Left = "0", Top = "0", Right = "r", Bottom = "b" },
                    new A.PathList(path)),
                fill.IsVisible() ? Fill(fill) : new A.NoFill(),
                outline ?? new A.Outline(new A.NoFill())),
            new Wps.TextBodyProperties());
    }

    /// <summary>Word cannot clip a shape. The axes span their values, so only an error bar overshoots.</summary>
    private ScreenPoint Clamp(ScreenPoint point) => Clamp(Clamp(point, clip ?? whole), whole);

    private void Add(params OpenXmlElement[] parts)
    {
        uint id = nextId();
        shapes.Add(new Wps.WordprocessingShape(
            [new Wps.NonVisualDrawingProperties { Id = id, Name = Invariant($"Shape {id}") }, .. parts]));
    }
}
