using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using DoseGrain.Reports.Html;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace DoseGrain.Reports.Charts;

/// <summary>An OxyPlot model and its legend, drawn as a figure with inline SVG.</summary>
internal sealed class Chart(double height, double width = Chart.FullWidth)
{
    public const double FullWidth = 720;
    public const double HalfWidth = 360;

    private readonly List<(string Name, string Glyph, OxyColor Color)> legend = [];

    public PlotModel Plot { get; } = new()
    {
        DefaultFont = "Arial",
        DefaultFontSize = 12,
        TextColor = Palette.Ink,
        PlotAreaBorderThickness = new OxyThickness(0),
        Padding = new OxyThickness(6, 12, 22, 6),
    };

    /// <summary>Whether the chart has no value to show. A blank chart is left out of the page.</summary>
    public bool IsBlank { get; set; }

    public OxySize Size => new(width, height);

    public IReadOnlyList<(string Name, string Glyph, OxyColor Color)> Legend => legend;

    /// <summary>Its width as a share of the full one.</summary>
    public double Breadth => width / FullWidth;

    /// <summary>Users' text, safe from OxyPlot's own notation for superscripts and subscripts.</summary>
    public static string Label(string text, int length = 64) =>
        Markup.Printable(Typeset.Shorten(text, length))
            .ReplaceLineEndings(" ")
            .Replace("^{", "^\u200b{", StringComparison.Ordinal)
            .Replace("_{", "_\u200b{", StringComparison.Ordinal);

    public void AddAxes(params ReadOnlySpan<Axis> axes)
    {
        foreach (Axis axis in axes)
        {
            Plot.Axes.Add(axis);
        }
    }

    public void AddKey(string name, string glyph, OxyColor color) => legend.Add((name, glyph, color));

    /// <summary>Draws a line, with gaps where a value does not exist.</summary>
    public LineSeries AddLine(IEnumerable<DataPoint> points, OxyColor color, double thickness = 2)
    {
        var line = new LineSeries
        {
            Color = color,
            StrokeThickness = thickness,
            LineJoin = LineJoin.Round,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(points.Select(point => Exists(point) ? point : DataPoint.Undefined));
        Plot.Series.Add(line);
        return line;
    }

    /// <summary>Draws separate strokes, such as error bars.</summary>
    public LineSeries AddStrokes(IEnumerable<(DataPoint From, DataPoint To)> strokes, OxyColor color, double width) =>
        AddLine(strokes.SelectMany(stroke => new[] { stroke.From, stroke.To, DataPoint.Undefined }), color, width);

    public void AddMarkers(IEnumerable<DataPoint> points, Pen pen, double size = 4)
    {
        var markers = new ScatterSeries { MarkerType = pen.Marker, MarkerFill = pen.Color, MarkerSize = size };
        markers.Points.AddRange(points.Where(Exists).Select(point => new ScatterPoint(point.X, point.Y)));
        Plot.Series.Add(markers);
    }

    public Markup Render(string title, string caption = "") => IsBlank ? Markup.Empty :
        $"""
        <figure{Markup.If(width < FullWidth, $" class=\"half\"")}>
        <figcaption><b>{title}</b> {caption}</figcaption>
        {Markup.If(legend.Count > 0, $"<p class=\"legend\">{Markup.Each(legend, Key)}</p>")}
        {Svg(title)}
        </figure>
        """;

    private static bool Exists(DataPoint point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    private static Markup Key((string Name, string Glyph, OxyColor Color) key)
    {
        string color = Invariant($"#{key.Color.R:x2}{key.Color.G:x2}{key.Color.B:x2}");
        return $"<span><i style=\"color:{color}\">{key.Glyph}</i> {Typeset.Shorten(key.Name, 80)}</span> ";
    }

    private Markup Svg(string title)
    {
        string drawn = SvgExporter.ExportToString(Plot, width, height, isDocument: false, new TextRuler());

        // OxyPlot draws a failure as a stack trace, which no reader should meet.
        if (Plot.GetLastPlotException() is not null)
        {
            return $"<p class=\"undrawn\">These values cannot be drawn.</p>";
        }

        // Every chart numbers its clip paths from 1, but the ids of one page must differ.
        string id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(title + drawn)), 0, 5);
        XElement svg = XElement.Parse(drawn.TrimStart('\ufeff'));
        foreach (XAttribute link in svg.Descendants().Attributes().Where(a => a.Name == "id" || a.Name == "clip-path"))
        {
            link.Value = link.Value.Replace("clipPath", $"c{id}-", StringComparison.Ordinal);
        }

        svg.SetAttributeValue("viewBox", Invariant($"0 0 {width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Markup.Printable(title));
        return Markup.Trusted(svg.ToString(SaveOptions.DisableFormatting));
    }
}
