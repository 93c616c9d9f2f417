using DoseGrain.Statistics;
using DoseGrain.Studies;
using MathNet.Numerics.Distributions;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>Judges a trial's look against the same trial without it: in power, error, patients and time.</summary>
internal sealed class LookComparison
{
    /// <summary>Durations within this share of each other count as the same.</summary>
    private const double SameDuration = 0.01;

    private readonly Evidence evidence;
    private readonly StrategyRun[] runs;

    private LookComparison(Evidence evidence)
    {
        this.evidence = evidence;
        runs = [.. evidence.RunsOf(evidence.Own)];
        Reference = evidence.Strategies.Contains(StrategyNames.NoLook)
            ? StrategyNames.NoLook
            : evidence.Strategies.FirstOrDefault(HasThePlannedArms);
    }

    /// <summary>The strategy that is the same trial without a look; null if none was simulated.</summary>
    public string? Reference { get; }

    /// <summary>Whether some simulated trial was ended at an interim.</summary>
    public bool Stops => runs.Any(run => run[MeasureNames.Stopped].Value > 0 || run["earlyGo"].Value > 0);

    private string Own => evidence.Own;

    /// <summary>Null unless the trial as written has a look.</summary>
    public static LookComparison? Of(Evidence evidence) =>
        evidence.IsAsWritten && (evidence.First.HasInterim || evidence.Strategies.Contains(StrategyNames.NoLook))
            ? new LookComparison(evidence)
            : null;

    /// <summary>The lead of the trial as written over <c>no-look</c>, or else over the best other design.</summary>
    public static Measured Gain(Ranking ranking)
    {
        ScoredStrategy? own = ranking.Find(StrategyNames.Adaptive) ?? ranking.Find(StrategyNames.Trial);
        ScoredStrategy? other = ranking.Find(StrategyNames.NoLook) ?? ranking.Ordered.FirstOrDefault(one => one != own);
        return own is null || other is null ? Measured.None : ranking.Metric.Lead(own, other);
    }

    public string? Describe()
    {
        if (Reference is not { } without)
        {
            return Join(
                Savings(),
                $"To judge the look against the same trial without it, add {StrategyNames.NoLook} to "
                + "simulation.strategies.");
        }

        MetricRankings[] compared =
            [.. evidence.ByMetric.Where(ranked => ranked.Of(Own) is not null && ranked.Of(without) is not null)];
        bool Wins(string one, string other) =>
            compared.Any(ranked => ranked.Beats(one, other) || ScenariosWon(ranked, one, other).Length > 0);
        (double withLook, double withoutLook) = (MeanDuration(Own), MeanDuration(without));
        bool gains = Stops || Wins(Own, without);
        bool loses = Wins(without, Own) || withLook > (1 + SameDuration) * withoutLook;
        string judgement = (gains, loses) switch
        {
            (true, false) => "The look pays.",
            (true, true) => "The look has both gains and costs.",
            (false, true) => "The look does not pay.",
            _ => "The look makes no clear difference.",
        };
        string[] changes =
        [
            .. compared.Select(ranked => $"the {MeanOf(ranked)}{ranked.Metric.Measure} is "
                + $"{ranked.Metric.Brief(ranked.Of(without)!.Mean.Value)} instead of "
                + ranked.Metric.Brief(ranked.Of(Own)!.Mean.Value)),
            .. Given(double.IsNaN(withLook)
                ? null
                : $"the mean duration is {Number(withoutLook, 3)} instead of {Number(withLook, 3)}"),
        ];
        return Join(
        [
            judgement,
            changes.Length > 0 ? $"Without it ({Quoted(without)}), {List(changes)}." : null,
            .. compared.Select(ranked => ByScenario(ranked, without)),
            Savings(),
            PowerAtTheSameSize(without),
            loses && !gains ? $"The trial without it has {evidence.ArmsOf(without)}." : null,
        ]);
    }

    private static string MeanOf(MetricRankings ranked) => ranked.Rankings.Count > 1 ? "average " : "";

    /// <summary>The scenarios in which one strategy clearly beats another, its greatest lead first.</summary>
    private static Ranking[] ScenariosWon(MetricRankings ranked, string one, string other) =>
    [
        .. ranked.Rankings
            .Where(ranking => ranking.Beats(ranking.Find(one)!, ranking.Find(other)!))
            .OrderByDescending(ranking => ranking.Metric.Lead(ranking.Find(one)!, ranking.Find(other)!).Value),
    ];

    /// <summary>An average hides a look that helps under some truths and not under others.</summary>
    private string? ByScenario(MetricRankings ranked, string without)
    {
        Ranking[] better = ScenariosWon(ranked, Own, without);
        Ranking[] worse = ScenariosWon(ranked, without, Own);
        int all = ranked.Rankings.Count;
        string? Change(string verb, Ranking[] some) => some is [var most, ..]
            ? $"{verb} under {Count(some.Length)} of the {evidence.Counted(all)} ({(some.Length > 1 ? "most " : "")}"
                + $"{evidence.Names.With(most.Scenario.Index).Trim()}: "
                + $"{Score(most, Own)} against {Score(most, without)})"
            : null;
        static string Score(Ranking ranking, string name) => ranking.Metric.Brief(ranking.Find(name)!.Score.Value);
        bool isMixed = better.Length > 0 ? better.Length < all : worse.Length > 0 && !ranked.Beats(without, Own);
        string?[] changes = [Change("better", better), Change("worse", worse)];
        return isMixed
            ? $"With the look the {ranked.Metric.Measure} is {string.Join(", and ", changes.OfType<string>())}."
            : null;
    }

    private string? Savings()
    {
        string? Saved(string truth, IEnumerable<StrategyRun> some) =>
            some.Where(run => run.Has(MeasureNames.PatientsSaved)).ToArray() is [_, ..] stopping
                ? $"{Percent(stopping.Average(run => run[MeasureNames.Stopped].Value), 0)} of trials {truth}, saving "
                    + $"{Fixed(stopping.Average(run => run[MeasureNames.PatientsSaved].Value), 0)} of "
                    + $"{Fixed(stopping.Average(run => run.PlannedPatients), 0)} patients on average"
                : null;
        string?[] parts =
        [
            Saved("if the drug fails", runs.Where(run => !run.HasEffect)),
            Saved("if the drug works", runs.Where(run => run is { HasEffect: true, IsDrawn: false })),
            Saved("under the prior", runs.Where(run => run.IsDrawn)),
        ];
        return Stops ? $"The futility rule stops {string.Join(", and ", parts.OfType<string>())}." : null;
    }

    /// <summary>
    /// Stopping costs power because it saves patients, so the fair rival is a smaller trial without a look. Its power
    /// is approximated by taking the normal score of a power as linear in the root of the sample size.
    /// </summary>
    private string? PowerAtTheSameSize(string without)
    {
        static double Score(double power) => Normal.InvCDF(0, 1, Math.Clamp(power, 1e-4, 1 - 1e-4));
        (double Patients, double Power)[] smaller =
        [
            .. from own in runs
               join other in evidence.RunsOf(without) on own.Scenario equals other.Scenario
               where TestPower.Exists(own.Result) && !own.IsDrawn
               let patients = own[MeasureNames.Patients].Value
               let level = Score(own.Result.Test!.Alpha / (evidence.First.Test?.Sides ?? 1))
               let shrinkage = Math.Sqrt(patients / other.PlannedPatients)
               select (patients, Normal.CDF(0, 1, level + (shrinkage * (Score(other[TestPower.Key].Value) - level)))),
        ];
        return Stops && smaller.Length > 0
            ? $"At the same mean size of {Fixed(smaller.Average(each => each.Patients), 0)} patients, a trial without "
                + $"the look would have a power of about {Percent(smaller.Average(each => each.Power), 0)}."
            : null;
    }

    /// <summary>Under the truths with an effect, if there are any. NaN in a study without a calendar.</summary>
    private double MeanDuration(string strategy) => evidence.RunsOf(strategy)
        .GroupBy(run => run.HasEffect)
        .MaxBy(same => same.Key)!
        .Average(run => run[MeasureNames.Duration].Value);

    /// <summary>Whether a compared design has the arms and patients that the trial has if it never stops.</summary>
    private bool HasThePlannedArms(string strategy) => strategy != Own && evidence.Scenarios.All(scenario =>
        scenario.Result.Plan.Trial?.Arms.Where(arm => arm.Patients > 0).ToArray() is { } arms
        && scenario.Result.Simulation!.Strategies.GetValueOrDefault(strategy)?.Allocation is { } other
        && arms.Length == other.Doses.Count
        && arms.Select((arm, i) => Math.Abs(arm.Patients!.Value - other.Patients[i]) <= 1
            && (other.Arms is { } names ? names[i] == arm.Name : other.Doses[i] == arm.Dose)).All(same => same));
}
