using DoseGrain.Statistics;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of a model fitted to real data.</summary>
internal static class FitSentences
{
    public static Passage Opening(FitDocument document)
    {
        Scenario scenario = document.Study.Design;
        FitResult fit = document.Fit;
        string? outOfRange = TargetSentences.OutOfRange(scenario, fit);
        string? targets = TargetSentences.WithinRange(scenario, fit);
        string? pending = VisitText.Pending(scenario, document.Data, fit, atInterim: false);
        string? fitting = Join(Status(scenario, fit), pending);
        string?[] rest =
        [
            VisitText.Fitted(scenario, fit.Visits, atInterim: false),
            AuditSentences.Of(fit.Interims),
            ArmSentences.Comparators(scenario, fit),
            ArmSentences.Stages(scenario, fit),
            document.Data.Reading?.Sentence,
        ];
        string? doubt = fit.Test is { Rejected: false } && fit.Leading() is not null
            ? "Without a dose response shown, the estimates may describe mere noise."
            : null;
        Passage passage = (fit.Test, Join(targets, outOfRange)) switch
        {
            (null, null) => new(Status(scenario, fit), [pending, .. rest]),
            (null, { } doses) => new(doses, [fitting, .. rest]),
            ({ } test, _) => new(
                Join(TestSentences.Decision(scenario.Test!, test), ArmSentences.Disagreement(fit), outOfRange)!,
                [TestSentences.Basis(scenario, test), Join(doubt, targets, fitting), .. rest]),
        };
        return passage with { Notices = Given(scenario.PoolingCaution) };
    }

    public static string Status(Scenario scenario, FitResult fit)
    {
        string outcomes = Basis(fit);
        if (fit.Candidates is { Count: > 1 } candidates)
        {
            return Choice(scenario, fit, $"{Count(candidates.Count, "candidate curve")}", outcomes);
        }

        return (fit.Candidates?[0].Status ?? fit.Status) switch
        {
            FitStatus.Converged => $"The curve was fitted to {outcomes}.",
            FitStatus.AtBound =>
                $"The fit to {outcomes} ended at a bound, so its intervals are rough. The warnings say which.",
            _ => $"The curve could not be fitted to {outcomes}.",
        };
    }

    public static bool IsAveraged(Scenario scenario, FitResult fit) =>
        fit.Candidates is not null && scenario.Fit.Select == SelectionRule.Average;

    /// <summary>The curve that gives the targets and the effects: "selected curve (emax)".</summary>
    public static string Curve(Scenario scenario, FitResult fit) =>
        IsAveraged(scenario, fit) ? "averaged curve"
        : fit.Candidates?.FirstOrDefault(each => each.Selected) is { } selected ? $"selected curve ({selected.Name})"
        : "fitted curve";

    /// <summary>"95% Wald interval".</summary>
    public static string IntervalName(Scenario scenario) =>
        $"{Level(scenario.Fit.Level)} {(scenario.Intervals == IntervalMethod.Wald ? "Wald" : "profile")} interval";

    public static string Interval(Estimate estimate) => estimate switch
    {
        { Lower: double.NaN, Upper: double.NaN } => "not available",
        { Value: double.NaN, Upper: double.NaN } => $"{Number(estimate.Lower)} or more, if it exists",
        _ => $"{Limit(estimate.Lower, estimate.LowerEnd, "below")} to "
            + $"{Limit(estimate.Upper, estimate.UpperEnd, "past")}",
    };

    /// <summary>What the curves were fitted to.</summary>
    private static string Basis(FitResult fit)
    {
        string patients = Count(fit.Visits?.Analysed ?? fit.Patients, "patient");
        string[] covariates = [.. (fit.Covariates ?? []).Select(one => Quoted(one.Name)).Distinct()];
        return fit.FittedEstimates is { } estimates
            ? $"{Count(estimates, "estimate")}{(fit.Patients > 0 ? $" from {patients}" : "")}"
            : $"the outcomes of {patients}{(covariates.Length > 0 ? $" (adjusted for {List(covariates)})" : "")}";
    }

    private static string Limit(double value, IntervalEnd? end, string beyond) => end switch
    {
        IntervalEnd.AtBound => $"{Number(value)} [bound]",
        IntervalEnd.PastRange when value == 0 => "0 [least dose]",
        IntervalEnd.PastRange when double.IsFinite(value) => $"{beyond} {Number(value)}",
        null => Number(value),
        _ => "no limit",
    };

    private static string Choice(Scenario scenario, FitResult fit, string curves, string outcomes)
    {
        if (fit.Candidates!.FirstOrDefault(each => each.Selected && each.Model is not null) is not { } selected)
        {
            return $"None of the {curves} could be fitted to {outcomes}.";
        }

        // A fit without a test, as at an interim, has no contrasts to choose by.
        var untested = new FitSettings { Select = IsAveraged(scenario, fit) ? SelectionRule.Average : default };
        string how = TestText.Selection(fit.Test is null ? untested : scenario.Fit);
        CandidateFit[] alike =
            [.. fit.Candidates!.Where(each => each.Aic == selected.Aic && each.Model!.IsSameCurve(selected.Model!))];
        string names = List(alike.Select(each => Quoted(each.Name)));
        bool hasChoice = alike.Length < fit.Candidates!.Count;
        string choice = (alike.Length, IsAveraged(scenario, fit)) switch
        {
            (1, true) =>
                $"The curve shown is {how}; {selected.Name} has the greatest weight, {Percent(selected.Weight, 0)}.",
            (1, false) => $"{Quoted(selected.Name)} is selected as {how}.",
            (_, true) => $"The curve shown is {how}. {names} have the same model and share one fit, with a weight of "
                + $"{Percent(alike.Sum(each => each.Weight), 0)} together.",
            _ => $"{names} have the same model and share one fit, which goes by the name {Quoted(selected.Name)}. "
                + (hasChoice ? $"It is selected as {how}." : "So there is no curve to choose."),
        };
        string bound = selected.Status == FitStatus.AtBound ? " Its fit ended at a bound." : "";
        string given = !hasChoice || IsAveraged(scenario, fit) || scenario.Intervals != IntervalMethod.Wald
            ? ""
            : " Its intervals take that choice as given, and so are too narrow.";
        return $"The {curves} were fitted to {outcomes}. {choice}{given}{bound}";
    }
}
