using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Html;

/// <summary>The report of a model fitted to real data. An interim's report uses its sections too.</summary>
internal static class FitReport
{
    public static Markup Render(FitDocument document) =>
        $"""
        {Prose.Opening(document.Opening, document.Warnings)}
        {DecisionSections.Posterior(PosteriorFindings.Of(document.Subject))}
        {Markup.If(document.Fit.Arms is not null, $"<h2>The arms</h2>")}
        {GridMarkup.Render(ArmTables.Final.Show(document.Subject, Detail.Full))}
        {Differences(document.Study.Design, document.Fit)}
        {VisitSection.Render(document.Subject)}
        {Markup.If(document.Fit.Test is not null, $"<h2>The test</h2>")}
        {GridMarkup.Render(TestTables.Test.Show(document.Subject.With(document.Fit.Test), Detail.Full))}
        <h2>The fit</h2>
        {Figure(document.Study.Design, document.Fit, document.Data.Data, null)}
        {Tables(document.Subject, document.Data)}
        {DesignReport.Assumed(document.Study.Design)}
        """;

    /// <param name="next">The next stage. If it is given, the bars show it in place of the patients so far.</param>
    public static Markup Figure(Scenario scenario, FitResult fit, TrialData data, Design? next)
    {
        double[] doses = [.. data.Groups.Select(group => group.Dose)];
        var chart = new CurveChart(DesignFigures.Scale(scenario, [.. doses, .. next?.Doses ?? []]))
        {
            Data = data,
            Bars = next is not null ? DoseBars.Of(next) with { Name = "New patients" }
                : data.Estimates is { Patients: null } ? null
                : DoseBars.Of("Outcomes", data, group => group.Observed),
            Targets = [.. fit.Targets.Select(target => (target.Key, target.Value.Value))],
            Band = fit.Curve ?? [],
        };
        string bars = next is null ? "count the patients with an outcome" : "show where the new patients go";
        string? band = chart.Band.Any(at => double.IsFinite(at.Lower))
            ? $"The shade is a pointwise {Typeset.Level(scenario.Fit.Level)} confidence band."
            : null;
        string[] adjustments = Phrases.Given(
            data.Visits is not null && scenario.Visits is { Baseline: true } ? "the baseline" : null,
            data.Rows is not null || fit.Covariates is { Count: > 0 } ? "the covariates" : null,
            scenario.AdjustsStages ? "the stages" : null);
        string? points = data.Visits is null ? null : "The points are the plain means of those with the last visit.";
        string? adjusted = adjustments.Length == 0
            ? null
            : $"The curve is adjusted for {Typeset.List(adjustments)}, and the points are not.";
        IEnumerable<Figure> figures = DesignFigures.Curves(
            scenario,
            chart,
            [.. Fitted(scenario, fit), new("planning curve", scenario.Model)],
            "The data and the curve",
            Phrases.Join(band, points, adjusted, chart.Bars is null ? null : $"Bars {bars}.") ?? "");
        return $"{figures}";
    }

    public static Markup Tables(Subject<FitResult> fit, DataFile data) => GridMarkup.Render(
        [.. FitTables.Fit.Show(fit, Detail.Full), .. FitTables.Data.Show(fit.With(data.Data), Detail.Full)]);

    private static Markup Differences(Scenario scenario, FitResult fit)
    {
        (string, double, double, double)[] rows =
        [
            .. from arm in fit.Arms ?? []
               where arm.Difference is not null
               select (arm.Name, arm.Difference!.Value, arm.Difference.Lower, arm.Difference.Upper),
        ];
        return ArmChart.Draw(rows, $"Difference{ResponseText.Scale(scenario.Response)}", reference: 0).Render(
            "Differences from the control.",
            $"Each line is a {Typeset.Level(scenario.Fit.Level)} interval for that arm alone.");
    }

    /// <summary>The curve that gives the targets, if there is one.</summary>
    private static NamedModel[] Fitted(Scenario scenario, FitResult fit)
    {
        if (FitSentences.IsAveraged(scenario, fit) && fit.Curve is { } curve)
        {
            IReadOnlyList<string> names = scenario.Model.Responses;
            double At(RegimenPanel panel, double dose, int response) =>
                Between(curve.Where(at => at.Regimen == panel.Name), names[response], dose);
            return [new("averaged curve", At)];
        }

        string? name = fit.Candidates?.FirstOrDefault(candidate => candidate.Selected)?.Name;
        return fit.Leading() is { } model ? [new(name is null ? "fitted curve" : $"fitted curve: {name}", model)] : [];
    }

    /// <summary>Interpolates linearly between the curve's two nearest points.</summary>
    private static double Between(IEnumerable<DoseEstimate> curve, string response, double dose)
    {
        IEnumerable<DoseEstimate> own = curve.Where(at => at.Response is null || at.Response == response);
        return (own.LastOrDefault(at => at.Dose <= dose), own.FirstOrDefault(at => at.Dose >= dose)) switch
        {
            ({ } below, { } above) when above.Dose > below.Dose =>
                double.Lerp(below.Value, above.Value, (dose - below.Dose) / (above.Dose - below.Dose)),
            ({ } at, not null) => at.Value,
            _ => double.NaN,
        };
    }
}
