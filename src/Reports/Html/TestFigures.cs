using DoseGrain.Reports.Charts;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <summary>The charts of a planned test: the shapes that it looks for, and its power.</summary>
internal static class TestFigures
{
    public static IEnumerable<Figure> Candidates(Scenario scenario, Plan plan)
    {
        NamedModel[] models = [.. scenario.CandidateCurves().Select(each => new NamedModel(each.Name, each.Model))];
        var chart = new CurveChart(DesignFigures.Scale(scenario, plan)) { AreEqual = true };
        return models.Length < 2
            ? []
            : DesignFigures.Curves(scenario, chart, models, "The candidate curves", Drawn(models.Length, "curves"));
    }

    public static Markup Power(Scenario scenario, Plan plan)
    {
        NamedTest[] designs = plan.TestsOwnFirst();
        string lines = plan.Test!.HasSeveralCurves()
            ? "Solid lines give the mean power over the candidates, and dashed ones the least. "
            : "";
        return PowerChart.Draw(designs, scenario.Test!.Power)
            .Render("Power against patients.", lines + Drawn(designs.Length, "designs"));
    }

    private static string Drawn(int count, string things) =>
        count > Palette.Size ? $"Only the first {Typeset.Count(Palette.Size)} {things} are drawn." : "";
}
