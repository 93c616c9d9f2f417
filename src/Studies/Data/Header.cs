using System.Text.RegularExpressions;

namespace DoseGrain.Studies.Data;

/// <summary>The row that names the columns, and the columns that are used.</summary>
/// <param name="Columns">
/// The dose, then each response. For dose groups: the dose, n, and the mean and sd or the responders.
/// </param>
internal sealed partial record Header(Row Row, int[] Columns, bool Grouped)
{
    /// <summary>Whether rows of single patients come with a column n, as if they were groups.</summary>
    public bool HasUnusedCount { get; private init; }

    /// <summary>The unit in a header such as "Dose (mg)", or null.</summary>
    public string? DoseUnit => Qualified().Match(Name(0)) is { Success: true } match
        ? DoseLabel.UnitOf(match.Groups["note"].Value)
        : null;

    /// <summary>The header of one of <see cref="Columns"/>.</summary>
    public string Name(int used) => Row[Columns[used]].Text;

    public DataFileReading Describe(bool binary)
    {
        string[] roles =
            !Grouped ? ["dose", "response"] : binary ? ["dose", "n", "responders"] : ["dose", "n", "mean", "sd"];
        DataColumn[] used =
            [.. Columns.Select((_, i) => new DataColumn(roles[Math.Min(i, roles.Length - 1)], Name(i)))];
        string[] leftOut = [.. Row.Cells.Where((cell, i) => !Columns.Contains(i) && !cell.IsEmpty).Select(c => c.Text)];
        string sentence = $"Read as one row for each {(Grouped ? "dose group" : "patient")}, from the columns "
            + $"{string.Join(", ", used.Select(column => Suggestion.Quote(column.Header)))}"
            + (leftOut.Length == 0 ? "." : $"; left out: {string.Join(", ", leftOut.Select(Suggestion.Quote))}.");
        DataLayout layout = !Grouped ? DataLayout.Patients : binary ? DataLayout.Responders : DataLayout.Means;
        return new DataFileReading(layout, used, [], leftOut, sentence);
    }

    /// <returns>Null unless the row names all the columns that are needed.</returns>
    public static Header? Match(Row row, Wanted wanted, Notes notes)
    {
        if (Find(row, wanted.Dose, notes) is not { } dose)
        {
            return null;
        }

        int?[] responses = [.. wanted.Responses.Select(names => Find(row, names, notes))];
        int? count = responses.Length == 1 ? Find(row, ["n"], null) : null;
        int?[] summaries = count is null ? [null] : Summaries(row, responses[0], wanted, notes);
        bool grouped = !summaries.Contains(null);
        int?[] columns = grouped ? [dose, count, .. summaries] : [dose, .. responses];
        if (columns.Contains(null))
        {
            return null;
        }

        return columns.Distinct().Count() == columns.Length
            ? new Header(row, [.. columns.OfType<int>()], grouped) { HasUnusedCount = !grouped && count is not null }
            : throw notes.Fault(row.Number, "One column is named for two purposes.", wanted.Describe());
    }

    /// <summary>The column under the first of the names that the row has.</summary>
    /// <param name="notes">Null where it does not matter that two columns have the name.</param>
    public static int? Find(Row row, string[] names, Notes? notes)
    {
        Func<string, string>[] spellings = [text => text, Plain, text => Plain(Bare(text))];
        foreach (string name in names)
        {
            foreach (Func<string, string> spell in spellings)
            {
                string key = spell == spellings[0] ? name.Trim() : Plain(name);
                int[] found = [.. Enumerable.Range(0, row.Cells.Length).Where(i => Same(spell(row[i].Text), key))];
                if (found.Length > 0)
                {
                    return found.Length == 1 || notes is null ? found[0] : throw Twice(row, found, name, notes);
                }
            }
        }

        return null;
    }

    private static bool Same(string header, string name) =>
        name.Length > 0 && header.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The columns that sum up a group. Single patients come first where the file has both.</summary>
    private static int?[] Summaries(Row row, int? response, Wanted wanted, Notes notes)
    {
        bool named = wanted.Options.ResponseColumns.Count > 0;
        int? summary = Find(row, [wanted.Binary ? "responders" : "mean"], notes);
        if (wanted.Binary)
        {
            return [response is null && !named ? summary : response == summary ? response : null];
        }

        int? mean = response is null && !named ? summary : summary is null || summary == response ? response : null;
        return [mean, Find(row, ["sd", "std", "stdev", "stddev"], notes)];
    }

    private static DataFileException Twice(Row row, int[] found, string name, Notes notes) => notes.Fault(
        row.Number,
        $"Both {Suggestion.Quote(row[found[0]].Text)} and {Suggestion.Quote(row[found[1]].Text)} could be the column "
            + $"{Suggestion.Quote(name)}.",
        "Rename one, or name the right one with --dose-column or --response-column.");

    private static string Plain(string text) => string.Concat(text.Where(char.IsLetterOrDigit));

    /// <summary>Without a note in brackets, or a unit as in dose_mg.</summary>
    private static string Bare(string text) =>
        Qualified().Match(text) is { Success: true } match
        && (match.Groups["bracket"].Success || DoseLabel.UnitOf(match.Groups["note"].Value) is not null)
            ? match.Groups["name"].Value
            : text;

    [GeneratedRegex(@"\A(?<name>[^(\[]{1,200})(?<bracket>[(\[])(?<note>[^)\]]*)[)\]]\z"
        + @"|\A(?<name>\p{L}+)[\s_.,]+(?<note>[^\s_.,]+)\.?\z")]
    private static partial Regex Qualified();
}
