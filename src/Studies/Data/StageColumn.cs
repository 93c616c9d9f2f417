using System.Text.RegularExpressions;
using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>The column that says which stage of the trial enrolled each patient.</summary>
/// <param name="First">The number of the first stage in the file: 0 or 1.</param>
internal sealed partial record StageColumn(int Column, int First)
{
    private const string Option = "--stage-column";

    /// <summary>The share by which a finished first stage may differ from its planned size.</summary>
    private const double SizeTolerance = 0.2;

    /// <summary>
    /// Without the option, a column "stage" is taken only where it numbers this study's stages without a gap. A
    /// tumour's stages are numbered from 1 too, so numbers from 1 must also give the first stage its planned size.
    /// </summary>
    public static StageColumn? Find(Table table, Layout layout)
    {
        Scenario study = table.Spec.Scenario;
        if (table.Options.StageColumn is { } name)
        {
            StageColumn named = At(table, table.Names.Require(name, Option));
            named.Check(table, study.Stages.Count > 0 ? study.Stages.Count : Limits.Stages);
            return named;
        }

        if (study.Stages.Count < 2 || table.Names.FindAll(null, ["stage"]) is not [var column])
        {
            return null;
        }

        StageColumn found = At(table, column);
        double[] stages = [.. table.Rows.Select(found.Of).Distinct().Order()];
        if (stages.Length > study.Stages.Count || !stages.Index().All(stage => stage.Item == stage.Index))
        {
            return null;
        }

        if (found.First == 0 || stages.Length == 1)
        {
            return found.First == 0 ? found : null;
        }

        double Patients(IEnumerable<Row> rows) => layout is VisitLayout && table.Subject is { } subject
            ? rows.DistinctBy(row => row[subject.Column].Text).Count()
            : rows.Sum(row => layout.Size is { } n && double.IsFinite(row[n].AsNumber) ? row[n].AsNumber : 1);
        double first = Patients(table.Rows.Where(row => found.Of(row) == 0));
        double? planned = PlannedAllocation.FirstStageSize(study, study.TotalPatients ?? Patients(table.Rows));
        bool asPlanned = study.Stages[0].Completers is { } completers
            ? first >= completers
            : Math.Abs((first / planned ?? 0) - 1) <= SizeTolerance;
        table.WarnOf(column, asPlanned
            ? $"{table.Names.Quote(column)} was read as the trial's stages, numbered from 1. Results number them from "
                + $"0. If it is another kind of stage, add {table.Option("--ignore-column", column)}."
            : $"{table.Names.Quote(column)} was left out, because its stage 1 does not have the size of the study's "
                + $"first stage. If it holds the trial's stages, add {table.Option(Option, column)}.");
        return asPlanned ? found : null;
    }

    /// <summary>The row's stage, counted from 0, or NaN.</summary>
    public double Of(Row row) => Number(row[Column]) - First;

    private static StageColumn At(Table table, int column) =>
        new(column, table.Rows.Concat(table.Selection.Dropped).Any(row => Number(row[column]) == 0) ? 0 : 1);

    private static double Number(Cell cell) =>
        cell.AsNumber is var number && double.IsNaN(number) ? new Cell(Word().Replace(cell.Text, "")).AsNumber : number;

    private void Check(Table table, int stages)
    {
        string remedy = $"Number the stages from 0 or from 1, or correct {Option}.";
        foreach (Row row in table.Rows.Where(row => Of(row) is var n && (!double.IsInteger(n) || n < 0 || n >= stages)))
        {
            string problem =
                Invariant($"{Suggestion.Quote(row[Column].Text)} is no stage from {First} to {First + stages - 1}.");
            throw table.Fault(row, new CellFault(Column, problem, remedy));
        }

        if (!table.Rows.Concat(table.Selection.Dropped).Any(row => Of(row) == 0))
        {
            throw table.Notes.Fault(0, "No patient is in a first stage, numbered 0 or 1.", remedy, table.Names[Column]);
        }
    }

    /// <summary>The word in a cell such as "Stage 1".</summary>
    [GeneratedRegex(@"\A(stage|part|cohort)[ _]?", RegexOptions.IgnoreCase)]
    private static partial Regex Word();
}
