using System.Text.RegularExpressions;
using DoseGrain.Statistics;

namespace DoseGrain.Studies.Data;

/// <summary>A column for each dose, with its patients' outcomes below one another.</summary>
internal sealed partial class DoseColumnLayout(int[] arms) : Layout([.. arms.Select(column => ("response", column))])
{
    /// <summary>Two bare numbers in a first row are more likely a patient in a file that has no header.</summary>
    private const int FewestBareDoses = 3;

    public override DataLayout Kind => DataLayout.DoseColumns;

    public override string Meaning => "a column for each dose, each cell one patient";

    public static DoseColumnLayout? Match(HeaderRow names)
    {
        DataSpecification spec = names.Spec;
        if (spec.Responses.Length > 1 || spec.Options.NamedColumns.Any(named => named.Option != "--stage-column")
            || spec.Scenario.Visits is not null || names.Has(null, [.. ColumnNames.Dose, .. spec.Responses[0]]))
        {
            return null;
        }

        int[] arms = [.. names.Unassigned.Where(column => spec.IsDose(names.Row[column]))];
        double[] bare = [.. arms.Select(column => names.Row[column].AsNumber).Where(double.IsFinite)];
        bool labelled = bare.Length == 0 || (bare is [0] && arms.Length > 2);
        bool planned = arms.Length >= FewestBareDoses && AreTheStudys(bare, spec.Scenario.Doses);
        return arms.Length > 1 && (labelled || planned) ? new DoseColumnLayout(arms) : null;
    }

    /// <summary>
    /// Checks that every column without a dose only numbers the rows or holds remarks. Row names such as "n" or "mean"
    /// would make the table a summary.
    /// </summary>
    public override Layout Confirm(Table table)
    {
        if (table.Subject is { IsCertain: true } subject)
        {
            throw table.Ambiguity(
                subject.Column,
                "Each patient has an outcome at several doses, as in a crossover trial.",
                "The fit needs independent patients, with one dose each.");
        }

        bool IsSizes(Row row, int name) => NamesSize(row[name]) && arms.All(arm => row[arm].AsNumber > 1);

        // Ignoring the column of names must not turn a summary's numbers of patients into outcomes.
        foreach (int column in table.Names.All.Except(arms).Where(c => table.Rows.Exists(row => IsSizes(row, c))))
        {
            throw IncompleteSummary(table, column, "If the cells are patients, remove the row of their number.");
        }

        foreach (int column in table.Unused.Except(table.Selection.Columns))
        {
            bool numbers = table.Rows.Index().All(
                pair => Serial().Match(pair.Item[column].Text) is { Success: true } match
                    && new Cell(match.Groups["number"].Value).AsNumber == pair.Index + 1);
            bool occasions = table.UnusedAmong([.. ColumnNames.Visit, .. ColumnNames.Time]).Contains(column);
            bool remarks = column > arms[0] && table.Rows.TrueForAll(row => IsRemark(table, row[column]));
            if (!numbers && column < arms[0] && table.Rows.TrueForAll(row => row[column].Text.Any(char.IsLetter)))
            {
                string ignore = table.Option("--ignore-column", column);
                throw IncompleteSummary(table, column, $"Only if each cell is one patient's outcome, add {ignore}.");
            }

            if (!(numbers || remarks) || occasions)
            {
                throw table.Ambiguity(
                    column,
                    "The other columns are headed by doses, but this one is no dose and does not just number the rows.",
                    $"If it is an arm, give its dose with --arm NAME=DOSE. {table.Spec.Describe()}");
            }
        }

        return this;
    }

    public override IEnumerable<PatientGroup> Read(Table table, Row row) =>
        arms.SelectMany(column => InCell(table, row, column, table.Dose(table.Names.Row, column)));

    /// <summary>Whether the cell names a row of group sizes, as N does.</summary>
    public static bool NamesSize(Cell cell) => ColumnNames.GroupSize.Contains(HeaderRow.Plain(cell.Text));

    /// <summary>Whether the cell numbers its row, as 3 and "Rep 3" do.</summary>
    public static bool IsSerial(Cell cell) => Serial().IsMatch(cell.Text);

    private static DataFileException IncompleteSummary(Table table, int column, string otherwise) => table.Notes.Fault(
        0,
        "The other columns are headed by doses, and this one names the rows, as in a summary of each arm.",
        "Name the rows of a summary with --n-column and "
            + $"{(table.Spec.Binary ? "--responders-column" : "--mean-column and --sd-column")}. {otherwise}",
        table.Names[column]);

    private static bool IsRemark(Table table, Cell cell) => cell.IsEmpty
        || (double.IsNaN(cell.AsNumber) && !SummaryRows.IsLabel(cell.Text) && !table.Spec.Binary);

    /// <summary>
    /// Whether bare numbers in the header are doses: they rise, and are the study's levels or end at its top dose.
    /// </summary>
    private static bool AreTheStudys(double[] doses, DoseRegion region) =>
        doses.Zip(doses.Skip(1)).All(pair => pair.First < pair.Second)
        && (region.Levels is { } levels
            ? doses.All(levels.Contains)
            : doses is [var lowest, .., var top] && lowest >= region.Min && top == region.Max);

    [GeneratedRegex(@"\A((rep|replicate|animal|no|r)\W*)?(?<number>[0-9]+)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Serial();
}
