using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>What the trial as written achieves over all the truths: on average, and in its worst case.</summary>
internal sealed class OwnTrial(Evidence evidence)
{
    /// <summary>From this share of trials, the verdict says that the missing estimates are part of an error.</summary>
    private const double NotablyMissing = 0.005;

    private readonly StrategyRun[] runs = [.. evidence.RunsOf(evidence.Own)];

    private string Power => runs.All(run => run.IsDrawn) ? "an assurance" : "a power";

    /// <summary>"With 240 patients, the trial as written".</summary>
    public string Subject()
    {
        string name = evidence.Own switch
        {
            _ when evidence.IsAsWritten && evidence.Own == StrategyNames.Trial => "the trial as written",
            _ when evidence.IsAsWritten => $"the trial as written ({Quoted(evidence.Own)})",
            StrategyNames.Planned => $"the optimal design ({Quoted(evidence.Own)})",
            _ => Quoted(evidence.Own),
        };
        string patients = Span(runs.Select(run => (double)run.PlannedPatients), count => Count((long)count));
        return $"{(evidence.Campaign.Complete ? "With" : "So far, with")} {patients} patients, {name}";
    }

    /// <summary>The trial's main metric and its type I error; null where it has neither.</summary>
    public string? Headline(string subject)
    {
        string? main = evidence.ByMetric is [var first, ..] ? Claim(first) : null;
        string? errors = FalseRejections();
        return (main, errors) switch
        {
            (null, null) => null,
            (null, _) => $"{subject} {errors}.",
            (_, null) => $"{subject} {main}.",
            _ => $"{subject} {main}. It {errors}.",
        };
    }

    /// <summary>The trial's other metrics, and how its missing estimates were scored.</summary>
    public string? Further() =>
        Join([.. evidence.ByMetric.Skip(1).Select(ranked => $"It {Claim(ranked)}."), Missing()]);

    /// <summary>The patients that the study's target power takes under the truths with an effect.</summary>
    public string? SampleSize()
    {
        (int Scenario, SimulatedSampleSize Size)[] all =
            [.. from run in runs where run.Result.Test?.SampleSize is not null
                select (run.Scenario, run.Result.Test!.SampleSize!)];
        if (all.Length == 0)
        {
            return null;
        }

        string wanted = $"{Power} of {Span(all.Select(each => each.Size.Power), Level)}";
        var found = all.Where(each => !double.IsNaN(each.Size.Patients)).ToArray();
        var unreached = all.Where(each => each.Size.GreatestPower is not null).ToArray();
        int unknown = all.Length - found.Length - unreached.Length;
        string Under(int count) => all.Length > 1 ? $"under {evidence.Counted(count)}, " : "";
        return Join(
            found.Length > 0 ? Found(wanted, found) : null,
            unreached.Length > 0
                ? Capitalise($"{Under(unreached.Length)}{wanted} is out of reach: {Unreached(unreached)}")
                : null,
            unknown > 0
                ? Capitalise($"{Under(unknown)}the power is too near to the level or to 100% to tell the patients "
                    + $"for {wanted}.")
                : null);
    }

    private string Claim(MetricRankings ranked)
    {
        Metric metric = ranked.Metric;
        int count = ranked.Rankings.Count;
        if (ranked.Of(evidence.Own) is not { } score)
        {
            int lacking = ranked.Rankings.Count(ranking => ranking.Find(evidence.Own) is null);
            return $"has no {metric.Quantity}{(count > 1 ? $" {In(lacking, count)}" : "")}";
        }

        string claim = metric.Claim(metric.Brief(score.Mean.Value));
        string some = count < evidence.Scenarios.Count && metric == TestPower.Instance ? " with an effect" : "";
        return count == 1
            ? claim + evidence.Where(score.WorstScenario)
            : $"{claim} on average over {evidence.Counted(count)}{some}, and {metric.Brief(score.Worst.Value)} at worst"
                + evidence.Where(score.WorstScenario);
    }

    private string? FalseRejections()
    {
        string Highest(StrategyRun[] some)
        {
            StrategyRun worst = some.MaxBy(run => run[TestPower.Key].Value)!;
            Measured rate = worst[TestPower.Key];
            return some.Length > 1
                ? $"up to {Percent(rate.Value, 2)}{evidence.Where(worst.Scenario)}"
                : $"{Percent(rate.Value, 2)} (Monte Carlo standard error {Fixed(100 * rate.Mcse, 2)})";
        }

        StrategyRun[] flat = [.. runs.Where(run => run.IsFlat)];
        StrategyRun[] harmful = [.. runs.Where(run => run.IsHarmful)];
        string?[] claims =
        [
            flat.Length > 0
                ? $"has a type I error of {Highest(flat)} at the level "
                    + Span(flat.Select(run => run.Result.Test!.Alpha), Level)
                : null,
            harmful.Length > 0
                ? $"has false claims of benefit in {Highest(harmful)} of trials under a curve that only harms"
                : null,
        ];
        return claims.Any(claim => claim is not null) ? string.Join(", and ", claims.OfType<string>()) : null;
    }

    private string? Missing()
    {
        double[] shares =
        [
            .. from ranked in evidence.ByMetric
               from ranking in ranked.Rankings
               where ranking.Metric is EstimationError { ScoresEveryTrial: true }
               let own = ranking.Find(evidence.Own)?.Result
               where own is not null
               select 1 - ((double)ranking.Metric.Estimands.Min(name => own.Estimates[name].Count) / own.Trials),
        ];
        return shares.Any(share => share >= NotablyMissing)
            ? "A trial without an estimate counts with the worst error that the dose range allows, and that is "
                + $"{Span(shares, share => Percent(share))} of the trials."
            : null;
    }

    private string Found(string wanted, (int Scenario, SimulatedSampleSize Size)[] found)
    {
        (int scenario, SimulatedSampleSize most) = found.MaxBy(each => each.Size.Patients);
        string patients = Span(found.Select(each => each.Size.Patients), count => Count((long)count));
        bool isConfirmed = found.All(each => each.Size.Confirmed is not null);
        string takes = $"For {wanted} it takes {(isConfirmed ? "" : "about ")}{patients} patients"
            + (found.Length > 1 ? $", the most{evidence.Names.With(scenario)}" : "");
        string error = found.Length == 1 && double.IsFinite(most.Mcse)
            ? $" (Monte Carlo standard error {Fixed(Math.Ceiling(most.Mcse), 0)})"
            : "";
        return isConfirmed
            ? $"{takes}{error}. A simulation of {Count((long)most.Patients, "patient")} confirms that, with {Power} of "
                + $"{Percent(most.Confirmed!.Value)}."
            : $"{takes}. That is an extrapolation, which no simulation has confirmed.";
    }

    private string Unreached((int Scenario, SimulatedSampleSize Size)[] unreached)
    {
        (int scenario, SimulatedSampleSize least) = unreached.MinBy(each => each.Size.GreatestPower!.Value);
        bool stops = runs.Any(run => run.Scenario == scenario && run[MeasureNames.Stopped].Value > 0);
        return $"no sample size that was simulated gave more than {Percent(least.GreatestPower!.Value)}"
            + $"{evidence.Where(scenario)}."
            + (stops ? $" The {(evidence.First.Test?.Futility is null ? "decision" : "futility")} rule stops too many "
                + "trials with an effect: loosen it, or look later." : "");
    }
}
