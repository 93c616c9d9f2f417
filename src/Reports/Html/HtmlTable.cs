namespace DoseGrain.Reports.Html;

/// <summary>A table that only a page has, such as one with links or lists in its cells.</summary>
internal sealed class HtmlTable<T>(IEnumerable<T> rows)
{
    private readonly List<(string Title, Markup Attributes, Func<T, Markup> Cell)> columns = [];

    public HtmlTable<T> Text(string title, Func<T, string?> cell, bool when = true) =>
        Html(title, row => $"{cell(row)}", when);

    public HtmlTable<T> Html(string title, Func<T, Markup> cell, bool when = true) =>
        Add(title, Markup.Empty, cell, when);

    public HtmlTable<T> Number(string title, Func<T, string> cell, bool when = true) =>
        Measure(title, row => $"{cell(row)}", when);

    public HtmlTable<T> Measure(string title, Func<T, Markup> cell, bool when = true) =>
        Add(title, $" class=\"n\"", cell, when);

    public Markup Render(string caption = "") =>
        $"""
        <div class="table"><table>{Markup.If(caption.Length > 0, $"<caption>{caption}</caption>")}
        <thead><tr>{Markup.Each(columns, c => $"<th scope=\"col\"{c.Attributes}>{c.Title}</th>")}</tr></thead>
        <tbody>{Markup.Each(rows, Row)}</tbody></table></div>
        """;

    private Markup Row(T row) => $"<tr>{Markup.Each(columns, c => $"<td{c.Attributes}>{c.Cell(row)}</td>")}</tr>\n";

    private HtmlTable<T> Add(string title, Markup attributes, Func<T, Markup> cell, bool when)
    {
        if (when)
        {
            columns.Add((title, attributes, cell));
        }

        return this;
    }
}

internal static class HtmlTable
{
    public static HtmlTable<T> Of<T>(IEnumerable<T> rows) => new(rows);
}
