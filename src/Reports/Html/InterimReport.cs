using DoseGrain.Statistics;
using static DoseGrain.Reports.Html.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>The report of an interim analysis: the next stage, and the fit that it rests on.</summary>
internal static class InterimReport
{
    public static Markup Render(InterimDocument document)
    {
        Scenario scenario = document.Study.Design;
        InterimResult interim = document.Interim;
        FitResult fit = interim.Fit;
        return $"""
            <section class="answer">
            <p><b>In the next stage, treat {DesignText.Allocation(interim.Design)}.</b></p>
            {Prose.Paragraph(Sentences.Basis(scenario, interim), Gain(interim), DesignText.Infinity(interim.Design))}
            {Prose.Paragraph(FitReport.Status(fit), FitReport.Targets(fit), FitReport.Pending(document.Data))}
            {Prose.Paragraph(document.Data.Reading?.Sentence)}
            </section>
            {Prose.Warnings(document.Warnings)}
            <h2>The next stage</h2>
            {FitReport.Figure(scenario, fit, document.Data.Data, interim.Design)}
            {DesignText.Tabulate(interim.Design, interim.Overall)}
            {Proof(scenario, document)}
            <h2>The fit</h2>
            {FitReport.Tables(scenario, fit, document.Data)}
            <h2>Assumptions</h2>
            {Assumptions.Render(scenario)}
            """;
    }

    private static string Gain(InterimResult interim) =>
        $"Carrying on with the allocation so far is {Percent(interim.Unchanged.Efficiency)} as efficient, and "
        + $"{DesignText.Needs(interim.Unchanged, interim.Overall.Patients?.Sum())}.";

    private static Markup Proof(Scenario scenario, InterimDocument document)
    {
        Design next = document.Interim.Design;
        IEnumerable<double> doses = document.Data.Data.Groups.Select(group => group.Dose).Concat(next.Doses);
        return Analysis.Sensitivity(scenario, document.Data.Data, document.Interim.Stage) is { } curve
            ? DesignFigures.Sensitivity(scenario, DesignFigures.Scale(scenario, doses), curve, next)
            : Markup.Empty;
    }
}
