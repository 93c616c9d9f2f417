using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Drafting.DraftTerms;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The prior, any historical controls, and the rules that turn the posterior into a decision.</summary>
internal static class DecisionRulesSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        if (draft.Design.Plan.Prior is not { } prior)
        {
            return [];
        }

        Scenario trial = draft.Trial;
        TableBlock shapes = ShapeTable(prior, draft.Regimens.Length > 0);
        return
        [
            new HeadingBlock(trial.Decision is null ? "Bayesian analysis" : "Bayesian analysis and decision rules"),
            new ParagraphBlock(
                "A Bayesian analysis will give the posterior distribution of each dose's effect"
                    + $"{(prior.Candidates.Count > 1 ? ", averaged over the candidate curves" : "")}.",
                "It will take the arms' estimates from the primary analysis as normally distributed, with their "
                    + "estimated covariance as known.",
                $"An effect is here the {Effect(trial.Response)} against the control, "
                    + (prior.Direction > 0 ? "" : "with its sign reversed, ") + "so that a benefit is positive.",
                $"The largest effect among the doses, Δ, will have a normal prior with mean "
                    + $"{Number(prior.Effect.Mean, 6)} and standard deviation {Number(prior.Effect.Sd, 6)}.",
                new TableReference(shapes, "gives the prior of the curve's shape."),
                prior.Control is null ? "The control's mean will have a flat prior." : null,
                new Gap("prior", "the justification of the prior.")),
            shapes,
            .. DecisionSections.Prior(trial, draft.Design.Plan).Select(figure => new FigureBlock(figure)),
            .. prior.Control is { } control ? Borrowing(draft, control) : [],
            .. trial.Decision is { } rules ? Rules(draft, rules) : [],
        ];
    }

    private static TableBlock ShapeTable(PriorSummary prior, bool hasRegimens)
    {
        IEnumerable<Cell[]> Rows(string name, CandidatePriorSummary curve) => curve.Shape
            .Select(each => (Cell[])
            [
                each.Key, Number(each.Value.Value, 6), Number(each.Value.LogSd, 6),
                $"{Number(each.Value.Q05, 3)} to {Number(each.Value.Q95, 3)}",
            ])
            .DefaultIfEmpty(["none", "", "", ""])
            .Select((cells, i) => (Cell[])[i == 0 ? name : "", i == 0 ? Percent(curve.Weight) : "", .. cells]);
        Header[] headers =
        [
            new("Curve", false), new("Prior probability", true), new("Uncertain shape parameter", false),
            new("Centre", true), new("SD of its logarithm", true), new("90% prior interval", true),
        ];
        Cell[][] rows = [.. prior.Candidates.SelectMany(curve => Rows(curve.Key, curve.Value))];
        return new TableBlock(new Grid("The prior of the curve's shape", headers, rows)
        {
            Keys = 1,
            Note = "The shape parameters have independent log-normal priors, cut to the bounds of the fit."
                + (hasRegimens ? " A further regimen's effect parameter is a factor on the first one's effect." : ""),
        });
    }

    private static IEnumerable<Block?> Borrowing(ProtocolDraft draft, ControlPriorSummary control)
    {
        Scenario trial = draft.Trial;
        TableBlock history = HistoryTable(trial.Prior!.Control!);
        return
        [
            new ParagraphBlock(
                "The control's mean will have a meta-analytic predictive prior, from earlier trials' control arms.",
                new TableReference(history, "lists them."),
                control.Heterogeneity == 0
                    ? "All these trials and the present one are taken to share one true mean."
                    : "The standard deviation between the trials' true means will have a half-normal prior with scale "
                        + $"{Number(control.Heterogeneity, 6)}.",
                PriorSentences.Worth(trial, control with { Robust = 0 }),
                control.Robust > 0
                    ? "For robustness, this prior will be mixed with a vague one that has the same mean, the standard "
                        + $"deviation {Number(control.PatientSd, 6)} and the weight {Level(control.Robust)}."
                    : null,
                trial.Test is null ? null : "The historical controls will not enter the test's statistic.",
                new Gap("historical controls", "the earlier trials' references, and why they are comparable.")),
            history,
            new ParagraphBlock(PriorSentences.Price(control)),
            .. PriorTables.Price.Show([draft.Design.Subject], null, Detail.Full).Select(grid => new TableBlock(grid)),
        ];
    }

    private static TableBlock HistoryTable(HistoricalControls controls)
    {
        static Cell Given(double? value) => value is { } stated ? Stated(stated) : "";
        string[] titles = ["Mean", "Standard error", "Standard deviation", "Responders", "Patients"];
        return new TableBlock(new Grid(
            "Historical control arms",
            [new("Trial", false), .. titles.Select(title => new Header(title, true))],
            [
                .. controls.History.Select((arm, i) => (Cell[])
                [
                    Count(i + 1), Given(arm.Mean), Given(arm.Se), Given(arm.Sd), Given(arm.Responders),
                    Given(arm.Patients),
                ]),
            ])
        {
            Keys = 1,
        });
    }

    private static IEnumerable<Block?> Rules(ProtocolDraft draft, DecisionSettings rules) =>
    [
        new ParagraphBlock(
            $"The least effect that is worth having is {Stated(rules.Minimum)}, and the target effect is "
                + $"{Stated(rules.Target)}.",
            new Gap("decision thresholds", "the clinical reasons for these two effects."),
            "At the final analysis, the decision will be:"),
        new ListBlock(
            $"Stop, if the posterior probability that Δ exceeds {Stated(rules.Target)} is at most {Level(rules.Stop)}.",
            $"Otherwise go, if the posterior probability that Δ exceeds {Stated(rules.Minimum)} is at least "
                + $"{Level(rules.Go)}.",
            "Otherwise consider."),
        new ParagraphBlock(
            rules.Dose is not { } dose ? null : Phrases.Join(
                $"With a go, the lowest dose whose effect exceeds {Stated(dose.Effect)} with a posterior probability "
                    + $"of at least {Level(dose.Probability)} will be taken forward. A go can come without one.",
                draft.Regimens.Length > 0
                    ? "If several regimens meet that rule at that dose, the first listed will be taken."
                    : null,
                draft.Trial.ClosesArms ? "A dose that an interim has closed can still be chosen." : null),
            "A go is not the rejection of a null hypothesis, and has no nominal error rate. The simulation report "
                + "gives the chance of a false go."),
    ];
}
