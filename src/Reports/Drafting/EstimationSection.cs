using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Drafting.DraftTerms;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>How the final analysis fits and chooses its curve, and which doses it estimates from it.</summary>
internal static class EstimationSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        bool hasSeveral = draft.Outline.Curves.Count > 1;
        IEnumerable<string> shared = trial.Fit.Shared.Select(name => $"the parameter {name}");
        string[] targets = trial.StatesCriterion ? [.. Targets(trial, trial.Criterion).Distinct()] : [];
        return
        [
            new HeadingBlock("Estimation of the dose–response curve"),
            new ParagraphBlock(
                $"{(hasSeveral ? "Each candidate's" : "The planning curve's")} model will be fitted {Method(trial)}"
                    + $"{(trial.Test is null ? "" : ", whether or not the test rejects")}.",
                Bounds(draft.Outline),
                draft.HasComparator ? "A comparator will have a mean of its own, off the curve." : null,
                draft.Regimens.Length > 0
                    ? "Each regimen will have a curve of its own. These curves will share "
                        + $"{List(shared.Prepend("the control's mean"))}."
                    : null,
                hasSeveral ? Selection(trial.Fit) : null,
                SharedFits(draft)),
            new ParagraphBlock(
                "The final curve will give each dose's effect over the control.",
                Intervals(trial, hasSeveral),
                targets.Length > 0
                    ? $"The analysis will also give{(draft.Regimens.Length > 0 ? ", for each regimen" : "")}:"
                    : null),
            new ListBlock(targets),
        ];
    }

    /// <summary>The criterion's aim speaks of an effect, which for rates and counts could be on either scale.</summary>
    public static string? ScaleOfAim(Scenario trial) => trial is
    {
        Response: not NormalResponse,
        Criterion: EffectCriterion target and (MedCriterion or EdpCriterion { Of: not EdpBasis.Absolute }),
    }
        ? $"For that aim, a dose's effect is its {Effect(trial, target)}."
        : null;

    private static string Method(Scenario trial) => trial switch
    {
        { Visits: not null } => "to the arms' estimates at the last visit by generalised least squares",
        _ when AnalysisSection.CombinesStagesByLeastSquares(trial) => "by least squares, adjusted for the stage",
        { AdjustsStages: true } or { Fit.AllCovariates.Count: > 0 } =>
            "by maximum likelihood, with the adjustments of the primary analysis",
        _ => "by maximum likelihood",
    };

    private static string? Bounds(TrialOutline outline) =>
        outline.Curves.Any(curve => curve.HasDefaultBounds)
            ? "The fit will keep to the tabulated bounds. Those that are the program's defaults will be widened "
                + "where the doses in use, or a well-determined fit beyond them, call for it."
            : outline.Curves.Any(curve => curve.Bounds.Count > 0) ? "The fit will keep to the tabulated bounds."
            : null;

    private static string Selection(FitSettings fit)
    {
        string among = fit.Among == SelectionPool.Significant
            ? "the candidates whose contrast is significant, or all of them if none is"
            : "all the candidates";
        const string Weight = "prior weight × exp(−AIC / 2)";
        return fit.Select switch
        {
            SelectionRule.Average =>
                $"The final curve will be the average of the fitted curves, weighted by {Weight}, over {among}.",
            SelectionRule.MaxT => $"The final curve will be the one with the largest contrast statistic among {among}.",
            _ => $"The final curve will be the one with the largest {Weight} among {among}.",
        };
    }

    private static string? SharedFits(ProtocolDraft draft) =>
        draft.Outline.Curves.CountBy(curve => string.Join('\n', curve.Formulas)).Any(model => model.Value > 1)
            ? "Candidates with the same model, known parameters and bounds share one fit."
                + (draft.Trial.Fit.Select == SelectionRule.Aic
                    ? " If they tie, it will be named after the one whose planned shape is nearest to the data."
                    : "")
            : null;

    private static string Intervals(Scenario trial, bool hasSeveral)
    {
        bool isProfile = trial.Intervals == IntervalMethod.Profile;
        return Phrases.Join(
            $"Its estimates will have two-sided {Level(trial.Fit.Level)} "
                + $"{(isProfile ? "profile-likelihood" : "Wald")} confidence intervals.",
            !hasSeveral ? null
                : isProfile ? "These span all candidates that fit well enough, and so allow for the choice of curve."
                : trial.Fit.Select == SelectionRule.Average ? "They allow for the spread between the curves."
                : "These take the selected curve as given.",
            trial.AllocationFollowsData ? "They do not allow for the adaptation." : null)!;
    }

    private static IEnumerable<string> Targets(Scenario trial, Criterion criterion) => criterion switch
    {
        CompoundCriterion compound => compound.Parts.SelectMany(part => Targets(trial, part.Criterion)),
        MedCriterion med =>
        [
            $"The minimum effective dose (MED): the lowest dose whose {Effect(trial, med)} reaches "
                + $"{Stated(med.Delta)}, {Direction(trial)}. It may lie between the doses that are given, and there "
                + "is none if the curve does not reach that effect within their range.",
        ],
        EdpCriterion edp => edp.P.Select(p => $"The ED{Stated(100 * p)}: the lowest dose " + edp.Of switch
        {
            EdpBasis.Absolute => $"at which the response rate is {Level(p)}.",
            EdpBasis.Asymptote => $"whose effect is {Level(p)} of that at the curve's asymptote.",
            _ => $"whose {Effect(trial, edp)} is {Level(p)} of the largest within the dose range, {Direction(trial)}.",
        }),
        MatchCriterion match =>
        [
            $"The matching dose: the lowest dose whose {Effect(trial, match)} reaches that of "
                + Phrases.Quoted(match.Arm) + (match.Margin > 0 ? $", less a margin of {Stated(match.Margin)}." : "."),
        ],
        BestDoseCriterion best =>
        [
            $"The best dose: the one inside the dose range at which {Stated(best.Weights?[0] ?? 1)} × "
                + $"{trial.Model.Responses[0]} − {Stated(best.Weights?[1] ?? 1)} × {trial.Model.Responses[1]} "
                + "is largest.",
        ],
        TCriterion t => [LackOfFit(t.Rival)],
        DtCriterion dt => [LackOfFit(dt.Rival)],
        CCriterion => ["The linear combination of the curve's parameters that the study's criterion states."],
        _ => [],
    };

    private static string LackOfFit(Rival rival) =>
        $"The lack-of-fit test of the rival model, {rival.Model.Type}, and that model's AIC.";

    private static string Effect(Scenario trial, EffectCriterion target) =>
        (target.Scale == EffectScale.Probability ? "difference in response rates" : DraftTerms.Effect(trial.Response))
        + (trial.Model.Responses.Count > 1 ? $" of {Phrases.Quoted(target.Response ?? trial.Model.Responses[0])}" : "")
        + " against the control";

    private static string Direction(Scenario trial) =>
        trial.Benefit is null ? "in either direction" : "in the direction of benefit";
}
