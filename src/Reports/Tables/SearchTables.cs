using DoseGrain.Reports.Sentences;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>The tables of a search.</summary>
internal static class SearchTables
{
    public static TableList<SearchResult> All { get; } =
        new(Protocols(), Settings(), Constraints(), Sensitivity(), PassedOver(), Rounds());

    /// <summary>The protocols that were run on fresh random numbers.</summary>
    public static IEnumerable<Confirmed> Named(SearchResult result) =>
    [
        .. result.Ranking.Select((each, i) => new Confirmed(i == 0 ? "best" : $"runner-up {Count(i)}", each, result)),
        .. result.Start is { } start ? [new("as written", start, result)] : (Confirmed[])[],
        .. result.OneStage is { } single ? [new("one stage", single, result)] : (Confirmed[])[],
    ];

    private static string Flag(bool met) => met ? "met" : "missed";

    private static string? Where(SearchGoal goal) =>
        goal.Where is { } settings ? string.Join("; ", settings.Select(each => $"{each.Key}: {each.Value}")) : null;

    private static ITable<SearchResult> Protocols() => Table<SearchResult>
        .Of("protocols", search => Named(search.Result))
        .Titled("The protocols on fresh random numbers")
        .Noted(_ => "The best is the winner of the search. Among near equals, a runner-up may be ahead here by chance.")
        .Label("protocol", "Protocol", row => row.Name)
        .Field("objective", row => row.Search.Objective.Path)
        .Field("value", row => row.Protocol.Value)
        .Field("mcse", row => row.Protocol.Mcse)
        .Field("trials", row => row.Protocol.Trials)
        .Field("patients", row => row.Protocol.Patients)
        .Field("feasible", row => row.Protocol.Feasible)
        .Field("missing", row => row.Protocol.Missing)
        .Field("where", row => Where(row.Search.Objective))
        .Number(
            row => Capitalise(SearchSentences.Name(row.Search.Objective, row.Search)),
            row => SearchSentences.Value(row.Protocol.Value, row.Protocol.Mcse))
        .Number("Trials left out", row => row.Protocol.Missing > 0 ? Percent(row.Protocol.Missing) : "")
        .Text("Settings", row =>
            string.Join("; ", row.Protocol.Settings.Select(each => Shorten(each.Label))));

    private static ITable<SearchResult> Settings() => Table<SearchResult>
        .Of("settings", search => Named(search.Result).SelectMany(each => each.Protocol.Settings, (each, setting) =>
            (each.Name, Setting: setting)))
        .Field("protocol", row => row.Name)
        .Field("path", row => row.Setting.Path)
        .Field("setting", row => row.Setting.Number ?? (object)row.Setting.Label);

    private static ITable<SearchResult> Constraints() => Table<SearchResult>
        .Of("constraints", search =>
            from each in Named(search.Result)
            from pair in search.Result.Constraints.Zip(each.Protocol.Constraints)
            select (each.Name, each.Search, Goal: pair.First, Found: pair.Second))
        .Titled("The constraints")
        .Label("protocol", "Protocol", row => row.Name)
        .Label("Constraint", row => $"{SearchSentences.Name(row.Goal, row.Search)} {SearchSentences.Bound(row.Goal)}")
        .Fields(row => row.Found)
        .Field("atLeast", row => row.Goal.LowerIsBetter ? null : row.Goal.Bound)
        .Field("atMost", row => row.Goal.LowerIsBetter ? row.Goal.Bound : null)
        .Field("where", row => Where(row.Goal))
        .Number("Value", row => SearchSentences.Value(row.Found.Value, row.Found.Mcse))
        .Text("Bound", row => Flag(row.Found.Met));

    private static ITable<SearchResult> Sensitivity() => Table<SearchResult>
        .Of("sensitivity", search =>
            search.Result.Sensitivity.Select(change => (Change: change, Bound: search.Result.Constraints.Count > 0)))
        .Titled("The best protocol with one setting changed")
        .Noted(_ => "A positive loss is worse than the best. One within two errors of 0 may be none.")
        .Label("path", "Path", row => row.Change.Setting.Path)
        .Label("Changed to", row => Shorten(row.Change.Setting.Label))
        .Field("setting", row => row.Change.Setting.Number ?? (object)row.Change.Setting.Label)
        .Field("loss", row => row.Change.Loss)
        .Field("mcse", row => row.Change.Mcse)
        .Field("feasible", row => row.Change.Feasible)
        .Number("Loss", row => SearchSentences.Value(row.Change.Loss, row.Change.Mcse))
        .Text("Constraints", row => row.Bound ? Flag(row.Change.Feasible) : "");

    private static ITable<SearchResult> PassedOver() => Table<SearchResult>
        .Of("passed-over", search => search.Result.PassedOver)
        .Titled("Invalid protocols")
        .Label("key", "Key at fault", row => row.Key)
        .Number("protocols", "Protocols", row => row.Protocols, count => Count((long)count))
        .Field("problem", row => row.Problem)
        .Text("The first one's fault", row => row.Problem);

    private static ITable<SearchResult> Rounds() => Table<SearchResult>
        .Of("rounds", search => search.Result.Rounds.Index())
        .Titled("The rounds")
        .Only((_, detail) => detail == Detail.Full)
        .Field("round", row => row.Index)
        .Fields(row => row.Item)
        .Label("Round", row => Count(row.Index), isNumber: true)
        .Text("Phase", row => Wording.Words(row.Item.Phase.ToString()).ToLowerInvariant())
        .Number("Protocols", row => Count(row.Item.Protocols))
        .Number("Trials of each, by scenario", row => Count(row.Item.Trials))
        .Number("Leader", row =>
            double.IsNaN(row.Item.Value) ? "" : SearchSentences.Value(row.Item.Value, row.Item.Mcse));

    internal sealed record Confirmed(string Name, ProtocolResult Protocol, SearchResult Search);
}
