using DoseGrain.Reports.Html;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The candidate curves, what they expect of each arm, and the test's contrasts.</summary>
internal static class CandidatesSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        int count = draft.Outline.Curves.Count;
        TableBlock curves = CurveTable(draft);
        TableBlock? means = MeanTable(draft);
        string these = count > 1 ? $"the {Count(count)} candidate curves" : "the planning curve";
        string heading = count > 1 ? "Candidate curves" : "Planning curve";
        return
        [
            new HeadingBlock(trial.Test is null ? heading : $"{heading} and contrasts"),
            new ParagraphBlock(
                new TableReference(curves, $"specifies {these}, for the {DraftTerms.Mean(trial)} at the dose x."),
                means is null ? null : new TableReference(means, "gives the implied value for each arm."),
                draft.Regimens.Length > 0 ? "Each curve applies to every regimen alike." : null,
                new Gap("choice of curves", $"the evidence for {(count > 1 ? "these shapes" : "this shape")}.")),
            curves,
            .. count > 1
                ? TestFigures.Candidates(trial, draft.Design.Plan).Select(figure => new FigureBlock(figure))
                : DesignFigures.Planned(trial, draft.Design.Plan).Select(figure => new FigureBlock(figure)),
            means,
            .. trial.Test is { } test ? Contrasts(draft, test) : [],
        ];
    }

    private static string Formula(CurveOutline curve) => curve.Formulas.Count == 1
        ? curve.Formulas[0]
        : string.Join("; ", curve.Model.Responses.Zip(curve.Formulas, (name, formula) => $"{name}: {formula}"));

    private static string Parameters(Model model) => string.Join(", ", model.Parameters.Select(each =>
        $"{each.Key}\u00a0=\u00a0{Number(each.Value, 6)}{(model.Fixed.Contains(each.Key) ? " (known)" : "")}"));

    private static TableBlock CurveTable(ProtocolDraft draft)
    {
        IReadOnlyList<CurveOutline> curves = draft.Outline.Curves;
        Cell[] Row(CurveOutline curve) =>
        [
            curve.Name,
            Formula(curve),
            Parameters(curve.Model),
            curves.Count > 1 ? Number(curve.Weight, 3) : "",
            string.Join(", ", curve.Bounds.Select(bound =>
                $"{bound.Key} from {Number(bound.Value.Low, 6)} to {Number(bound.Value.High, 6)}")),
        ];
        Header[] headers =
        [
            new("Curve", false), new("Model", false), new("Planning values", false), new("Prior weight", true),
            new("Bounds of the fit", false),
        ];
        string caption = curves.Count > 1 ? "Candidate curves" : "The planning curve";
        return new TableBlock(new Grid(caption, headers, [.. curves.Select(Row)]) { Keys = 1 });
    }

    /// <returns>Null with several endpoints.</returns>
    private static TableBlock? MeanTable(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        ArmLabel[] arms = draft.Arms;
        PlannedMean[][] byCurve = [.. PlannedMean.Of(trial, arms).Chunk(arms.Length)];
        return byCurve.Length == 0 ? null : ByArm(
            $"The planned {ResponseText.MeanName(trial.Response)}{(trial.Visits is null ? "" : " at the last visit")}",
            arms,
            draft.Outline.Curves.Zip(byCurve, (curve, means) => (curve.Name, Texts(trial.Response, means))));
    }

    private static string[] Texts(Response response, PlannedMean[] means) =>
        [.. means.Select(mean => ResponseText.Mean(response, mean.Expected))];

    private static IEnumerable<Block?> Contrasts(ProtocolDraft draft, TestSettings settings)
    {
        DesignTest test = draft.PlannedTest!;
        TableBlock table = ByArm(
            settings.OwnContrasts is null ? "Optimal contrasts for the planned allocation" : "Prespecified contrasts",
            test.Labels(),
            test.Contrasts.Select(each => (each.Key, each.Value.Select(value => Fixed(value, 3)).ToArray())));
        return
        [
            settings.OwnContrasts is null
                ? new ParagraphBlock(
                    "Each curve defines the contrast that has the greatest power if that curve is true, as in MCP-Mod "
                        + "(Bretz, Pinheiro and Branson 2005; Pinheiro, Bornkamp, Glimm and Bretz 2014).",
                    settings.Contrasts == ContrastType.Constrained
                        ? "The contrasts are constrained: no dose's coefficient has the sign of the control's."
                        : null,
                    draft.Regimens.Length > 0
                        ? "There is one contrast for each curve and regimen, over the control and that regimen's arms."
                        : null,
                    new TableReference(table, $"shows them for the planned allocation{UnderPlan(draft.Trial)}."),
                    settings.Variance == TestVariance.ByArm
                        ? "The analysis will compute them again from the same curves for the trial's data, as if the "
                            + "arms had equal variances."
                        : "The analysis will compute them again from the same curves and the estimated covariance of "
                            + "the arms' estimates.")
                : new ParagraphBlock(
                    new TableReference(table, "gives the prespecified contrasts, each scaled to length 1."),
                    "They will be used as they stand. The curves serve for the power and for the estimation."),
            table,
        ];
    }

    private static string UnderPlan(Scenario trial) =>
        trial.Response is NormalResponse ? "" : ", with the variances under the planning curve";

    private static TableBlock ByArm(string caption, ArmLabel[] arms, IEnumerable<(string Title, string[] Cells)> values)
    {
        (string Title, string[] Cells)[] columns = [.. values];
        return new TableBlock(new Grid(
            caption,
            [new(arms[0].Title, false), .. columns.Select(column => new Header(column.Title, true))],
            [.. ArmLabel.Texts(arms, 6).Select((arm, i) => (Cell[])[arm, .. columns.Select(each => each.Cells[i])])])
        {
            Keys = 1,
        });
    }
}
