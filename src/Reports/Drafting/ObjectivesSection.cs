using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The trial's objectives, its endpoint and its estimand.</summary>
internal static class ObjectivesSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        string?[] aims =
        [
            trial.Test is null ? null : "test for a dose response",
            "estimate the dose–response curve",
            trial.Decision is null ? null : "lead to a decision of go, consider or stop",
        ];
        return
        [
            new HeadingBlock("Objectives and endpoint"),
            new ParagraphBlock(
                new Gap("objective", "the trial's primary objective, with the drug and the indication."),
                $"The statistical analysis will {List(Phrases.Given(aims))}.",
                trial.StatesCriterion ? $"Its particular aim is {trial.Criterion.Aim}." : null,
                EstimationSection.ScaleOfAim(trial)),
            new ParagraphBlock(
                new Gap("endpoint", EndpointPrompt(trial)), Endpoint(trial), Visits(trial.Visits), Benefit(draft)),
            new HeadingBlock("Estimand and analysis set"),
            new ParagraphBlock(
                new Gap("population", "the population, and which patients the analysis set includes."),
                $"The effect of a dose will be summarised as its {DraftTerms.Effect(trial.Response)} against the "
                    + $"control{(trial.Visits is null ? "" : ", at the last visit")}.",
                new Gap(
                    "intercurrent events",
                    "the intercurrent events, such as rescue medication, and the strategy for each.")),
        ];
    }

    private static string EndpointPrompt(Scenario trial) => trial switch
    {
        { Response: BinaryResponse } => "the endpoint's name, the definition of a responder, and when it is assessed.",
        { Response: CountResponse } => "the counted event, the period of observation, and the unit of exposure.",
        { Visits: not null } => "the endpoint's name and unit, and the unit of time.",
        { Model.Responses.Count: > 1 } => "each endpoint's definition and unit, and when it is measured.",
        _ => "the endpoint's name and unit, and when it is measured.",
    };

    private static string Endpoint(Scenario trial) => trial switch
    {
        { Response: BinaryResponse } => "The primary endpoint is binary: each patient is a responder or not.",
        { Response: CountResponse count } => "The primary endpoint is a count of events, and will be analysed as "
            + $"{(count.Size is null ? "Poisson" : "negative binomial")} distributed.",
        { Model.Responses: { Count: > 1 } names } =>
            $"The trial has {Count(names.Count)} continuous endpoints, {List(names.Select(Phrases.Quoted))}, which "
                + "will be analysed together as multivariate normal.",
        _ => "The primary endpoint is continuous, and will be analysed as normally distributed.",
    };

    private static string? Visits(Visits? visits) => visits is null ? null
        : $"It will be measured {(visits.Baseline ? "at baseline and " : "")}at "
            + $"{(visits.Times.Count > 1 ? "times" : "time")} {List(visits.Times.Select(DraftTerms.Stated))} after "
            + $"enrolment.{(visits.Times.Count > 1 ? " The last of these visits is the primary time point." : "")}";

    /// <summary>A study that does not state the benefit has only the direction of its planned effects.</summary>
    private static Sentence Benefit(ProtocolDraft draft)
    {
        string way = draft.Outline.Direction > 0 ? "higher" : "lower";
        string value = ResponseText.MeanName(draft.Trial.Response);
        string of = DraftTerms.TestedEndpoint(draft.Trial) is { } name ? $" of {Phrases.Quoted(name)}" : "";
        return draft.Trial.Benefit is null
            ? new Gap("direction of benefit", $"the direction of benefit. The plan expects a {way} {value}{of}.")
            : new Sentence($"A {way} {value}{of} is a benefit.");
    }
}
