using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>The tables of a plan's prior, and of what its historical controls gain and cost.</summary>
internal static class PriorTables
{
    public static ITable<Plan> Price { get; } = Table<Plan>
        .Of("borrowing", at => at.Result.Prior?.Control?.Price ?? [])
        .AtPlanningValues()
        .Titled($"The price of borrowing: the chance of a go if the control has moved {SimulationTables.WithErrors}")
        .Noted(_ => "A false go is a go under a flat curve. The other two columns are under the planning curve. Any "
            + "futility rule of the test is left out.")
        .Field("shift", price => price.Shift)
        .Field("shiftInSds", price => price.ShiftInSds)
        .Label("True control", price => PriorSentences.Shift(price.ShiftInSds))
        .Rate("falseGo", "False go", price => price.FalseGo)
        .Rate("falseGoWithoutHistory", "Without the history", price => price.FalseGoWithoutHistory)
        .Rate("go", "Go", price => price.Go)
        .Rate("goWithoutHistory", "Without the history", price => price.GoWithoutHistory);

    public static ITable<Plan>[] All { get; } = [Summary(), Candidates(), Curves(), Price];

    /// <summary>A share of trials: for people in percent, and in the CSV file as NAME and NAMEMcse.</summary>
    public static Table<T, TRow> Rate<T, TRow>(
        this Table<T, TRow> table, string column, string title, Func<TRow, Rate?> rate) => table
        .Field(column, row => rate(row)?.Value)
        .Field($"{column}Mcse", row => rate(row)?.Mcse)
        .Number(title, row => rate(row) is { } some ? Cell.Percent(some) : "");

    private static ITable<Plan> Summary() => Table<Plan>
        .Of("prior", at => new[] { at.Result.Prior }.OfType<PriorSummary>())
        .Field("direction", prior => prior.Direction)
        .Field("effectMean", prior => prior.Effect.Mean)
        .Field("effectSd", prior => prior.Effect.Sd)
        .Field("aboveMinimum", prior => prior.AboveMinimum)
        .Field("aboveTarget", prior => prior.AboveTarget)
        .Field("controlMean", prior => prior.Control?.Mean)
        .Field("controlSd", prior => prior.Control?.Sd)
        .Field("controlPatients", prior => prior.Control?.Patients);

    private static ITable<Plan> Candidates() => Table<Plan>
        .Of("prior-candidates", at =>
            from candidate in at.Result.Prior?.Candidates.AsEnumerable() ?? []
            from shape in candidate.Value.Shape
                .Select(each => (Name: (string?)each.Key, Prior: (ShapeParameterPrior?)each.Value))
                .DefaultIfEmpty()
            select (Name: candidate.Key, candidate.Value.Weight, Parameter: shape.Name, shape.Prior))
        .Only((_, detail) => detail == Detail.Full)
        .Titled("The candidates' prior probabilities and shapes")
        .Label("candidate", "Candidate", row => row.Name)
        .Number("weight", "Probability", row => row.Weight, weight => Percent(weight))
        .Field("parameter", row => row.Parameter)
        .Text("Shape parameter", row => row.Parameter)
        .Number("value", "Value", row => row.Prior?.Value, value => Number(value))
        .Field("logSd", row => row.Prior?.LogSd)
        .Field("q05", row => row.Prior?.Q05)
        .Field("q95", row => row.Prior?.Q95)
        .Number("90% prior interval", row => row.Prior is { } at ? $"{Number(at.Q05, 3)} to {Number(at.Q95, 3)}" : "");

    private static ITable<Plan> Curves() => Table<Plan>
        .Of("prior-curves", at =>
            from curves in at.Result.Prior?.Curves ?? []
            from i in Enumerable.Range(0, curves.Doses.Count)
            select (Curves: curves, At: i))
        .Field("regimen", row => row.Curves.Regimen)
        .Field("dose", row => row.Curves.Doses[row.At])
        .Field("q05", row => row.Curves.Q05[row.At])
        .Field("q25", row => row.Curves.Q25[row.At])
        .Field("median", row => row.Curves.Median[row.At])
        .Field("q75", row => row.Curves.Q75[row.At])
        .Field("q95", row => row.Curves.Q95[row.At]);
}
