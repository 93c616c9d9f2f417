using OxyPlot;

namespace DoseGrain.Reports.Charts;

/// <summary>
/// The colours of Okabe and Ito (2008), which readers with any common colour blindness tell apart. Each series has
/// a marker of its own too, for print in grey.
/// </summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1f2933");
    public static readonly OxyColor Rule = OxyColor.Parse("#7b8794");
    public static readonly OxyColor Grid = OxyColor.Parse("#e8ebef");

    private static readonly Pen[] Pens =
    [
        new(OxyColor.Parse("#0072b2"), MarkerType.Circle, "●"),
        new(OxyColor.Parse("#d55e00"), MarkerType.Square, "■"),
        new(OxyColor.Parse("#009e73"), MarkerType.Triangle, "▲"),
        new(OxyColor.Parse("#cc79a7"), MarkerType.Diamond, "◆"),
        new(OxyColor.Parse("#e69f00"), MarkerType.Triangle, "▲"),
        new(OxyColor.Parse("#56b4e9"), MarkerType.Square, "■"),
        new(OxyColor.Parse("#000000"), MarkerType.Diamond, "◆"),
        new(OxyColor.Parse("#999999"), MarkerType.Circle, "●"),
    ];

    /// <summary>The most series that one chart can keep apart.</summary>
    public static int Size => Pens.Length;

    public static Pen At(int index) => Pens[index % Pens.Length];
}

/// <param name="Glyph">The marker as a character, for the legend.</param>
internal sealed record Pen(OxyColor Color, MarkerType Marker, string Glyph)
{
    public OxyColor Tint => OxyColor.FromAColor(60, Color);
}
