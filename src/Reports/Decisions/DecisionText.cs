using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>A study's prior and decision rules in words, and the phrases that results share.</summary>
internal static class DecisionText
{
    /// <summary>The prior and the rules, for a list of assumptions; none without a posterior.</summary>
    public static IEnumerable<(string Term, string? Value)> Facts(Scenario scenario) => !scenario.HasPosterior ? [] :
    [
        ("Prior", Describe(scenario.Prior ?? new PriorSettings(), scenario)),
        ("Historical controls", Describe(scenario.Prior?.Control)),
        ("Decision", Describe(scenario.Decision)),
        ("Dose to take forward", scenario.Decision?.Dose is { } dose
            ? $"the least whose effect exceeds {Number(dose.Effect)} with a probability of at least "
                + Level(dose.Probability)
            : null),
        ("Decisions at an interim", AtInterim(scenario)),
    ];

    /// <summary>"go", "consider" or "stop".</summary>
    public static string Word(DecisionOutcome outcome) => outcome.ToString().ToLowerInvariant();

    /// <summary>How effects are to be read: "Effects are over the control, and positive towards benefit."</summary>
    public static string Reading(Scenario scenario) =>
        $"Effects are over the control{ResponseText.Scale(scenario.Response)}, and positive towards benefit.";

    /// <summary>A probability with the digits that it takes to see on which side of a threshold it lies.</summary>
    public static string Probability(double probability, double threshold = double.NaN)
    {
        int digits = Wording.DigitsFor([100 * probability, 100 * threshold], 3);
        return digits > 3 ? $"{Number(100 * probability, digits)}%"
            : probability > 0.9995 && !(threshold > 0.999) ? "over 99.9%"
            : probability < 0.0005 && !(threshold < 0.001) ? "under 0.1%"
            : Percent(probability);
    }

    /// <summary>An arm in a sentence: "dose 25", or its own name in quotes.</summary>
    public static string Arm(string? name, double? dose) =>
        dose is { } some && (name is null || new ArmLabel(some, name).IsDose)
            ? $"dose {Number(some, 6)}"
            : Phrases.Quoted(Shorten(name ?? ""));

    public static string? Closed(DecisionResult decision) => decision.Dropped.Count == 0
        ? null
        : List(decision.Dropped.Select((dose, i) => Arm(decision.DroppedArms.ElementAtOrDefault(i), dose)));

    /// <summary>Whether a decision rule can end the trial, or close arms, at an interim.</summary>
    public static bool ActsAtInterims(Scenario scenario) =>
        scenario is { Stages.Count: > 1, Decision: { Early.Count: > 0 } or { Drop: not null } };

    private static string Describe(PriorSettings prior, Scenario scenario)
    {
        string sd = prior.EffectSd is { } stated ? Number(stated) : "twice the candidates' largest effect";
        string[] named = [.. prior.ShapeSdOf.Select(each => $"{Number(each.Value)} for {each.Key}")];
        string others = prior.ShapeSd is { } all ? Number(all) : "1 for a dose and 0.5 for an exponent";
        return $"the largest effect is normal, with mean {Number(prior.EffectMean)} and SD {sd}. The logarithm of each "
            + "shape parameter is normal about the candidate's value, with SD "
            + $"{(named.Length > 0 ? $"{List(named)}, and otherwise " : "")}{others}. {Reading(scenario)}";
    }

    private static string? Describe(HistoricalControls? control)
    {
        if (control is null)
        {
            return null;
        }

        string scale = control.Heterogeneity is { } stated ? Number(stated) : "half the SD of one patient";
        return $"{string.Join("; ", control.History.Select(Describe))}. "
            + (control.Heterogeneity == 0
                ? "The trials share one true mean. "
                : $"The SD between the trials' true means is half-normal, with the scale {scale}. ")
            + (control.Robust > 0 ? $"A vague part has the weight {Level(control.Robust)}. " : "")
            + "The history enters the posterior and the decisions, and never the test's statistic";
    }

    private static string Describe(HistoricalArm arm) => arm switch
    {
        { Responders: { } responders, Patients: { } all } => $"{Count(responders, "responder")} of {Count(all)}",
        { Se: { } se } => $"mean {Number(arm.Mean ?? double.NaN)} (SE {Number(se)})",
        _ => $"mean {Number(arm.Mean ?? double.NaN)} (SD {Number(arm.Sd ?? double.NaN)}, "
            + $"{Count(arm.Patients ?? 0, "patient")})",
    };

    private static string? Describe(DecisionSettings? rules) => rules is null
        ? null
        : $"stop if the largest effect exceeds the target {Number(rules.Target)} with a probability of at most "
            + $"{Level(rules.Stop)}; otherwise go if it exceeds the minimum {Number(rules.Minimum)} with a probability "
            + $"of at least {Level(rules.Go)}; otherwise consider";

    private static string? AtInterim(Scenario scenario) => !ActsAtInterims(scenario) ? null : Phrases.Join(
        scenario.Decision!.Early is [_, ..] early
            ? $"{string.Join(" or ", early.Select(outcome => $"a {Word(outcome)}"))} ends the trial"
                + (scenario.Test is null ? "." : ", which then has no test.")
            : null,
        scenario.Decision.Drop is { } drop
            ? $"Each dose is closed whose effect exceeds {Number(drop.Effect)} with a probability under "
                + $"{Level(drop.Below)}. With no dose left, the trial stops."
            : null);
}
