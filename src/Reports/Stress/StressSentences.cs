using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Studies.Stress;
using static DoseGrain.Reports.Typeset;
using Finding = System.Collections.Generic.KeyValuePair<string, DoseGrain.Studies.DepartureResult>;

namespace DoseGrain.Reports.Stress;

/// <summary>Says where a stress test's type I error fails or its power collapses, and what would mend it.</summary>
internal sealed class StressSentences(StressDocument stress)
{
    /// <summary>The trials are called too few where a type I error of this many times the level could pass.</summary>
    private const double CoarseLimit = 1.4;

    private readonly StressResult result = stress.Result;
    private readonly Scenario planned = stress.Stress.Planned;

    private DepartureResult AsPlanned => result.Departures[Departure.None];

    /// <summary>The worst first. Other shapes have no type I error of their own.</summary>
    private Finding[] Failures =>
    [
        .. result.Departures.Where(each => each.Value.Holds == false && each.Key != Departure.Shapes)
            .OrderByDescending(each => (each.Key == Departure.None, each.Value.WorstSize!.Value)),
    ];

    private Finding[] Collapses =>
    [
        .. result.Departures.Where(each => each.Value.PowerCollapses == true)
            .OrderBy(each => each.Value.WorstPower!.Value),
    ];

    /// <summary>How to read the table and the chart.</summary>
    public static string Reading(StressResult result) =>
        $"The level fails above {Percent(result.SizeLimit, 2)}: Monte Carlo error explains up to that much in the "
        + "worst of these scenarios. The power is the least over the candidates, and collapses where it is clearly "
        + $"under {Level(StressJudge.KeptPower)} of its value as planned.";

    public string Effort() =>
        $"Campaign {stress.Campaign}: a trial of {Count(result.Patients, "patient")} in "
        + $"{Count(stress.Stress.ScenarioCount, "scenario")}, each with {Count(result.Trials, "simulated trial")}.";

    public Passage Opening() => Opening(remark => remark.ToString());

    public Passage OpeningWithoutAdvice() => Opening(remark => remark.Finding);

    /// <summary>What <see cref="OpeningWithoutAdvice"/> leaves out, each after the finding that it is for.</summary>
    public IEnumerable<string> Advice() =>
        from remark in (Remark?[])
        [
            new StressedDecision(result, Name).Price(planned), .. OwnFailures(), .. PowerLosses(), .. Cautions(),
        ]
        where remark?.Advice is not null
        select remark.ToString();

    private Passage Opening(Func<Remark, string> say)
    {
        var decision = new StressedDecision(result, Name);
        string? headline = Phrases.Join(
            decision.Headline(), AsPlanned.WorstSize is null ? null : Phrases.Join(LevelHeadline(), PowerHeadline()));
        return headline is null
            ? new Passage("The stress test has no results yet.")
            : new Passage(
                headline,
                [
                    decision.Price(planned) is { } price ? say(price) : null,
                    .. OwnFailures().Select(say),
                    Phrases.Join(PowerLosses().Select(say)),
                    SlowerEnrolment(),
                ])
            {
                Cautions = [.. Cautions().Select(say)],
            };
    }

    private string Name(string departure) => departure switch
    {
        Departure.Control => "a control that has moved",
        Departure.Drift => "drift",
        Departure.Variance => "unequal variances",
        Departure.Errors => "errors that are not normal",
        Departure.Nuisance => planned.Response is NormalResponse ? "a wrong SD" : "a wrong control rate",
        Departure.Dispersion => "overdispersion",
        Departure.Dropout => "more dropout",
        Departure.Enrolment => "slower enrolment",
        Departure.Shapes => "shapes unlike the candidates",
        _ => departure,
    };

    private string LevelHeadline()
    {
        string level = Level(result.Alpha);
        string Under(IEnumerable<Finding> failures) =>
            List(failures.Select(each => $"{Name(each.Key)} ({Percent(each.Value.WorstSize!.Value)})"));
        Finding[] others = [.. Failures.Where(each => each.Key != Departure.None && IsOwnFailure(each))];
        return (AsPlanned.Holds, others.Length) switch
        {
            (false, _) => $"The type I error is {Percent(AsPlanned.WorstSize!.Value)} even as planned, above its level "
                + $"of {level}{(others.Length > 0 ? $", and higher still under {Under(others)}" : "")}.",
            (_, > 0) => $"The type I error exceeds its level of {level} under {Under(others)}.",
            _ => $"The type I error keeps its level of {level}, within Monte Carlo error, under every departure "
                + $"{(stress.Complete ? "that was tried" : "so far")}.",
        };
    }

    /// <summary>Where the level fails as planned, another departure is named only if it is clearly worse.</summary>
    private bool IsOwnFailure(Finding failure) =>
        failure.Key == Departure.None
        || AsPlanned.Holds != false
        || failure.Value.WorstSize!.Value - AsPlanned.WorstSize!.Value > result.SizeLimit - result.Alpha;

    private string? PowerHeadline()
    {
        if (AsPlanned.WorstPower is not { } power)
        {
            return null;
        }

        string subject = $"The power, {Percent(power.Value, 0)} as planned"
            + (AsPlanned.Scenarios.Count > 2 ? " under the worst candidate," : ",");
        IEnumerable<string> collapses =
            Collapses.Select(each => $"{Name(each.Key)} ({Percent(each.Value.WorstPower!.Value, 0)})");
        double least = result.Departures.Values.Min(each => each.WorstPower?.Value)!.Value;
        return Collapses.Length > 0
            ? $"{subject} collapses under {List(collapses)}."
            : $"{subject} does not collapse: its lowest is {Percent(least, 0)}.";
    }

    private IEnumerable<Remark> OwnFailures() => Failures.Where(IsOwnFailure).Select(Failure);

    private Remark Failure(Finding failure)
    {
        StressRate size = failure.Value.WorstSize!;
        string where = failure.Key == Departure.None
            ? "The test is too liberal without any departure."
            : $"{Capitalise(Name(failure.Key))}: the type I error is {Percent(size.Value)} in the case "
                + $"“{size.Condition}”.";
        return new Remark(where, Remedy(failure.Key, failure.Value.Mend));
    }

    private string Remedy(string departure, string? mend) => (mend, departure) switch
    {
        (_, Departure.Dropout) when planned.Fit.Missing == MissingOutcomes.NonResponder =>
            "With fit.missing: nonResponder, unequal dropout passes for an effect. If a response is the bad outcome, "
                + "code the good one as the response, so that a dropout counts as a failure.",
        (Mends.AdjustStages, _) => $"Set {mend}, which compares the arms only within each stage. That can cost power"
            + (planned.Response is NormalResponse ? "." : ", and for these outcomes it is approximate."),
        (Mends.VarianceByArm, _) => $"Set {mend}, which gives each arm its own variance. It is no cure for skew.",
        (Mends.NegativeBinomial, _) => $"State {mend}, so that the analysis estimates the overdispersion.",
        (Mends.Calibrate, _) => $"Set {mend}, which takes the critical value from null trials of this protocol.",
        (_, Departure.Errors) => "No setting mends this. Analyse the outcome on a scale where it is nearly normal, "
            + "such as its logarithm. Arms of equal size are also less exposed.",
        (_, Departure.None or Departure.Nuisance or Departure.Dropout)
            when planned is { Arms.Count: 0, Adapts: false, Response: not NormalResponse } =>
            "This test relies on large samples. State the trial with arms, and its test is calibrated.",
        _ => "No setting of this study is known to mend it.",
    };

    /// <summary>Departures with the same remedy stand together.</summary>
    private IEnumerable<Remark> PowerLosses() => Collapses
        .GroupBy(each => PowerRemedy(each.Key), each => each.Value.WorstPower!)
        .Select(losses => new Remark(
            $"The power is {List(losses.Select(one => $"{Percent(one.Value, 0)} in the case “{one.Condition}”"))}.",
            losses.Key));

    private string? PowerRemedy(string departure) => departure switch
    {
        Departure.Shapes when planned.Test!.OwnContrasts is null =>
            "If that shape is plausible, add it to the candidates, so that the test has a contrast for it.",
        Departure.Shapes => "If that shape is plausible, add a contrast for it to test.contrasts.",
        Departure.Drift when planned is { SharesCanDiffer: true, AdjustsStages: false } =>
            $"With {Mends.AdjustStages}, the power depends much less on a shift between the stages.",
        Departure.Drift or Departure.Enrolment or Departure.Errors or Departure.Control => null,
        _ => "If that is plausible, plan the sample size for it.",
    };

    private string? SlowerEnrolment() =>
        result.Departures.GetValueOrDefault(Departure.Enrolment)?.WorstSize?.Duration is { } slow
        && AsPlanned.WorstSize!.Duration is { } usual
            ? $"At half the rate of enrolment, a trial that runs to its end takes {Number(slow.Value, 3)} units of "
                + $"time, not {Number(usual.Value, 3)}."
            : null;

    private IEnumerable<Remark> Cautions()
    {
        if (result.SizeLimit > CoarseLimit * result.Alpha)
        {
            yield return new Remark(
                $"With {Count(result.Trials, "trial")} in each scenario, a type I error of up to "
                    + $"{Percent(Math.Min(result.SizeLimit, 1))} passes.",
                "Raise simulation.trials for a sharper check.");
        }

        if (planned is { Test: not null, Decision.Early.Count: > 0 })
        {
            yield return new Remark(
                "The type I error is that of trials that no interim ends. The power and the chances of a go allow for "
                + "the early decisions, and an early go is no rejection.");
        }
        else if (planned.Test?.Futility is not null)
        {
            yield return new Remark(
                "The futility rule is non-binding, so the type I error is that of trials that never stop. The power "
                + "allows for the stops.");
        }

        string[] varied =
        [
            .. stress.Study.Varied.Select(each => each.Path).Where(path => path.Split('.')[0] != "simulation"),
        ];
        if (varied.Length > 0)
        {
            yield return new Remark(
                $"The study was stressed as it is written, without the values of {List(varied)} under vary.");
        }

        // The stored plan has each as one text, whose first sentence says what was not tried.
        const string End = "not tried.";
        foreach (string text in stress.Stress.Plan.NotTried)
        {
            yield return text.Split($"{End} ", 2) is [var what, var rest] ? new(what + End, rest) : new Remark(text);
        }
    }
}
