using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Html;
using OxyPlot;
using OxyPlot.Axes;
using static System.FormattableString;
using A = DocumentFormat.OpenXml.Drawing;
using Wp = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using Wpg = DocumentFormat.OpenXml.Office2010.Word.DrawingGroup;

namespace DoseGrain.Reports.Docx;

/// <summary>
/// Draws a file's charts, each as one group of Word's own shapes. Unlike a picture, that needs no fonts and no graphics
/// library on this machine, shows names in any script, prints sharply, and lets the team reword a label.
/// </summary>
internal sealed class WordChart
{
    private const string GroupFormat = "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup";
    private const double LegendSize = 12;
    private const double LegendLine = 17;
    private const double LegendIndent = 6;
    private const int LongestKey = 80;

    /// <summary>Every drawing and shape in a file needs an ID of its own.</summary>
    private uint lastId;

    /// <param name="withTitle">Whether the figure is a panel, whose title is not in the caption.</param>
    public Run Draw(Figure figure, bool withTitle)
    {
        OxySize size = figure.Chart.Size;
        Run[] legend = [.. Legend(figure, withTitle)];
        double room = size.Width - (2 * LegendIndent);
        double length = legend.Sum(run => TextRuler.WidthOf(run.InnerText, LegendSize));
        double legendHeight = LegendLine * Math.Ceiling(length / room);
        double above = legendHeight + (figure.Chart.Plot.Axes.Any(HasUprightTitle) ? LegendLine : 0);
        var whole = new OxyRect(0, -above, size.Width, above + size.Height);
        uint id = ++lastId;
        var canvas = new ShapeCanvas(whole, () => ++lastId);
        canvas.FillRectangle(whole, OxyColors.White, EdgeRenderingMode.Automatic);
        if (legend.Length > 0)
        {
            var box = new OxyRect(LegendIndent, -above, room, legendHeight + LegendLine);
            canvas.AddText(box, WordText.Paragraph("ChartText", legend), VerticalAlignment.Top);
        }

        DrawWithLevelTitles(figure.Chart, canvas);

        // OxyPlot draws a failure as a stack trace, which no reader should meet.
        return figure.Chart.Plot.GetLastPlotException() is null
            ? new Run(new Drawing(Inline(id, whole, Description(figure), canvas.Shapes)))
            : WordText.Run("These values cannot be drawn.");
    }

    private static bool HasUprightTitle(Axis axis) => axis.IsVertical() && !string.IsNullOrEmpty(axis.Title);

    /// <summary>LibreOffice does not turn text within a group, so a vertical axis gets its title above it.</summary>
    private static void DrawWithLevelTitles(Chart chart, ShapeCanvas canvas)
    {
        (Axis Axis, string Title)[] titled = [.. chart.Plot.Axes.Where(HasUprightTitle).Select(a => (a, a.Title))];
        Array.ForEach(titled, each => each.Axis.Title = null);
        IPlotModel plot = chart.Plot;
        plot.Update(updateData: true);
        plot.Render(canvas, new OxyRect(default, chart.Size));
        Array.ForEach(titled, each => each.Axis.Title = each.Title);

        // A second axis is that of the bars of patients, which have their numbers on them and are in the caption.
        ((IRenderContext)canvas).DrawText(
            new ScreenPoint(LegendIndent, 0),
            titled.FirstOrDefault().Title,
            Palette.Ink,
            fontSize: LegendSize,
            verticalAlignment: VerticalAlignment.Bottom);
    }

    private static IEnumerable<Run> Legend(Figure figure, bool withTitle)
    {
        if (withTitle)
        {
            yield return WordText.Run($"{figure.Title}   ", new RunProperties(new Bold()));
        }

        foreach ((string name, string glyph, OxyColor color) in figure.Chart.Legend)
        {
            yield return WordText.Run($"{glyph}\u00a0", new RunProperties(new Color { Val = ShapeCanvas.Hex(color) }));
            yield return WordText.Run($"{Typeset.Shorten(name, LongestKey).ReplaceLineEndings(" ")}    ");
        }
    }

    /// <summary>The alternative text, for a reader who cannot see the chart.</summary>
    private static string Description(Figure figure)
    {
        string[] keys = [.. figure.Chart.Legend.Select(key => key.Name)];
        string legend = keys.Length > 0 ? $" Its legend: {string.Join("; ", keys)}." : "";
        return Markup.Printable($"A chart. {figure.Title}{legend}");
    }

    private static Wp.Inline Inline(uint id, OxyRect whole, string description, IEnumerable<OpenXmlElement> shapes)
    {
        (long width, long height) = (ShapeCanvas.Emu(whole.Width), ShapeCanvas.Emu(whole.Height));
        var group = new Wpg.WordprocessingGroup(
        [
            new Wpg.NonVisualGroupDrawingShapeProperties(),
            new Wpg.GroupShapeProperties(new A.TransformGroup(
                new A.Offset { X = 0, Y = 0 },
                new A.Extents { Cx = width, Cy = height },
                new A.ChildOffset { X = 0, Y = 0 },
                new A.ChildExtents { Cx = width, Cy = height })),
            .. shapes,
        ]);
        return new Wp.Inline(
            new Wp.Extent { Cx = width, Cy = height },
            new Wp.EffectExtent { LeftEdge = 0, TopEdge = 0, RightEdge = 0, BottomEdge = 0 },
            new Wp.DocProperties { Id = id, Name = Invariant($"Chart {id}"), Description = description },
            new Wp.NonVisualGraphicFrameDrawingProperties(),
            new A.Graphic(new A.GraphicData(group) { Uri = GroupFormat }))
        {
            DistanceFromTop = 0,
            DistanceFromBottom = 0,
            DistanceFromLeft = 0,
            DistanceFromRight = 0,
        };
    }
}
