using System.Collections.Frozen;

namespace DoseGrain.Studies.Data;

/// <summary>
/// Removes rows such as "Total" or "SD" that summarise other rows. The word alone does not decide, because SD also
/// means stable disease: the row's position or its numbers must agree.
/// </summary>
internal sealed class SummaryRows(Header header, List<Row> rows)
{
    private static readonly FrozenSet<string> Labels = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        [
            "total", "totals", "grand total", "subtotal", "subtotals", "sum", "overall", "all", "combined", "mean",
            "average", "median", "sd", "stdev", "se", "sem", "count", "min", "max",
        ]);

    private readonly Layout layout = header.Layout;

    /// <summary>For each row, the first column that holds a summary's label, or -1.</summary>
    private readonly int[] labels = [.. rows.Select(row => LabelColumn(row, header.Names))];

    private readonly Dictionary<string, ColumnSummary> summaryByDose = [];
    private ILookup<string, Row>? plainByDose;
    private int[]? plainIndices;

    private ILookup<string, Row> PlainByDose => plainByDose ??= Plain.ToLookup(DoseOf);

    private IEnumerable<Row> Plain => rows.Where((_, i) => labels[i] < 0);

    public static bool IsLabel(string text) => Labels.Contains(text.TrimEnd(':'));

    /// <summary>
    /// The rows without the summaries. Rows with the same label in the same column are all removed or all kept.
    /// </summary>
    public List<Row> Remove()
    {
        var summaries = new SortedSet<int>();
        IEnumerable<int> labelled = Enumerable.Range(0, rows.Count).Where(i => labels[i] >= 0);
        foreach (IGrouping<int, int> column in labelled.GroupBy(i => labels[i]))
        {
            bool category = HoldsWords(column.Key);
            foreach (IGrouping<string, int> word in column.GroupBy(i => rows[i][column.Key].Text.ToUpperInvariant()))
            {
                if (column.Key == layout.Dose)
                {
                    bool arm = word.Key is "MIN" or "MAX" && word.Count() > 1;
                    summaries.UnionWith(word.Where(i => !arm && !header.HasDose(rows[i])));
                }
                else if (word.All(i => SumsUp(i, category)))
                {
                    summaries.UnionWith(word);
                }
                else if (!category)
                {
                    Warn(word, $"Read as data, for {Suggestion.Quote(word.Key)} here does not sum up the other rows.");
                }
            }
        }

        Warn(summaries, "Skipped as a summary of other rows.");
        return summaries.Count == 0 ? rows : [.. rows.Where((_, i) => !summaries.Contains(i))];
    }

    /// <summary>Under ADaM's DTYPE, a word such as AVERAGE says how one patient's value was derived.</summary>
    private static int LabelColumn(Row row, HeaderRow names)
    {
        int column = Array.FindIndex(row.Cells, cell => IsLabel(cell.Text));
        return column >= 0 && column < names.Row.Cells.Length && names.Key(column) == "dtype" ? -1 : column;
    }

    private void Warn(IEnumerable<int> indices, string text)
    {
        foreach (int i in indices)
        {
            header.Names.Notes.Warn(rows[i].Number, text);
        }
    }

    /// <summary>Whether the other rows have words in the column too, and not numbers, IDs or nothing.</summary>
    private bool HoldsWords(int column) =>
        !Plain.Any() || Plain.Any(row => !row[column].IsMissing && !row[column].Text.Any(char.IsDigit));

    /// <param name="category">
    /// Whether the column holds words in patients' rows too, so that the label may be a patient's category.
    /// </param>
    private bool SumsUp(int index, bool category)
    {
        Row row = rows[index];
        int next = NextPlain(index);
        if (layout.Dose is null)
        {
            return next < 0 && Plain.Any();
        }

        if (!header.HasDose(row))
        {
            return next < 0 || !category || Agrees(index, null);
        }

        string dose = DoseOf(row);
        if (!PlainByDose.Contains(dose))
        {
            // The doses have been summed or averaged too.
            return next < 0 && (!category || Agrees(index, null));
        }

        // A patient's 0 or 1 is often the sum or the scatter of the others by chance.
        if (category && layout.Size is null && header.Names.Spec.Binary && row[layout.Columns[1]].AsNumber is 0 or 1)
        {
            return false;
        }

        bool endsGroup = next < 0 || DoseOf(rows[next]) != dose;
        bool inPlace = endsGroup || !category || layout.Size is not null;
        return (inPlace && Agrees(index, dose)) || (next < 0 && Agrees(index, null));
    }

    /// <summary>
    /// Whether the row's number equals, to its last digit, the statistic that its label names: of one dose's rows, or
    /// of all rows if the dose is null.
    /// </summary>
    private bool Agrees(int index, string? dose)
    {
        int column = layout.Size ?? layout.Columns[1];
        string key = dose is null ? "" : $"={dose}";
        if (!summaryByDose.TryGetValue(key, out ColumnSummary? known))
        {
            IEnumerable<Row> others = dose is null ? Plain : PlainByDose[dose];
            known = new ColumnSummary(others.Select(row => row[column].AsNumber));
            summaryByDose[key] = known;
        }

        Cell cell = rows[index][column];
        double[] meant = layout.Size is null ? known.Called(rows[index][labels[index]].Text) : [known.Sum];
        int mark = cell.Text.LastIndexOfAny(['.', ',']);
        double rounding = mark < 0 ? 0 : 0.5 * Math.Pow(10, mark + 1 - cell.Text.Length);
        return meant.Any(value => Math.Abs(value - cell.AsNumber) <= rounding + (1e-9 * Math.Abs(value)));
    }

    /// <returns>The index of the next row that has no summary's label, or -1.</returns>
    private int NextPlain(int index)
    {
        plainIndices ??= [.. Enumerable.Range(0, rows.Count).Where(i => labels[i] < 0)];
        int place = ~Array.BinarySearch(plainIndices, index);
        return place < plainIndices.Length ? plainIndices[place] : -1;
    }

    private string DoseOf(Row row)
    {
        Cell cell = row[layout.Dose ?? 0];
        return FormattableString.Invariant($"{DoseLabel.Parse(cell)?.Amount.AsNumber as object ?? cell.Text}");
    }
}
