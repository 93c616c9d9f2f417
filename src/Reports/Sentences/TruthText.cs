using DoseGrain.Statistics;
using static System.FormattableString;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>A way in which simulated data depart from what the analysis assumes.</summary>
/// <param name="Key">The study key that states the departure.</param>
internal sealed record TruthDeparture(string Key, string Words)
{
    /// <summary>Whether a varied path sets the key, a part of it, or a whole that holds it.</summary>
    public bool IsSetBy(string path) => $"{path}.".StartsWith($"{Key}.", StringComparison.Ordinal)
        || Key.StartsWith($"{path}.", StringComparison.Ordinal);
}

/// <summary>What generates a simulation's data, in words.</summary>
internal static class TruthText
{
    /// <summary>The true curve; null where the truth is flat by name, is drawn, or is a list of means.</summary>
    public static Model? CurveOf(Scenario scenario) => scenario.Simulation switch
    {
        { TruthMeans: not null } => null,
        _ when scenario.DrawsTruths => null,
        { TruthName: { } name } => scenario.CandidateCurves() is { Count: > 0 } candidates
            ? candidates.FirstOrDefault(each => each.Name == name).Model
            : name == Simulation.Flat ? null : scenario.Model,
        var simulation => simulation?.Truth ?? scenario.Model,
    };

    public static string Describe(Scenario scenario) => (scenario.Simulation?.TruthMeans, CurveOf(scenario)) switch
    {
        ({ } means, _) => $"none: the means are {Numbers(means)}, on the link's scale",
        (_, { } curve) => Assumptions.Describe(curve),
        _ when scenario.DrawsTruths => "each trial draws its own from the prior",
        _ => "flat, at the control's planned mean",
    };

    public static IEnumerable<TruthDeparture> Departures(Scenario scenario)
    {
        Simulation? simulation = scenario.Simulation;
        if (simulation?.Drift?.ByStage is { } shifts && shifts.Any(shift => shift != 0))
        {
            yield return new("simulation.drift", $"a drift that shifts the stages by {Numbers(shifts)}");
        }

        if (simulation?.Drift is { OverEnrolment: not 0 } drift)
        {
            yield return new("simulation.drift", $"a drift of {Number(drift.OverEnrolment)} over the enrolment");
        }

        if (simulation is { ControlShift: not 0 and var moved })
        {
            yield return new("simulation.controlShift", $"the control and every other arm moved by {Number(moved)}");
        }

        if (simulation?.SdByArm is { } sds)
        {
            yield return new("simulation.response.sdByArm", $"true SDs by arm of {Numbers(sds)}");
        }

        if (simulation?.Errors is { } errors)
        {
            yield return new("simulation.response.errors", errors switch
            {
                StudentErrors student => $"t errors on {Number(student.Df)} degrees of freedom",
                LognormalErrors lognormal => $"lognormal errors of sigma {Number(lognormal.Sigma)}",
                _ => "errors that are not normal",
            });
        }
    }

    /// <summary>The same departures as numbers. An item is the stage or the arm that a number belongs to.</summary>
    public static IEnumerable<(string Key, string? Item, double Value)> Settings(Scenario scenario)
    {
        Simulation simulation = scenario.Simulation!;
        IEnumerable<string> Arms() => scenario.Arms.Count > 0
            ? scenario.TrialArms.Select(arm => arm.Name)
            : (scenario.Doses.Levels ?? []).Select(dose => Invariant($"{dose}"));
        (string Key, double? Value)[] single =
        [
            ("drift.overEnrolment", simulation.Drift is { OverEnrolment: not 0 } drift ? drift.OverEnrolment : null),
            ("controlShift", simulation.ControlShift != 0 ? simulation.ControlShift : null),
            ("response.errors.df", (simulation.Errors as StudentErrors)?.Df),
            ("response.errors.sigma", (simulation.Errors as LognormalErrors)?.Sigma),
        ];
        return
        [
            .. (simulation.Drift?.ByStage ?? []).Select((shift, i) => ("drift.byStage", Invariant($"{i}"), shift)),
            .. (simulation.SdByArm ?? []).Zip(Arms(), (sd, arm) => ("response.sdByArm", arm, sd)),
            .. (simulation.TruthMeans ?? []).Zip(Arms(), (mean, arm) => ("truth.means", arm, mean)),
            .. single.Where(each => each.Value is not null)
                .Select(each => (each.Key, (string?)null, each.Value!.Value)),
        ];
    }

    private static string Numbers(IEnumerable<double> values) => List(values.Select(value => Number(value)));
}
