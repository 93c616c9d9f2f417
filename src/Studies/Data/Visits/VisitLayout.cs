using DoseGrain.Statistics;

namespace DoseGrain.Studies.Data;

/// <summary>The layouts of a study with visits. <see cref="VisitReader"/> gathers their rows by patient.</summary>
internal abstract class VisitLayout(params IReadOnlyList<(string Role, int Column)> uses) : Layout(uses)
{
    protected const string BaselineOption = "--baseline-column";

    /// <summary>The column of the baselines, if the study has a baseline and the file such a column.</summary>
    public int? Baseline { get; } = ColumnFor(uses, "baseline");

    /// <returns>Null unless the header has the outcomes: in one column, or in one for each visit.</returns>
    public static VisitLayout? Match(HeaderRow names, int dose)
    {
        DataOptions options = names.Spec.Options;
        int? baseline = names.Spec.Scenario.Visits!.Baseline
            ? names.Find(options.BaselineColumn, ColumnNames.Baseline, BaselineOption)
            : null;
        if (options.BaselineColumn is not null && baseline is null)
        {
            return null;
        }

        return (VisitLayout?)WideVisitLayout.Match(names, dose, baseline)
            ?? (options.ResponseColumns.Count <= 1 && PatientLayout.Response(names, 0) is { } response
                ? new LongVisitLayout(dose, response, baseline)
                : null);
    }

    /// <summary>The visits of which a row has a cell for the outcome, each with that cell's column.</summary>
    public abstract IEnumerable<(int Visit, int Column)> OutcomeCells(Row row);

    /// <summary>The column in which a row has its patient's baseline, if it has one.</summary>
    public virtual int? BaselineCell(Row row) => Baseline;

    public override bool GivesOutcome(Table table, Row row) =>
        OutcomeCells(row).Any(cell => !table.IsMissing(row[cell.Column]));

    public sealed override IEnumerable<PatientGroup> Read(Table table, Row row) =>
        throw new InvalidOperationException("A patient's visits are read together.");

    protected static IEnumerable<(string Role, int Column)> Optional(string role, int? column) =>
        column is { } present ? [(role, present)] : [];

    protected static Visits VisitsOf(Table table) => table.Spec.Scenario.Visits!;

    protected static DataFileException NoBaseline(Table table) => table.Names.Absent(
        "baseline",
        $"The study's visits have a baseline, so name its column with {BaselineOption}. To analyse the visits without "
            + "it, set visits.baseline to false.");
}
