using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using DoseGrain.Studies.Text;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>
/// A SAS transport file (XPORT, version 5 or 8) as one sheet for each data set. The file is a run of 80-byte records:
/// for each data set some headers, a description of each variable, and the observations end to end.
/// </summary>
internal sealed class Transport(byte[] bytes, Notes notes)
{
    private const int Record = 80;

    /// <summary>The records from a data set's own header to the first description of a variable.</summary>
    private const int HeaderRecords = 5;

    private static ReadOnlySpan<byte> Mark => "HEADER RECORD*******"u8;

    public static bool Recognises(ReadOnlySpan<byte> bytes) => bytes.StartsWith("HEADER RECORD*******LIB"u8);

    public static bool IsVersion8(ReadOnlySpan<byte> bytes) => bytes.StartsWith("HEADER RECORD*******LIBV8"u8);

    public List<Sheet> Sheets()
    {
        var sheets = new List<Sheet>();
        Require(bytes.Length % Record == 0);
        for (int start = NextHeader(0, "MEMB"u8); start < bytes.Length; start = NextHeader(start + Record, "MEMB"u8))
        {
            sheets.Add(DataSet(start, NextHeader(start + Record, "MEMB"u8)));
            if (sheets.Count > StudyLimits.Sheets)
            {
                throw TooLarge(Invariant($"The file has more than {StudyLimits.Sheets} data sets."));
            }
        }

        Require(sheets.Count > 0);
        return sheets;
    }

    /// <summary>
    /// IBM's hexadecimal floating point: a sign, a power of 16 biased by 64, and a fraction of 56 bits, whose last
    /// bytes a short variable leaves out. A missing value has its letter in front of a fraction of 0.
    /// </summary>
    private static Cell Number(ReadOnlySpan<byte> field)
    {
        Span<byte> whole = stackalloc byte[sizeof(long)];
        whole.Clear();
        field[1..].CopyTo(whole[1..]);
        long fraction = BinaryPrimitives.ReadInt64BigEndian(whole);
        if (fraction == 0 && (char)field[0] is '.' or '_' or (>= 'A' and <= 'Z'))
        {
            return new Cell("");
        }

        double size = Math.ScaleB(fraction, (4 * ((field[0] & 0x7F) - 64)) - 56);
        size = field.Length < sizeof(long) ? Untruncated(size, field.Length) : size;
        return Cell.Of(field[0] >= 0x80 ? -size : size);
    }

    /// <summary>
    /// The shortest decimal that SAS would cut to this value, so that 0.3 in four bytes is not read as 0.29999995. The
    /// sign and the exponent take up to 12 bits, whether the value was cut in IEEE's format or in IBM's.
    /// </summary>
    private static double Untruncated(double size, int bytes)
    {
        if (double.IsInteger(size))
        {
            return size;
        }

        double step = Math.ScaleB(1, Math.ILogB(size) - ((8 * bytes) - 12));
        return Enumerable.Range(1, 15)
            .Select(digits => (size + (step / 2)).ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture))
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
            .FirstOrDefault(value => value >= size && value < size + step, size);
    }

    private static string Text(ReadOnlySpan<byte> field) => DecodedText.FromField(field.TrimEnd(" \0"u8));

    private Sheet DataSet(int start, int end)
    {
        int first = start + (HeaderRecords * Record);
        Require(first <= end && IsHeader(first - Record, "NAM"u8));
        bool version8 = IsHeader(start, "MEMBV8"u8);
        string name = Text(bytes.AsSpan(start + (2 * Record) + 8, version8 ? 32 : 8));
        int size = Digits(start + 74, 4);
        int count = Digits(first - Record + 48, 10);
        Require(size is 136 or 140 && count >= 0 && first + ((long)count * size) <= end);
        Variable[] variables = [.. Enumerable.Range(0, count).Select(i => Describe(first + (i * size), version8))];

        // Long labels may stand between the descriptions and the observations.
        int header = NextHeader(first + (count * size / Record * Record), "OBS"u8);
        Require(header < end);
        int observations = Observations(header + Record, end, variables.Sum(variable => (long)variable.Length));
        Require(!version8 || Digits(header + 48, 15) <= observations);
        return new Sheet(name, null, Rows(variables, header + Record, observations))
        {
            ShortNumbers =
            [
                .. from column in variables.Index()
                   where column.Item is { IsNumeric: true, Length: < sizeof(long) }
                   select (column.Index, column.Item.Length),
            ],
        };
    }

    private Variable Describe(int start, bool version8)
    {
        ReadOnlySpan<byte> description = bytes.AsSpan(start);
        int type = BinaryPrimitives.ReadInt16BigEndian(description);
        int length = BinaryPrimitives.ReadInt16BigEndian(description[4..]);
        Require((type, length) is (1, >= 2 and <= 8) or (2, >= 0));
        string longName = version8 ? Text(description.Slice(88, 32)) : "";
        return new Variable(longName.Length > 0 ? longName : Text(description.Slice(8, 8)), type == 1, length);
    }

    /// <summary>
    /// Counts the observations, which version 5 does not store. The blanks that pad the last record are not counted.
    /// </summary>
    private int Observations(int start, int end, long width)
    {
        long count = width == 0 ? 0 : (end - start) / width;
        long last = start + ((count - 1) * width);
        Require(IsBlank(last + width, end));
        for (; count > 0 && end - last < Record && IsBlank(last, end); last -= width)
        {
            count--;
        }

        return count <= StudyLimits.DataRows
            ? (int)count
            : throw TooLarge(Invariant($"There are more rows than the limit of {StudyLimits.DataRows}."));
    }

    /// <summary>The names come first as row 0, so that rows have the numbers that SAS gives its observations.</summary>
    private IEnumerable<Row> Rows(Variable[] variables, int position, int count)
    {
        yield return new Row(0, [.. variables.Select(variable => new Cell(variable.Name))]);
        for (int number = 1; number <= count; number++)
        {
            var cells = new Cell[variables.Length];
            foreach ((int i, Variable variable) in variables.Index())
            {
                ReadOnlySpan<byte> field = bytes.AsSpan(position, variable.Length);
                cells[i] = variable.IsNumeric ? Number(field) : Cell.Of(Text(field));
                position += variable.Length;
            }

            if (new Row(number, cells) is { IsEmpty: false } row)
            {
                yield return row;
            }
        }
    }

    /// <returns>The position of the next header of this kind, or the end of the file.</returns>
    private int NextHeader(int position, ReadOnlySpan<byte> kind)
    {
        while (position < bytes.Length && !IsHeader(position, kind))
        {
            position += Record;
        }

        return position;
    }

    private bool IsHeader(int position, ReadOnlySpan<byte> kind) =>
        bytes.AsSpan(position).StartsWith(Mark) && bytes.AsSpan(position + Mark.Length).StartsWith(kind);

    private bool IsBlank(long start, int end) => !bytes.AsSpan((int)start..end).ContainsAnyExcept((byte)' ');

    private int Digits(int start, int length) =>
        int.TryParse(Encoding.ASCII.GetString(bytes, start, length), CultureInfo.InvariantCulture, out int n) ? n : -1;

    private void Require(bool sound)
    {
        if (!sound)
        {
            throw notes.Fault(
                0,
                "This SAS transport file is damaged or cut short.",
                "Copy it again as a binary file, or export the data as CSV.");
        }
    }

    private DataFileException TooLarge(string problem) =>
        notes.Fault(0, problem, "Export only the rows that the fit needs.");

    private readonly record struct Variable(string Name, bool IsNumeric, int Length);
}
