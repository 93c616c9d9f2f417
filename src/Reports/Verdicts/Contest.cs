using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>The rankings of a campaign's scenarios for one aim.</summary>
internal sealed class Contest
{
    private const int MostColumns = 6;

    private readonly int simulated;

    /// <param name="simulated">The scenarios with trials, ranked or not.</param>
    public Contest(IReadOnlyList<Ranking> rankings, ScenarioNames names, int simulated)
    {
        Rankings = rankings;
        Names = names;
        this.simulated = simulated;
        Yardstick first = rankings[0].Yardstick;
        Yardstick = rankings.All(ranking => ranking.Yardstick.Title == first.Title) ? first : first.InGeneral;
    }

    public IReadOnlyList<Ranking> Rankings { get; }

    public ScenarioNames Names { get; }

    /// <summary>Whether several scenarios were simulated, so that a claim must say which it holds for.</summary>
    public bool IsSweep => simulated > 1;

    /// <summary>The one whose words fit all the rankings.</summary>
    public Yardstick Yardstick { get; }

    /// <summary>"in 2 of the 5 scenarios", which says so where those are not all.</summary>
    public string In(int some, int all) => Phrases.In(some, all) + Subset(all);

    public string Subset(int all) => all < simulated ? " that can be compared" : "";

    /// <summary>A row for each scenario: the strategies' scores, and which is best.</summary>
    public Grid Tabulate(int mostRows)
    {
        Ranking[] shown = [.. Rankings.Take(mostRows)];
        string[] all = [.. shown.SelectMany(each => each.Scenario.Strategies).Select(pair => pair.Key).Distinct()];
        string[] strategies = [.. all.Take(MostColumns)];
        Header[] headers =
        [
            .. Names.Headers,
            .. strategies.Select(name => new Header(Shorten(name, 40), true)),
            new("Best", false),
            new(Yardstick.LeadTitle, true),
        ];
        Cell[] Row(Ranking ranking) =>
        [
            .. Names.Cells(ranking.Scenario.Index),
            .. strategies.Select(name => ranking.Find(name) is { } entry ? Yardstick.Show(entry.Score) : Missing),
            Winner(ranking),
            ranking.Challenger is null ? "" : Cell.Measured(100 * ranking.Lead.Value, 100 * ranking.Lead.Mcse),
        ];
        string?[] omitted =
        [
            Phrases.Omitted(Rankings.Count, mostRows, "scenarios"),
            Phrases.Omitted(all.Length, MostColumns, "strategies"),
        ];
        return new Grid($"{Yardstick.Title} (Monte Carlo standard error)", headers, [.. shown.Select(Row)])
        {
            Keys = Names.Headers.Length,
            Note = Phrases.Join(omitted),
        };
    }

    private static string Winner(Ranking ranking) => ranking switch
    {
        { Challenger: null } => "",
        { Unbeaten: [] } => ranking.Best.Name,
        { Unbeaten: [var other] } => $"{ranking.Best.Name} or {other.Name}",
        _ => "undecided",
    };
}
