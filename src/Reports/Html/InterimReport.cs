using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <summary>The report of an interim analysis: the next stage, and the fit that it rests on.</summary>
internal static class InterimReport
{
    public static Markup Render(InterimDocument document, CancellationToken cancellation)
    {
        Scenario scenario = document.Study.Design;
        InterimResult interim = document.Interim;
        FitResult fit = interim.Fit;
        bool ends = interim is { Futility.Stop: true } or { Decision.EndsTrial: true };
        return $"""
            {Prose.Opening(document.Opening, document.Warnings)}
            {GridMarkup.Render(TestTables.Futility.Show(document.Subject.With(interim.Futility), Detail.Full))}
            {DecisionSections.Posterior(PosteriorFindings.Of(document.Subject))}
            <h2>The next stage{(ends ? ", if the trial goes on" : "")}</h2>
            {FitReport.Figure(scenario, fit, document.Data.Data, document.NextStage)}
            {GridMarkup.Render(DesignTables.Show(document.NextStage, document.Overall))}
            {GridMarkup.Render(FitTables.Interim.Show(document.Subject, Detail.Full))}
            {Proof(scenario, document, cancellation)}
            <h2>The fit</h2>
            {GridMarkup.Render(ArmTables.Interim.Show(document.Subject.With(fit), Detail.Full))}
            {FitReport.Tables(document.Subject.With(fit), document.Data)}
            {VisitSection.Render(document.Subject.With(fit))}
            {DesignReport.Assumed(scenario)}
            """;
    }

    private static Markup Proof(Scenario scenario, InterimDocument document, CancellationToken cancellation)
    {
        Design next = document.Interim.Design;
        IEnumerable<double> doses = document.Data.Data.Groups.Select(group => group.Dose).Concat(next.Doses);
        return Analysis.Sensitivity(scenario, document.Data.Data, document.Interim.Stage, cancellation) is { } curve
            ? DesignFigures.Sensitivity(
                scenario, DesignFigures.Scale(scenario, doses), curve, next, hasBounds: scenario.Arms.Count > 0)
            : Markup.Empty;
    }
}
