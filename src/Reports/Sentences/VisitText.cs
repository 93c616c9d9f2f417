using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of a trial's visits, of their analysis, and of outcomes that are missing.</summary>
internal static class VisitText
{
    /// <summary>The visits as they are planned and simulated; null where there are none.</summary>
    public static string? Describe(Visits? visits)
    {
        if (visits is null)
        {
            return null;
        }

        IEnumerable<double> onset = Enumerable.Range(0, visits.Times.Count).Select(visits.OnsetAt);
        string?[] parts =
        [
            $"{(visits.Baseline ? "a baseline, and then " : "")}at {Times(visits.Times)}",
            visits.Times.Count > 1 ? $"they show {List(onset.Select(s => Percent(s, 0)))} of the final effect" : null,
            visits.Measurements > 1 ? Describe(visits.Correlation) : null,
            visits.Sd is { } sds ? $"the measurements have the SDs {List(sds.Select(sd => Number(sd)))}" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <summary>How the protocol analyses visits or missing outcomes; null where it just leaves them out.</summary>
    public static string? Analysis(Scenario scenario) => scenario switch
    {
        { Fit.Missing: MissingOutcomes.NonResponder } => "a patient without an outcome counts as a non-responder",
        { Visits: null } => null,
        _ when !UsesEarlyVisits(scenario) => Model(scenario),
        _ => $"{Model(scenario)}, by REML; its covariance is "
            + string.Join(", or failing that ", scenario.Fit.Covariance.Select(Name)),
    };

    /// <summary>What a plan's powers allow for, where they allow for dropout.</summary>
    public static string? PowerBasis(Scenario scenario)
    {
        string dropout = $"dropout of {CalendarText.ExpectedDropout(scenario)}";
        string analysis = scenario.Visits is null ? "non-responder imputation" : Model(scenario);
        return !scenario.PowerAllowsForDropout ? null : Join(
            $"The figures are those of {analysis}.",
            scenario.ExpectedDropout == 0
                ? "They assume that nobody drops out. To allow for dropout, set simulation.dropout."
                : $"They allow for {dropout}, at random, so the patients are those to enrol.");
    }

    /// <summary>The model that was fitted to real data, its patients, and what their early visits added.</summary>
    public static string? Fitted(Scenario scenario, VisitResult? visits, bool atInterim)
    {
        if (visits is null)
        {
            return null;
        }

        string enrolled = $"Of the {Count(visits.Enrolled)} enrolled, {Count(visits.Completers)} "
            + $"{(visits.Completers == 1 ? "has" : "have")} the last visit, at {Times([visits.Times[^1]])}";
        if (!UsesEarlyVisits(scenario))
        {
            return $"The analysis is {Model(scenario)}. {enrolled}"
                + (visits.Enrolled > visits.Completers ? ", and the others have no part in it." : ".");
        }

        int early = visits.Analysed - visits.Completers;
        int none = visits.Enrolled - visits.Analysed;
        string patients = $"{Count(early)} more {(early == 1 ? "has" : "have")} earlier visits";
        return Join(
            $"The analysis is {Model(scenario)}, whose covariance is {Name(visits.Covariance)}.",
            $"{enrolled}{(early > 0 ? $", and {patients}" : "")}.",
            early > 0 && visits.InformationGain is { } gain && double.IsFinite(gain)
                ? $"Those earlier visits add {Percent(gain)} to the completers' information on the differences from "
                    + $"the control, as much as about {Count((long)Math.Round(gain * visits.Completers), "completer")}."
                : null,
            none > 0 ? $"The other {Count(none)} {(none == 1 ? "has" : "have")} no part in the model." : null,
            !atInterim && visits.Enrolled > visits.Completers
                ? "The model assumes that outcomes are missing at random, given those that were seen."
                : null);
    }

    /// <summary>What became of the enrolled patients who have no outcome; null where there are none.</summary>
    public static string? Pending(Scenario scenario, DataFile data, FitResult fit, bool atInterim)
    {
        string some = $"Of the {Count(data.Enrolled)} enrolled, {Count(data.Pending)} "
            + (data.Pending == 1 ? "has" : "have");
        string imputed = data.Pending == 1 ? "counts as a non-responder" : "count as non-responders";

        // An interim cannot tell those who have left from those whose outcomes are pending, and imputes neither.
        bool imputes = scenario.Fit.Missing == MissingOutcomes.NonResponder && data.Data.Estimates is null
            && !(atInterim && scenario.Accrual is { LeavesOutcomesPending: true });
        return data.Pending == 0 || fit.Visits is not null ? null
            : scenario.Visits is not null && data.Data.Visits is not null ? $"{some} no outcome at the last visit."
            : imputes ? $"{some} no outcome, and {imputed}."
            : atInterim ? $"{some} no outcome yet."
            : $"{some} no outcome, and no part in the fit.";
    }

    public static string Name(CovarianceStructure structure) => structure switch
    {
        CovarianceStructure.Unstructured => "unstructured",
        CovarianceStructure.HeterogeneousToeplitz => "heterogeneous Toeplitz",
        CovarianceStructure.HeterogeneousAr1 => "heterogeneous AR(1)",
        CovarianceStructure.HeterogeneousCompoundSymmetry => "heterogeneous compound symmetry",
        CovarianceStructure.Toeplitz => "Toeplitz",
        CovarianceStructure.Ar1 => "AR(1)",
        _ => "compound symmetry",
    };

    public static bool UsesEarlyVisits(Scenario scenario) =>
        scenario is { Visits.Times.Count: > 1, Fit.Analysis: VisitAnalysis.Mmrm };

    private static string Model(Scenario scenario) => (UsesEarlyVisits(scenario), scenario.Visits!.Baseline) switch
    {
        (true, true) => "a mixed model for repeated measures (MMRM) that adjusts for the baseline",
        (true, false) => "a mixed model for repeated measures (MMRM)",
        (false, true) => "an analysis of covariance of the last visit on the baseline",
        (false, false) => "an analysis of the last visit alone",
    };

    private static string Times(IReadOnlyList<double> times) =>
        $"{(times.Count == 1 ? "time" : "times")} {List(times.Select(time => Number(time, 6)))}";

    private static string? Describe(VisitCorrelation? correlation) => correlation switch
    {
        { Equal: { } equal } => $"any two measurements of a patient have the correlation {Number(equal)}",
        { Ar: { } ar } =>
            $"neighbouring measurements have the correlation {Number(ar)}, which falls geometrically with the distance",
        { Matrix: { } rows } => "a patient's measurements have stated correlations, of "
            + Span(rows.SelectMany((row, i) => row.Take(i)), value => Number(value)),
        _ => null,
    };
}
