using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Decisions.DecisionText;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>What is said of one trial's posterior and decision, at its end or at an interim.</summary>
internal static class DecisionSentences
{
    private const string NoDecision = "These data allow no decision: they give no posterior. The warnings say why.";

    /// <summary>Puts the decision before what a fit would otherwise open with.</summary>
    public static Passage Lead(Scenario scenario, FitResult fit, Passage rest) =>
        (scenario.Decision, fit.Decision) switch
        {
            (null, _) when fit.Posterior is null => rest,
            (null, _) => rest with { Paragraphs = [Posterior(scenario, fit.Posterior), .. rest.Paragraphs] },
            (_, null) => rest with { Lead = NoDecision, Paragraphs = [rest.Lead, .. rest.Paragraphs] },
            var (rules, decision) => rest with
            {
                Lead = Final(rules, decision),
                Paragraphs =
                [
                    decision.EndsTrial == true
                        ? Join("On the interim's data:", Reason(rules, decision), DoseReason(rules, decision, null))
                        : Join(Reason(rules, decision), DoseReason(rules, decision, fit.Posterior)),
                    Posterior(scenario, fit.Posterior),
                    Join(rest.Lead, Disagreement(decision, fit.Test)),
                    .. rest.Paragraphs,
                ],
            },
        };

    /// <summary>Puts the decision before what an interim would otherwise open with.</summary>
    /// <param name="next">The next stage as an instruction: "treat 20 patients at dose 0 and ...".</param>
    public static Passage Lead(Scenario scenario, InterimResult interim, string next, Passage rest)
    {
        string? posterior = Posterior(scenario, interim.Posterior);
        if (scenario.Decision is not { } rules || interim.Decision is not { } decision)
        {
            string? finding = posterior ?? (scenario.Decision is null ? null : NoDecision);
            return finding is null ? rest : rest with { Paragraphs = [finding, .. rest.Paragraphs] };
        }

        string reasons = Join(
            Reason(rules, decision), DoseReason(rules, decision, interim.Posterior), DropReason(rules, decision))!;
        bool isFutile = interim.Futility is { Stop: true };
        (string Lead, string?[] Before) opening = (decision.EndsTrial == true, isFutile) switch
        {
            (true, false) => (
                AtInterim(scenario, decision),
                [reasons, posterior, $"If the trial goes on all the same, {next}"]),
            (true, true) => (AtInterim(scenario, decision), [reasons, posterior, rest.Lead]),
            (false, true) => (rest.Lead, [Join(SoFar(rules, decision), reasons), posterior]),
            _ => ($"{AtInterim(scenario, decision)} {rest.Lead}", [reasons, posterior]),
        };
        return rest with { Lead = opening.Lead, Paragraphs = [.. opening.Before, .. rest.Paragraphs] };
    }

    /// <summary>"The decision is go, with dose 25."</summary>
    public static string Final(DecisionSettings rules, DecisionResult decision) =>
        $"The decision is {Outcome(rules, decision)}" + decision switch
        {
            { EndsTrial: not true } => ".",
            { NoDoseLeft: true } => ": an interim left no dose open, and so ended the trial.",
            { Outcome: DecisionOutcome.Stop } when decision.AboveTarget > rules.Stop =>
                ": the futility rule ended the trial at an interim.",
            _ => ", as made by the interim that ended the trial.",
        };

    /// <summary>A simulated trial's look, in one paragraph.</summary>
    public static string AtLook(Scenario scenario, DecisionResult decision) =>
        $"{AtInterim(scenario, decision)} {Reason(scenario.Decision!, decision)}";

    /// <summary>Whether the trial ends or goes on, with the arms that are closed.</summary>
    private static string AtInterim(Scenario scenario, DecisionResult decision)
    {
        DecisionSettings rules = scenario.Decision!;
        if (decision.NoDoseLeft == true)
        {
            return "The decision is stop, and it ends the trial at this interim: no dose is left open.";
        }

        if (decision.EndsTrial == true)
        {
            return $"The decision is {Outcome(rules, decision)}, and it ends the trial at this interim."
                + (decision.Outcome == DecisionOutcome.Go && scenario.Test is not null
                    ? " An early go is no rejection: a trial that ends here has no test."
                    : "");
        }

        string closed = Closed(decision) is { } arms ? $", without {arms}" : "";
        return $"The trial goes on{closed}. {SoFar(rules, decision)}";
    }

    /// <summary>The probabilities that the outcome rests on, each against its threshold.</summary>
    public static string Reason(DecisionSettings rules, DecisionResult decision) =>
        $"The probability that the largest effect exceeds the target {Number(rules.Target)} is "
        + $"{Probability(decision.AboveTarget, rules.Stop)}, where {Level(rules.Stop)} or less means stop. That it "
        + $"exceeds the minimum {Number(rules.Minimum)} is {Probability(decision.AboveMinimum, rules.Go)}, where "
        + $"{Level(rules.Go)} or more means go{(decision.AboveTarget <= rules.Stop && decision.AboveMinimum >= rules.Go
            ? ", but a stop comes first"
            : "")}.";

    private static string SoFar(DecisionSettings rules, DecisionResult decision) =>
        $"On the data so far, the decision would be {Outcome(rules, decision)}"
        + (decision.Outcome == DecisionOutcome.Consider
            ? "."
            : rules.Early.Contains(decision.Outcome) ? ", but the futility rule comes first."
            : $", but a {Word(decision.Outcome)} does not end this trial at an interim.");

    private static string Outcome(DecisionSettings rules, DecisionResult decision) => decision.Outcome switch
    {
        DecisionOutcome.Go when rules.Dose is null => "go",
        DecisionOutcome.Go when decision.Dose is null => "go, though no dose meets the dose rule",
        DecisionOutcome.Go when decision.DroppedArms.Contains(decision.Arm) =>
            $"go, with {Arm(decision.Arm, decision.Dose)}, though an interim closed that arm",
        DecisionOutcome.Go => $"go, with {Arm(decision.Arm, decision.Dose)}",
        DecisionOutcome.Consider => "“consider”: neither go nor stop",
        _ => "stop",
    };

    private static string? DoseReason(DecisionSettings rules, DecisionResult decision, PosteriorResult? posterior)
    {
        if (rules.Dose is not { } rule)
        {
            return null;
        }

        string meets = $"exceeds {Number(rule.Effect)} with a probability of at least {Level(rule.Probability)}";
        if (decision.Dose is null)
        {
            return $"No dose has an effect that {meets}.";
        }

        PosteriorArm? arm = posterior?.Arms
            .FirstOrDefault(each => each.Dose == decision.Dose && (decision.Arm ?? each.Name) == each.Name);
        string effect = arm is null
            ? ""
            : $" Its effect is {Effect(arm.Mean, arm.Lower, arm.Upper, posterior!.Level)}.";
        return $"The least dose whose effect {meets} is {Arm(decision.Arm, decision.Dose)}"
            + (decision.Outcome == DecisionOutcome.Go ? $".{effect}" : ", but a dose goes forward only with a go.");
    }

    private static string? DropReason(DecisionSettings rules, DecisionResult decision) =>
        rules.Drop is { } rule && (decision.Dropped.Count > 0 || decision.NoDoseLeft == true)
            ? $"A dose is closed for good once its effect exceeds {Number(rule.Effect)} with a probability under "
                + $"{Level(rule.Below)}."
            : null;

    private static string Effect(double mean, double lower, double upper, double level) =>
        $"{Number(mean, 3)} ({Level(level)} credible interval {Number(lower, 3)} to {Number(upper, 3)})";

    private static string? Posterior(Scenario scenario, PosteriorResult? posterior)
    {
        if (posterior is not { Largest: var largest })
        {
            return null;
        }

        (string name, double probability) = posterior.Candidates.MaxBy(each => each.Value);
        return Join(
            "The largest effect has the posterior mean "
                + $"{Effect(largest.Mean, largest.Lower, largest.Upper, posterior.Level)}.",
            Reading(scenario),
            posterior.Candidates.Count > 1
                ? $"The most probable candidate is {Quoted(name)}, at {Probability(probability)}."
                : null,
            History(posterior.History));
    }

    private static string? History(HistoryCheck? check) => check switch
    {
        null or { Observed: double.NaN } => null,
        _ => $"The control {(check.Conflict ? "conflicts with" : "shows no conflict with")} the history: its mean is "
            + $"{Number(check.Observed, 3)} (SE {Number(check.Se, 3)}), where the history predicts "
            + $"{Number(check.Expected, 3)}.",
    };

    /// <summary>A reader who sees a go beside a test that does not reject may take one of them for an error.</summary>
    private static string? Disagreement(DecisionResult decision, TestResult? test) =>
        (decision.Outcome, test) switch
        {
            (DecisionOutcome.Go, { Rejected: false, P: not double.NaN }) =>
                "A go is a decision by the posterior, and no rejection.",
            (DecisionOutcome.Stop, { Rejected: true, OppositeEffect: not true }) =>
                "The test asks whether there is an effect, and the decision whether the effect is large enough.",
            _ => null,
        };
}
