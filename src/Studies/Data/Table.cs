using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>The rows of data under their header, with the means to read their cells.</summary>
internal sealed class Table
{
    private readonly Layout suggested;
    private readonly NumberReader numbers;
    private readonly DoseReader doses;
    private readonly Cell[] missingCodes;
    private IGrouping<(double, int), Row>[]? groups;

    public Table(Sheet sheet, Header header)
    {
        (Names, suggested) = header;
        Sheet = sheet.Name;
        Selection = new RowSelection(Names);
        Rows = new TableBody(sheet, header, Selection).Read();
        numbers = new NumberReader(Rows, suggested.Columns, suggested.Dose, sheet.Delimiter, Options.DecimalComma);
        doses = new DoseReader(Wanted, numbers, suggested.Dose is { } dose ? Names.Unit(dose) : null);
        missingCodes = [.. Options.MissingCodes.Select(Cell.Of)];
        Stage = StageColumn.Find(this);
        Exposure = suggested is EstimateLayout ? null : EventCounts.FindExposure(this);
        Subject = SubjectColumn.Find(this);
        Covariates = suggested is EstimateLayout ? null : CovariateColumns.Find(this);
        IEnumerable<int> free = Names.Free.Except(suggested.Columns).Except(Covariates?.Columns ?? []);
        Spare = [.. free.Where(column => column != Stage && column != Exposure && HasValues(column))];
    }

    /// <summary>Empty for text.</summary>
    public string Sheet { get; }

    public Headings Names { get; }

    public RowSelection Selection { get; }

    public List<Row> Rows { get; }

    public int? Stage { get; }

    public int? Exposure { get; }

    /// <summary>Null unless the study has covariates, and the rows are outcomes.</summary>
    public CovariateColumns? Covariates { get; }

    public SubjectColumn? Subject { get; }

    /// <summary>The columns that hold something, and to which neither their header nor the user gave a role.</summary>
    public int[] Spare { get; }

    public Wanted Wanted => Names.Wanted;

    public DataOptions Options => Wanted.Options;

    public Notes Notes => Names.Notes;

    /// <summary>The rows by dose and stage.</summary>
    public IGrouping<(double Dose, int Stage), Row>[] Groups =>
        groups ??= [.. Rows.GroupBy(row => (Dose(row), StageOf(row)))];

    public bool HasOneRowPerDose => Groups.Length == Rows.Count;

    /// <summary>The spare columns that have one of the headers, in the order of the headers.</summary>
    public IEnumerable<int> SpareAmong(string[] headers) =>
        headers.SelectMany(header => Spare.Where(column => Names.Key(column) == header));

    public bool HasValues(int column) => Rows.Exists(row => !row[column].IsMissing);

    /// <summary>The different texts in a column, in the order in which they first come.</summary>
    public string[] Values(int column) =>
        [.. Rows.Select(row => row[column].Text).Distinct(StringComparer.OrdinalIgnoreCase)];

    public bool IsNumeric(int column) => Rows.TrueForAll(row =>
        row[column] is { IsMissing: true } or { IsUncalculated: true } || !double.IsNaN(row[column].Glance));

    public int StageOf(Row row) => Stage is { } column ? (int)row[column].Glance : 0;

    /// <returns>0 where the doses head the columns.</returns>
    public double Dose(Row row) => suggested.Dose is { } column ? Dose(row, column) : 0;

    public double Dose(Row row, int column)
    {
        try
        {
            return doses.Read(row[column], column);
        }
        catch (CellFault fault)
        {
            throw Fault(row, fault);
        }
    }

    public bool IsMissing(Cell cell) => cell.IsMissing || missingCodes.Any(cell.Matches);

    /// <exception cref="CellFault">The cell is no number.</exception>
    public double Number(Cell cell, int column) =>
        cell.IsUncalculated ? throw CellFault.Uncalculated(column) : numbers.Read(cell, column);

    /// <summary>One patient's outcome, or NaN where it is missing.</summary>
    public double Outcome(Row row, int column) => row[column] switch
    {
        var cell when IsMissing(cell) => double.NaN,
        { IsUncalculated: false } cell when Wanted.Binary => YesOrNo(cell, column),
        var cell when Wanted.Counts => EventCounts.Count(this, cell, column),
        var cell => Number(cell, column),
    };

    /// <summary>A number of patients.</summary>
    public int Count(Row row, int column, int most = Limits.Patients)
    {
        double value = Number(row[column], column);
        return double.IsInteger(value) && value >= 0 && value <= most
            ? (int)value
            : throw new CellFault(
                column,
                Invariant($"{Suggestion.Quote(row[column].Text)} is not a whole number from 0 to {most}."),
                "Give a number of patients.");
    }

    public DataFileException Fault(Row row, CellFault fault) =>
        Notes.Fault(row.Number, fault.Message, fault.Remedy, Names[fault.Column]);

    /// <summary>
    /// Stops for a column that may change what the table means, and says how to go on if it does not.
    /// </summary>
    public DataFileException Doubt(int column, string problem, string remedy, int row = 0) => Notes.Fault(
        row,
        problem,
        $"{remedy} If the column means nothing to the analysis, add {Option("--ignore-column", column)}.",
        Names[column]);

    /// <summary>An option with a column's name, as it can be typed.</summary>
    public string Option(string option, int column) => Notes.Option(option, Names.Unique(column));

    private static double YesOrNo(Cell cell, int column) => (cell.Text.ToLowerInvariant(), Numeral.Of(cell)) switch
    {
        ("yes" or "y" or "true" or "t", _) or (_, { WithPoint: 1 } or { WithComma: 1 }) => 1,
        ("no" or "n" or "false" or "f", _) or (_, { Value: 0 }) => 0,
        _ => throw new CellFault(
            column,
            $"{Suggestion.Quote(cell.Text)} is not a binary outcome.",
            "Write 1 or 0, or yes or no. For dose groups, name their counts with --n-column and --responders-column."),
    };
}
