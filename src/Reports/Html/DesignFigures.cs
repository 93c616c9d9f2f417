using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <param name="Expected">The expected outcome at a dose, of a response by its index.</param>
internal sealed record NamedModel(string Name, Func<Response, double, int, double> Expected)
{
    public NamedModel(string name, Model model)
        : this(name, model.Expected)
    {
    }
}

/// <summary>The charts over the dose range: curves with a design on them, and the proof of optimality.</summary>
internal static class DesignFigures
{
    public static DoseScale Scale(Scenario scenario, IEnumerable<double> marked) =>
        new(scenario.Doses.Min, scenario.Doses.Max, marked);

    public static DoseScale Scale(Scenario scenario, Plan plan) =>
        Scale(scenario, plan.Design.Doses.Concat(Within(scenario, plan.Targets.Values)));

    public static IEnumerable<double> Within(Scenario scenario, IEnumerable<double> doses) =>
        doses.Where(dose => dose >= scenario.Doses.Min && dose <= scenario.Doses.Max);

    /// <summary>The planning curve with the design on it, and the true curve beside it.</summary>
    public static Markup Planned(Scenario scenario, Plan plan)
    {
        Model? truth = scenario.Simulation?.Truth;
        NamedModel[] truths = truth is null || truth.IsSameCurve(scenario.Model) ? [] : [new("true curve", truth)];
        var chart = new CurveChart(Scale(scenario, plan))
        {
            Bars = DoseBars.Of(plan.Design),
            Targets = [.. plan.Targets.Select(target => (target.Key, target.Value))],
        };
        string caption = plan.Overall is null
            ? "Bars show where the patients go."
            : "Bars show where the patients of the chosen stage go, if the interim data agree with the planning curve.";
        NamedModel[] models = [new("planning curve", scenario.Model), .. truths];
        return Curves(scenario, chart, models, "The curve and the design", caption);
    }

    /// <summary>One chart for each response. Only the last has the bars.</summary>
    public static Markup Curves(
        Scenario scenario, CurveChart chart, IReadOnlyList<NamedModel> models, string title, string caption)
    {
        IReadOnlyList<string> names = scenario.Model.Responses;
        return Markup.Each(Enumerable.Range(0, names.Count), response =>
        {
            bool last = response == names.Count - 1;
            NamedCurve[] curves =
            [
                .. models.Select(m => new NamedCurve(m.Name, x => m.Expected(scenario.Response, x, response))),
            ];
            DoseEstimate[] band = [.. chart.Band.Where(at => at.Response is null || at.Response == names[response])];
            return (chart with { Band = band })
                .Draw(ResponseText.Axis(scenario, response), curves, response, withBars: last)
                .Render(names.Count > 1 ? $"{title}: {names[response]}." : $"{title}.", last ? caption : "");
        });
    }

    public static Markup Sensitivity(Scenario scenario, DoseScale scale, SensitivityCurve curve, Design design)
    {
        string reading = scenario.Doses is { MinShare: null, MaxShare: null }
            ? "A design is optimal exactly when the function nowhere rises above 1, and it then touches 1 at the "
                + "design's doses."
            : "With bounds on the shares, a design is optimal exactly when the bounds forbid every move of patients "
                + "to a dose where the function is higher.";
        return SensitivityChart.Draw(scale, curve, design.Doses, scenario.Doses.Levels is not null).Render(
            "The sensitivity function.",
            $"It shows how much one more patient at a dose would add, against the design's average. {reading}");
    }
}
