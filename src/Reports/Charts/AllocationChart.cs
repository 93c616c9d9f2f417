using OxyPlot;

namespace DoseGrain.Reports.Charts;

/// <summary>Where patients go: a row of bars over the doses for each design, all on one scale.</summary>
internal static class AllocationChart
{
    /// <param name="setting">What tells the rows apart, unless they are strategies, which have colours.</param>
    public static Chart Draw(DoseScale scale, IReadOnlyList<DoseBars> rows, string setting = "")
    {
        var chart = new Chart(60 + (64 * rows.Count));
        chart.AddAxes(scale.Axis(), ChartAxis.Rows([.. rows.Select(row => row.Name)], setting, 40));
        double tallest = rows.SelectMany(row => row.Amounts).Where(double.IsFinite).DefaultIfEmpty(1).Max();
        for (int i = 0; i < rows.Count; i++)
        {
            double floor = i + 0.5;
            chart.AddLine([new DataPoint(-1, floor), new DataPoint(2, floor)], Palette.Grid, 1);
            Pen pen = Palette.At(setting.Length > 0 ? 0 : i);
            rows[i].AddTo(chart, scale, amount => floor - (0.68 * amount / tallest), pen.Color);
        }

        return chart;
    }
}
