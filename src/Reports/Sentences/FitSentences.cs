using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of a model fitted to real data.</summary>
internal static class FitSentences
{
    private const int MostTargets = 5;

    public static Passage Opening(FitDocument document)
    {
        string? targets = Targets(document.Study.Design, document.Fit);
        string status = Status(document.Fit);
        return new Passage(
            targets ?? status,
            Join(targets is null ? null : status, Pending(document.Data)),
            document.Data.Reading?.Sentence);
    }

    public static string Status(FitResult fit) => fit.Status switch
    {
        FitStatus.Converged => $"The curve was fitted to the outcomes of {Count(fit.Patients, "patient")}.",
        FitStatus.AtBound => $"The fit to the outcomes of {Count(fit.Patients, "patient")} ended at a bound, so its "
            + "intervals are rough. The warnings say which.",
        _ => $"The curve could not be fitted to the outcomes of {Count(fit.Patients, "patient")}.",
    };

    public static string? Targets(Scenario scenario, FitResult fit)
    {
        string[] targets =
        [
            .. fit.Targets.Where(target => !double.IsNaN(target.Value.Value)).Take(MostTargets).Select(target =>
                $"the {Target(target.Key)} is {Number(target.Value.Value)} "
                + $"({Level(scenario.Fit.Level)} interval {Interval(target.Value)})"),
        ];
        string curve = fit.Candidates?.MaxBy(candidate => candidate.Weight) is { } likeliest
            ? $"candidate curve of greatest weight ({likeliest.Name})"
            : "fitted curve";
        return targets.Length == 0 ? null : $"By the {curve}, {List(targets)}.";
    }

    public static string? Pending(DataFile data) => data.Pending == 0
        ? null
        : $"Of the {Count(data.Enrolled)} enrolled, {Count(data.Pending)} {(data.Pending == 1 ? "has" : "have")} "
            + "no outcome yet.";

    /// <summary>"95% Wald interval".</summary>
    public static string IntervalName(Scenario scenario) =>
        $"{Level(scenario.Fit.Level)} {(scenario.Fit.Intervals == IntervalMethod.Wald ? "Wald" : "profile")} interval";

    public static string Interval(Estimate estimate) => double.IsNaN(estimate.Lower) && double.IsNaN(estimate.Upper)
        ? "not available"
        : $"{Limit(estimate.Lower, estimate.LowerEnd, "below")} to {Limit(estimate.Upper, estimate.UpperEnd, "past")}";

    private static string Limit(double value, IntervalEnd? end, string beyond) => end switch
    {
        IntervalEnd.AtBound => $"{Number(value)} [bound]",
        IntervalEnd.PastRange when double.IsFinite(value) => $"{beyond} {Number(value)}",
        null => Number(value),
        _ => "no limit",
    };
}
