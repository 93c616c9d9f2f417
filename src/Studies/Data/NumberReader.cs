namespace DoseGrain.Studies.Data;

/// <summary>Reads a table's numbers. The unambiguous ones decide whether 1,234 or 1.234 has a decimal mark.</summary>
internal sealed class NumberReader
{
    /// <summary>
    /// A point or comma is taken for a thousands separator only if the column has other numbers this large.
    /// </summary>
    private const double Large = 100;

    private readonly Dictionary<int, NumeralSurvey> columns = [];
    private readonly NumeralSurvey table = new();
    private readonly List<Row> rows;
    private readonly char? delimiter;
    private readonly bool? stated;

    /// <param name="stated">Whether the user said that the decimal mark is a comma.</param>
    /// <param name="used">The columns that will be read as numbers, including the doses.</param>
    public NumberReader(List<Row> rows, IEnumerable<int> used, int? doses, char? delimiter, bool? stated)
    {
        this.rows = rows;
        this.delimiter = delimiter;
        this.stated = stated;
        foreach (int column in used)
        {
            Survey(column, cell => column == doses ? DoseLabel.Parse(cell)?.Amount ?? cell : cell);
        }
    }

    /// <exception cref="CellFault">The cell is no number, or could be either of two.</exception>
    public double Read(Cell cell, int column)
    {
        var numeral = Numeral.Of(cell);
        double value = numeral.IsAmbiguous ? Disambiguate(numeral, cell.Text, column) : numeral.Value;
        if (double.IsNaN(value))
        {
            throw new CellFault(
                column,
                cell.IsEmpty ? "The cell is empty." : $"{Suggestion.Quote(cell.Text)} is not a number.",
                "Write a plain number; an outcome that is missing may be empty or NA.");
        }

        return Math.Abs(value) <= 1e30
            ? value
            : throw new CellFault(column, $"{Suggestion.Quote(cell.Text)} is beyond 1e30.", "Use other units.");
    }

    /// <summary>Whether a column has a number such as 1,234 or 1.234, and its decimal mark is the comma.</summary>
    public bool HasDecimalComma(IEnumerable<Row> some, int column)
    {
        foreach (Cell cell in some.Select(row => row[column]).Where(cell => Numeral.Of(cell).IsAmbiguous))
        {
            try
            {
                return Read(cell, column) == Numeral.Of(cell).WithComma;
            }
            catch (CellFault)
            {
                // The analysis did not need this cell, or it would have stopped at it.
            }
        }

        return false;
    }

    private NumeralSurvey Survey(int column, Func<Cell, Cell> amount)
    {
        var survey = new NumeralSurvey();
        foreach (Row row in rows)
        {
            var numeral = Numeral.Of(amount(row[column]));
            survey.Add(numeral);
            table.Add(numeral);
        }

        return columns[column] = survey;
    }

    private double Disambiguate(Numeral numeral, string text, int index)
    {
        NumeralSurvey column = columns.GetValueOrDefault(index) ?? Survey(index, cell => cell);
        bool hasComma = text.Contains(',', StringComparison.Ordinal);
        bool? comma = stated ?? column.Comma ?? table.Comma ?? CommaByDelimiter(hasComma);
        if (comma is { } known && (known == hasComma || stated is not null || column.Largest >= Large))
        {
            return known ? numeral.WithComma : numeral.WithPoint;
        }

        throw new CellFault(
            index,
            FormattableString.Invariant($"'{text}' could be {numeral.WithPoint} or {numeral.WithComma}."),
            "Say which is the decimal mark, with --decimal point or --decimal comma.");
    }

    /// <summary>Spreadsheets separate cells with semicolons where the comma is the decimal mark.</summary>
    private bool? CommaByDelimiter(bool hasComma) => hasComma == (delimiter == ';') ? hasComma : null;

    /// <summary>The decimal marks and the largest size among unambiguous numbers.</summary>
    private sealed class NumeralSurvey
    {
        private bool points;
        private bool commas;

        /// <summary>Whether the decimal mark is a comma; null if none or both were seen.</summary>
        public bool? Comma => points == commas ? null : commas;

        public double Largest { get; private set; }

        public void Add(Numeral numeral)
        {
            if (!numeral.IsAmbiguous && !double.IsNaN(numeral.Value))
            {
                points |= double.IsNaN(numeral.WithComma);
                commas |= double.IsNaN(numeral.WithPoint);
                Largest = Math.Max(Largest, Math.Abs(numeral.Value));
            }
        }
    }
}
