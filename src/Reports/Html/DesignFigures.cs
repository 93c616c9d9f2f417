using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <param name="Expected">The expected outcome at a dose of a panel's regimen, of a response by its index.</param>
internal sealed record NamedModel(string Name, Func<RegimenPanel, double, int, double> Expected)
{
    /// <summary>A fitted model has parameters such as ed50/QD, and takes the arms' keys in place of doses.</summary>
    public NamedModel(string name, Model model)
        : this(name, model.Parameters.Keys.Any(parameter => parameter.Contains('/', StringComparison.Ordinal))
            ? (panel, dose, response) => model.Expected(panel.Scenario.Response, panel.Offset + dose, response)
            : (panel, dose, response) => model.Expected(panel.Scenario.Response, dose, response))
    {
    }
}

/// <summary>The charts over the dose range: curves with a design on them, and the proof of optimality.</summary>
internal static class DesignFigures
{
    /// <param name="marked">The doses to point out. A study with arms points out its own in their place.</param>
    public static DoseScale Scale(Scenario scenario, IEnumerable<double> marked) =>
        new(scenario.Doses.Min, scenario.Doses.Max, scenario.Arms.Count > 0 ? scenario.Doses.Levels! : marked);

    public static DoseScale Scale(Scenario scenario, Plan plan) => Scale(
        scenario, plan.Design.Doses.Union(plan.OwnDesign().Doses).Concat(Within(scenario, plan.Targets.Values)));

    public static IEnumerable<double> Within(Scenario scenario, IEnumerable<double> doses) =>
        doses.Where(dose => dose >= scenario.Doses.Min && dose <= scenario.Doses.Max);

    /// <summary>The planning curve with the design on it, and the true curve beside it.</summary>
    public static IEnumerable<Figure> Planned(Scenario scenario, Plan plan)
    {
        Model? truth = scenario.Simulation?.Truth;
        NamedModel[] truths = truth is null || truth.IsSameCurve(scenario.Model) ? [] : [new("true curve", truth)];
        var chart = new CurveChart(Scale(scenario, plan))
        {
            Bars = DoseBars.Of(plan.OwnDesign()),
            Targets = [.. plan.Targets.Select(target => (target.Key, target.Value))],
            Comparators =
            [
                .. from arm in scenario.TrialArms
                   where arm.Dose is null
                   let mean = scenario.Model.Mean(scenario.Doses.Min) + arm.Effect!.Value
                   select ($"{arm.Name}, planned", scenario.Response.Expected(mean)),
            ],
        };
        string caption = plan.Overall is not null
            ? "Bars show where the patients of the chosen stage go, if the interim data agree with the planning curve."
            : $"Bars show where the patients go{(chart.Comparators.Count > 0 ? ", except on a comparator" : "")}.";
        NamedModel[] models = [new("planning curve", scenario.Model), .. truths];
        return Curves(
            scenario, chart, models, $"The curve and the {(plan.Trial is null ? "design" : "trial")}", caption);
    }

    /// <summary>One chart for each regimen and response. Only the last response has the bars.</summary>
    public static IEnumerable<Figure> Curves(
        Scenario scenario, CurveChart chart, IReadOnlyList<NamedModel> models, string title, string caption)
    {
        IReadOnlyList<string> names = scenario.Model.Responses;

        // Curves without patients or data, such as the candidates, are the same in every regimen.
        RegimenPanel[] panels =
            chart is { Bars: null, Data: null } ? [new(scenario, null, 0)] : RegimenPanel.Of(scenario);
        return panels.SelectMany(panel => Enumerable.Range(0, names.Count).Select(response =>
        {
            bool last = response == names.Count - 1;
            NamedCurve[] curves = [.. models.Select(m => new NamedCurve(m.Name, x => m.Expected(panel, x, response)))];
            DoseEstimate[] band = [.. chart.Band.Where(at => at.Response is null || at.Response == names[response])];
            string? part = names.Count > 1 ? names[response] : panel.Name;
            Chart drawn = panel.Restrict(chart with { Band = band })
                .Draw(ResponseText.Axis(scenario, response), curves, response, withBars: last);
            return new Figure(drawn, part is null ? $"{title}." : $"{title}: {part}.", last ? caption : "");
        }));
    }

    /// <param name="hasBounds">Whether some shares were held fixed, as at an interim of a study with arms.</param>
    public static Markup Sensitivity(
        Scenario scenario, DoseScale scale, SensitivityCurve curve, Design design, bool hasBounds = false)
    {
        string reading = !hasBounds && scenario.Doses is { MinShare: null, MaxShare: null }
            ? "A design is optimal exactly when the function nowhere rises above 1, and it then touches 1 at the "
                + "design's doses."
            : "With bounds on the shares, a design is optimal exactly when the bounds forbid every move of patients "
                + "to a dose where the function is higher.";
        Chart chart = curve.Arms is { } arms
            ? ArmChart.Draw([.. arms.Zip(curve.Values, (arm, value) => (arm, value, 0.0, value))], "Sensitivity", 1)
            : SensitivityChart.Draw(scale, curve, design.Doses, scenario.Doses.Levels is not null);
        return chart.Render(
            "The sensitivity function.",
            $"It shows how much one more patient at a dose would add, against the design's average. {reading}");
    }
}
