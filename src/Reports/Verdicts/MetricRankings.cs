using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>A strategy's mean score over the scenarios, and its score in its worst scenario.</summary>
internal sealed record OverallScore(Measured Mean, Measured Worst, int WorstScenario);

/// <summary>The rankings of a campaign's scenarios by one metric.</summary>
internal sealed class MetricRankings(IReadOnlyList<Ranking> rankings, ScenarioNames names)
{
    private const int MostColumns = 6;

    public IReadOnlyList<Ranking> Rankings => rankings;

    /// <summary>The metric, in words that fit all the scenarios.</summary>
    public Metric Metric { get; } = rankings.All(each => each.Metric.Quantity == rankings[0].Metric.Quantity)
        ? rankings[0].Metric
        : rankings[0].Metric.InGeneral;

    /// <summary>A strategy's scores over the scenarios; null unless it has a score in every one.</summary>
    public OverallScore? Of(string strategy)
    {
        if (Rankings.Any(ranking => ranking.Find(strategy) is null))
        {
            return null;
        }

        Ranking worst = Rankings.MaxBy(ranking => Metric.Loss(ranking.Find(strategy)!.Score.Value))!;
        return new OverallScore(
            Mean(Rankings.Select(ranking => ranking.Find(strategy)!.Score)),
            worst.Find(strategy)!.Score,
            worst.Scenario.Index);
    }

    /// <summary>Whether one strategy's mean score is better than another's, beyond Monte Carlo error.</summary>
    public bool Beats(string one, string other)
    {
        if (Of(one) is null || Of(other) is null || HasTooFewTrials(one) || HasTooFewTrials(other))
        {
            return false;
        }

        Measured advantage = Mean(Rankings.Select(each => each.Metric.Advantage(each.Find(one)!, each.Find(other)!)));
        return advantage is { Low: > 0, Mcse: >= 0 } && !LeavesOutMore(one, other);
    }

    /// <summary>Whether a strategy's scores include too few trials for their Monte Carlo errors to hold.</summary>
    public bool HasTooFewTrials(string strategy) =>
        Rankings.Max(each => each.Metric.Count(each.Find(strategy)!.Result)) < Ranking.LeastTrials;

    /// <summary>Whether one strategy's scores leave out clearly more trials than another's.</summary>
    public bool LeavesOutMore(string one, string other) => Ranking.ToleratedShortfall
        < Rankings.Average(each => each.Included(each.Find(other)!) - each.Included(each.Find(one)!));

    /// <summary>Scenarios share random numbers. The mean of their errors bounds the error of their mean.</summary>
    public static Measured Mean(IEnumerable<Measured> values)
    {
        Measured[] all = [.. values];
        return new Measured(all.Average(each => each.Value), all.Average(each => each.Mcse));
    }

    /// <summary>A row for each scenario: the strategies' scores, and which is best.</summary>
    public Grid Tabulate(int mostRows)
    {
        Ranking[] shown = [.. Rankings.Take(mostRows)];
        string[] all = [.. shown.SelectMany(each => each.Scenario.Strategies).Select(pair => pair.Key).Distinct()];
        string[] strategies = [.. all.Take(MostColumns)];
        Header[] headers =
        [
            .. names.Headers,
            .. strategies.Select(name => new Header(Shorten(name, 40), true)),
            new("Best", false),
            new(Metric.LeadTitle, true),
        ];
        Cell[] Row(Ranking ranking) =>
        [
            .. names.Cells(ranking.Scenario.Index),
            .. strategies.Select(name => ranking.Find(name) is { } entry ? Metric.Show(entry.Score) : Missing),
            Winner(ranking),
            ranking.Challenger is null ? "" : Cell.Measured(100 * ranking.Lead.Value, 100 * ranking.Lead.Mcse),
        ];
        string?[] omitted =
        [
            Phrases.Omitted(Rankings.Count, mostRows, "scenarios"),
            Phrases.Omitted(all.Length, MostColumns, "strategies"),
        ];
        string caption = $"{Capitalise(Metric.Quantity)} by scenario {SimulationTables.WithErrors}";
        return new Grid(caption, headers, [.. shown.Select(Row)])
        {
            Keys = names.Headers.Length,
            Note = Phrases.Join(omitted),
        };
    }

    private static string Winner(Ranking ranking) => ranking switch
    {
        { Challenger: null } => "",
        { Tied: [] } => ranking.Best.Name,
        { Tied: [var other] } => $"{ranking.Best.Name} or {other.Name}",
        _ => "undecided",
    };
}
