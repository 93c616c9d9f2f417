namespace DoseGrain.Reports.Html;

/// <summary>An HTML table, declared column by column.</summary>
internal sealed class Table<T>(IEnumerable<T> rows)
{
    private readonly List<(string Title, Markup Attributes, Func<T, Markup> Cell)> columns = [];
    private Func<T, string> headingOf = _ => "";

    public Table<T> Text(string title, Func<T, string?> cell, bool when = true) =>
        Html(title, row => $"{cell(row)}", when);

    public Table<T> Html(string title, Func<T, Markup> cell, bool when = true) => Add(title, Markup.Empty, cell, when);

    public Table<T> Number(string title, Func<T, string> cell, bool when = true) =>
        Measure(title, row => $"{cell(row)}", when);

    public Table<T> Measure(string title, Func<T, Markup> cell, bool when = true) =>
        Add(title, $" class=\"n\"", cell, when);

    /// <summary>Puts a heading across the table above the rows that share it.</summary>
    public Table<T> Under(Func<T, string> heading)
    {
        headingOf = heading;
        return this;
    }

    public Markup Render(string caption = "") =>
        $"""
        <div class="table"><table>{Markup.If(caption.Length > 0, $"<caption>{caption}</caption>")}
        <thead><tr>{Markup.Each(columns, c => $"<th scope=\"col\"{c.Attributes}>{c.Title}</th>")}</tr></thead>
        {Markup.Each(rows.GroupBy(headingOf), Body)}</table></div>
        """;

    private Markup Body(IGrouping<string, T> group)
    {
        Markup heading = $"<tr><th scope=\"rowgroup\" colspan=\"{columns.Count}\">{group.Key}</th></tr>";
        return $"<tbody>{Markup.If(group.Key.Length > 0, heading)}{Markup.Each(group, Row)}</tbody>";
    }

    private Markup Row(T row) => $"<tr>{Markup.Each(columns, c => $"<td{c.Attributes}>{c.Cell(row)}</td>")}</tr>\n";

    private Table<T> Add(string title, Markup attributes, Func<T, Markup> cell, bool when)
    {
        if (when)
        {
            columns.Add((title, attributes, cell));
        }

        return this;
    }
}

internal static class Table
{
    public static Table<T> Of<T>(IEnumerable<T> rows) => new(rows);
}
