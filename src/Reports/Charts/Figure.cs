using DoseGrain.Reports.Html;

namespace DoseGrain.Reports.Charts;

/// <summary>A chart with its words, ready for a page or a Word file.</summary>
/// <param name="Caption">How to read the chart; it follows the title.</param>
internal sealed record Figure(Chart Chart, string Title, string Caption = "")
{
    public Markup Render() => Chart.Render(Title, Caption);
}
