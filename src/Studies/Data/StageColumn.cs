using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>Finds the column that says which stage of the trial enrolled each patient.</summary>
internal static class StageColumn
{
    private const string Option = "--stage-column";

    /// <summary>
    /// Without the option, a column "stage" is taken only where it numbers this study's stages from 0 without a gap.
    /// Anything else, such as a tumour's stage, is left out.
    /// </summary>
    public static int? Find(Table table)
    {
        int planned = table.Wanted.Scenario.Stages.Count;
        if (table.Options.StageColumn is { } name)
        {
            int named = table.Names.Require(name, Option);
            Check(table, named, planned > 0 ? planned : Limits.Stages);
            return named;
        }

        if (planned < 2 || table.Names.FindAll(null, ["stage"]) is not [var column])
        {
            return null;
        }

        double[] stages = [.. table.Rows.Select(row => row[column].Glance).Distinct().Order()];
        return stages.Length <= planned && stages.Index().All(stage => stage.Item == stage.Index) ? column : null;
    }

    private static void Check(Table table, int column, int stages)
    {
        string remedy = $"Number the stages from 0, or correct {Option}.";
        foreach (Row row in table.Rows)
        {
            double stage = row[column].Glance;
            if (!double.IsInteger(stage) || stage < 0 || stage >= stages)
            {
                string problem = Invariant($"{Suggestion.Quote(row[column].Text)} is no stage from 0 to {stages - 1}.");
                throw table.Fault(row, new CellFault(column, problem, remedy));
            }
        }

        if (!table.Rows.Concat(table.Selection.Dropped).Any(row => row[column].Glance == 0))
        {
            throw table.Notes.Fault(0, "No patient is in stage 0, which is the first.", remedy, table.Names[column]);
        }
    }
}
