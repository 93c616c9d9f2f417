using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Drafting.DraftTerms;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>When the interims are held, and their rules in the order in which they apply.</summary>
internal static class InterimSection
{
    public static bool MayStop(Scenario trial) =>
        trial is { Stages.Count: > 1, Test.Futility: not null } || DecisionText.ActsAtInterims(trial);

    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        if (!trial.HasInterim)
        {
            return [new HeadingBlock("Interim analyses"), new ParagraphBlock("No interim analysis is planned.")];
        }

        // The index of the stage after an interim is also the text's number for the stage before it.
        IEnumerable<int> later = Enumerable.Range(1, trial.Stages.Count - 1);
        int[] interims = [.. MayStop(trial) ? later : later.Where(draft.IsChosenAtInterim)];
        string count = interims.Length == 1 ? "one interim analysis" : $"{Count(interims.Length)} interim analyses";
        string[] rules = Phrases.Given(Adaptation(draft), Closing(trial), Futility(trial), EarlyDecision(trial));
        return
        [
            new HeadingBlock("Interim analyses"),
            new ParagraphBlock(
                $"There will be {count}, {Timing(draft, interims)}.",
                Data(trial),
                rules.Length > 1 ? "The following rules will apply, in this order." : "The following rule will apply."),
            new ListBlock(rules),
            new ParagraphBlock(
                trial.Test is null
                    ? null
                    : "No interim analysis can reject the null hypothesis, so none spends any of the type I error.",
                trial.Test is not null && MayStop(trial)
                    ? "The rules for stopping are non-binding: the test's critical value takes no credit for them, so "
                        + "overruling a stop does not invalidate the test. A trial that stops early will have no test."
                    : null,
                "The total sample size will not be re-estimated.",
                new Gap(
                    "conduct of the interims",
                    "who will perform the interim analyses, who will see unblinded results, who decides, and how the "
                        + "trial team stays blinded.")),
        ];
    }

    private static string Timing(ProtocolDraft draft, int[] interims)
    {
        Scenario trial = draft.Trial;
        int Enrolled(int next) => draft.Outline.Stages.Take(next).Sum(stage => stage.Patients!.Sum());
        int? Due(int next) => trial.Stages[next - 1].Completers;
        string When(int[] alike)
        {
            string stages = $"stage{(alike.Length > 1 ? "s" : "")} {List(alike.Select(next => Count(next)))}";
            string patients = List(alike.Select(next => Count(Due(next) ?? Enrolled(next))));
            string state = Due(alike[0]) is null
                ? $"{(Enumerable.Range(1, alike[^1]).Any(next => Due(next) is not null) ? "are expected to " : "")}"
                    + "have been enrolled"
                : $"are due their {(trial.Visits is null ? "outcome" : "last visit")}, whether or not they have left";
            return $"at the end of {stages}, when {patients} patients {state}";
        }

        return List(interims.GroupBy(next => Due(next) is null).Select(alike => When([.. alike])));
    }

    private static string Data(Scenario trial) => Phrases.Join(
        trial.Accrual switch
        {
            { LeavesOutcomesPending: true } => "Enrolment will go on meanwhile, so an interim analysis will use the "
                + $"{(VisitText.UsesEarlyVisits(trial) ? "visits" : "outcomes")} observed by then.",
            { Pause: true } => "Enrolment will pause until those patients have their outcomes.",
            _ => "The plan assumes that these patients' outcomes are known before the next stage starts.",
        },
        trial is { Fit.Missing: MissingOutcomes.NonResponder, Accrual.LeavesOutcomesPending: true }
            ? "An outcome that is still pending will not be imputed."
            : null,
        "The arms' estimates will come from the model of the primary analysis.")!;

    private static string? Adaptation(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        if (!trial.Adapts)
        {
            return null;
        }

        int[] chosen = [.. Enumerable.Range(0, trial.Stages.Count).Where(draft.IsChosenAtInterim)];
        string stages = chosen.Length == 1
            ? $"Stage {Count(chosen[0] + 1)}"
            : $"Each of stages {List(chosen.Select(stage => Count(stage + 1)))}";
        string limits = trial.Arms.Count > 0
            ? "The control will keep its planned share of the stage, "
                + List(chosen.Select(stage => HeldShare(trial, trial.Stages[stage])).Distinct())
                + (draft.HasComparator ? ", and so will any comparator." : ".")
                + " A dose may get no further patients."
            : $"The stage may use {Assumptions.Describe(trial.Doses)}.";
        return trial.Allocation is { } lookAhead
            ? $"Adaptation. {stages} will be allocated by looking ahead. {LookingAhead(lookAhead)} {limits}"
            : Phrases.Join(
                $"Adaptation. {Refit(trial)} {stages} will then get the allocation that, together with the patients "
                    + $"already enrolled, is optimal for {trial.Criterion.Aim}{Over(trial.Robust)}.",
                EstimationSection.ScaleOfAim(trial),
                limits,
                "If the fit fails, if the fitted curve does not define that aim, or if no allocation can be shown to "
                    + "be near the optimum, the planning values will take the place of the estimates.");
    }

    private static string LookingAhead(LookAhead rule) =>
        "The true curve is taken to be one of the candidates at its stated shape, with an effect that "
        + (rule.EffectCv == 0
            ? "is the planned one. "
            : $"has a normal prior about the planned one, with a standard deviation of {Level(rule.EffectCv)} of it. ")
        + "For each of a few proposed allocations, the rest of the trial will be simulated from the posterior "
        + "distribution, and the proposal with the least expected error of the estimated effects will be chosen.";

    private static string HeldShare(Scenario trial, Stage stage)
    {
        int[] ratios = [.. stage.Ratios ?? trial.Arms.Select(arm => arm.Ratio)];
        int control = trial.TrialArms.ToList().FindIndex(arm => arm.IsControl);
        return Percent((double)ratios[control] / ratios.Sum());
    }

    private static string Refit(Scenario trial) => trial.Robust switch
    {
        { Candidates: [_, ..] own } when trial.Candidates.Count > 0 && !own.SequenceEqual(trial.Candidates) =>
            $"The allocation has curves of its own: {string.Join("; ", own.Select(Describe))}. Each one's model will "
                + "be fitted to the data so far, and weighted by prior weight × exp(−AIC / 2).",
        { Candidates.Count: > 0 } =>
            "Each candidate's model will be fitted to the data so far, and weighted by prior weight × exp(−AIC / 2).",
        _ => $"The {trial.Model.Type} model of the planning curve will be fitted to the data so far.",
    };

    private static string Describe(Candidate curve) =>
        $"{Assumptions.Describe(curve.Model)} (weight {Stated(curve.Weight)})";

    private static string Over(Robustness? robust) => robust switch
    {
        null => " under the fitted curve",
        { Candidates.Count: > 0, Method: RobustMethod.Bayesian } =>
            ", on average over the fitted curves with those weights",
        { Candidates.Count: > 0 } =>
            ", in the worst case over the fitted curves that have at least 5% of the largest weight",
        { Method: RobustMethod.Bayesian } => $", on average over {Ranges(robust)}, weighted by the profile likelihood",
        _ => $", in the worst case over {Ranges(robust)}, narrowed to the 95% confidence intervals",
    };

    private static string Ranges(Robustness robust) =>
        List(robust.Ranges.Select(each => $"{each.Key} from {Stated(each.Value.Low)} to {Stated(each.Value.High)}"));

    private static string? Closing(Scenario trial) => trial.Decision?.Drop is not { } drop
        ? null
        : "Closing doses. A dose will be closed if the posterior probability that its effect exceeds "
            + $"{Stated(drop.Effect)} is below {Level(drop.Below)}, and will stay closed. The next stage will keep its "
            + "size, and the open arms their ratios. If no dose is left, the trial will stop.";

    private static string? Futility(Scenario trial)
    {
        if (trial.Test?.Futility is not { } rule)
        {
            return null;
        }

        string truth = rule.Power switch
        {
            FutilityPower.Predictive => "averaged over the posterior distribution of the arms' means from a flat prior",
            FutilityPower.ConditionalObserved => "if the arms' true means are those estimated so far",
            _ => "if the true effects are those of the planning curve",
        };
        string power = rule.Power == FutilityPower.Predictive ? "predictive power" : "conditional power";
        return $"Futility. The trial will stop if the {power} is below {Level(rule.Below)}. That is the probability "
            + $"that the final test rejects, given the data so far, {truth}. It will be computed for the contrast "
            + "test of a fixed design on all the data, as if every patient gave an outcome.";
    }

    private static string? EarlyDecision(Scenario trial) => trial.Decision?.Early is not [_, ..] early
        ? null
        : "Early decision. The final decision rule will be applied to the data so far, and the trial will end if it "
            + $"says {string.Join(" or ", early.Select(DecisionText.Word))}."
            + (early.Contains(DecisionOutcome.Go) && trial.Test?.Futility is not null
                ? " A go cannot overrule a stop for futility."
                : "");
}
