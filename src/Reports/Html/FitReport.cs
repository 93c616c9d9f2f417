using DoseGrain.Reports.Charts;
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
        {Prose.Answer(FitSentences.Opening(document))}
        {Prose.Warnings(document.Warnings)}
        <h2>The fit</h2>
        {Figure(document.Study.Design, document.Fit, document.Data.Data, null)}
        {Tables(document.Subject, document.Data)}
        {DesignReport.Assumed(document.Study.Design)}
        """;

    /// <param name="next">The stage to come, which then takes the place of the patients so far.</param>
    public static Markup Figure(Scenario scenario, FitResult fit, TrialData data, Design? next)
    {
        double[] doses = [.. data.Groups.Select(group => group.Dose)];
        var chart = new CurveChart(DesignFigures.Scale(scenario, [.. doses, .. next?.Doses ?? []]))
        {
            Data = data,
            Bars = next is null
                ? DoseBars.Of("Outcomes", data, group => group.Observed)
                : DoseBars.Of(next) with { Name = "New patients" },
            Targets = [.. fit.Targets.Select(target => (target.Key, target.Value.Value))],
        };
        NamedModel[] fitted = fit.Model is { } model ? [new("fitted curve", model)] : [];
        return DesignFigures.Curves(
            scenario,
            chart,
            [.. fitted, new("planning curve", scenario.Model)],
            "The data and the curve",
            next is null ? "Bars count the patients with an outcome." : "Bars show where the new patients go.");
    }

    public static Markup Tables(Subject<FitResult> fit, DataFile data) => GridMarkup.Render(
        [.. FitTables.Fit.Show(fit, Detail.Full), .. FitTables.Data.Show(fit.With(data.Data), Detail.Full)]);
}
