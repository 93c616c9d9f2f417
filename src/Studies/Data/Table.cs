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
    private readonly ILookup<int, Cell> notMissing;
    private readonly StageColumn? stages;
    private readonly HashSet<int> reported = [];
    private IGrouping<(double, int), Row>[]? groups;

    public Table(Sheet sheet, Header header)
    {
        (Names, suggested) = header;
        Sheet = sheet.Name;
        Notes.IsTransposed = sheet.IsTransposed;
        Selection = new RowSelection(Names);
        Rows = new TableBody(sheet, header, Selection).Read();
        numbers = new NumberReader(Rows, suggested.Columns, suggested.Dose, sheet.Delimiter, Options.DecimalComma);
        doses = new DoseReader(Spec, numbers, suggested.Dose is { } dose ? Names.Unit(dose) : null);
        missingCodes = [.. Options.MissingCodes.Select(Cell.Of)];
        notMissing = Options.NotMissing
            .ToLookup(value => Names.Require(value.Column, "--not-missing"), value => Cell.Of(value.Value));
        Subject = SubjectColumn.Find(this);
        stages = StageColumn.Find(this, suggested);
        Exposure = suggested is EstimateLayout ? null : EventCounts.FindExposure(this);
        Covariates = suggested is EstimateLayout ? null : CovariateColumns.Find(this);
        IEnumerable<int> unassigned = Names.Unassigned.Except(suggested.Columns).Except(Covariates?.Columns ?? []);
        Unused = [.. unassigned.Where(column => column != Stage && column != Exposure && HasValues(column))];
    }

    /// <summary>The name of the sheet or data set; empty for a text file.</summary>
    public string Sheet { get; }

    public HeaderRow Names { get; }

    public RowSelection Selection { get; }

    public List<Row> Rows { get; }

    public int? Stage => stages?.Column;

    public int? Exposure { get; }

    /// <summary>Null unless the study has covariates, and the rows are outcomes.</summary>
    public CovariateColumns? Covariates { get; }

    public SubjectColumn? Subject { get; }

    /// <summary>The columns that have values, and no role from their header or from an option.</summary>
    public int[] Unused { get; }

    public DataSpecification Spec => Names.Spec;

    public DataOptions Options => Spec.Options;

    public Notes Notes => Names.Notes;

    /// <summary>The rows by dose and stage.</summary>
    public IGrouping<(double Dose, int Stage), Row>[] Groups =>
        groups ??= [.. Rows.GroupBy(row => (Dose(row), StageOf(row)))];

    public bool HasOneRowPerDose => Groups.Length == Rows.Count;

    /// <summary>The distinct cells that were read as doses, each with its dose.</summary>
    public IReadOnlyDictionary<Cell, double> DosesByCell => doses.Known;

    /// <summary>The columns that already have a warning of their own.</summary>
    public IReadOnlySet<int> Reported => reported;

    /// <summary>The unused columns that neither the final layout, a filter nor a warning has accounted for.</summary>
    public int[] Unexplained(Layout layout) =>
        [.. Unused.Except([.. layout.Columns, .. Selection.Columns, .. reported]).Where(c => c != Subject?.Column)];

    public bool IsConstantWithinDoses(int column) =>
        Groups.All(group => group.All(row => row[column].Text == group.First()[column].Text));

    /// <summary>The unused columns that have one of the headers, in the order of the headers.</summary>
    public IEnumerable<int> UnusedAmong(string[] headers) =>
        headers.SelectMany(header => Unused.Where(column => Names.Key(column) == header));

    public bool HasValues(int column) => Rows.Exists(row => !row[column].IsMissing);

    /// <summary>The different texts in a column, in the order in which they first come.</summary>
    public string[] Values(int column) =>
        [.. Rows.Select(row => row[column].Text).Distinct(StringComparer.OrdinalIgnoreCase)];

    public bool IsNumeric(int column) => Rows.TrueForAll(row =>
        row[column] is { IsMissing: true } or { IsUncalculated: true } || !double.IsNaN(row[column].AsNumber));

    public int StageOf(Row row) => (int)(stages?.Of(row) ?? 0);

    /// <returns>The row's dose; 0 in a layout whose doses are the columns' headers.</returns>
    public double Dose(Row row) => suggested.Dose is { } column ? Dose(row, column) : 0;

    public double Dose(Row row, int column)
    {
        try
        {
            return doses.Read(row[column], column);
        }
        catch (CellFault fault)
        {
            string ignore = Notes.IsTransposed
                ? $" If the column is no arm, add {Notes.Option("--ignore-column", row[column].Text)}."
                : "";
            throw Notes.Fault(row.Number, fault.Message, fault.Remedy + ignore, Names[column]);
        }
    }

    public bool IsMissing(Cell cell) => cell.IsMissing || missingCodes.Any(cell.Matches);

    /// <summary>Whether the user has said that a cell which looks missing is a value in this column.</summary>
    public bool IsDeclaredValue(Cell cell, int column) => notMissing.Count > 0
        && notMissing[column].Any(value => value.Text.Equals(cell.Text, StringComparison.OrdinalIgnoreCase));

    /// <exception cref="CellFault">The cell is no number.</exception>
    public double Number(Cell cell, int column) =>
        cell.IsUncalculated ? throw CellFault.Uncalculated(column) : numbers.Read(cell, column);

    /// <inheritdoc cref="NumberReader.HasDecimalComma"/>
    public bool HasDecimalComma(int column) => numbers.HasDecimalComma(Rows, column);

    /// <summary>One patient's outcome, or NaN where it is missing.</summary>
    public double Outcome(Row row, int column) => row[column] switch
    {
        var cell when IsMissing(cell) => Spec.Binary && IsDeclaredValue(cell, column) ? 0 : double.NaN,
        { IsUncalculated: false } cell when Spec.Binary => YesOrNo(cell, column),
        var cell when Spec.Counts => EventCounts.Count(this, cell, column),
        var cell => Number(cell, column),
    };

    /// <summary>Reads a cell as a number of patients.</summary>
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
    /// The error for a column that may change what the table means. Its remedy ends with how to ignore the column.
    /// </summary>
    public DataFileException Ambiguity(int column, string problem, string remedy, int row = 0) => Notes.Fault(
        row,
        problem,
        $"{remedy} If the column means nothing to the analysis, add {Option("--ignore-column", column)}.",
        Names[column]);

    /// <summary>Reads from a row, and gives any fault in a cell the number of that row.</summary>
    public T InRow<T>(Row row, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (CellFault fault)
        {
            throw Fault(row, fault);
        }
    }

    /// <summary>Warns about a column, unless an earlier check has done so.</summary>
    public void WarnOf(int column, string text)
    {
        if (reported.Add(column))
        {
            Notes.Warn(text);
        }
    }

    /// <summary>The option that makes a cell which looks missing a value, as it can be typed.</summary>
    public string NotMissingOption(Cell cell, int column) =>
        Notes.Option("--not-missing", $"{Names.Unique(column)}={cell.Text}");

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
