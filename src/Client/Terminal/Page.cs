using System.Globalization;
using DoseGrain.Reports;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;

namespace DoseGrain.Client;

/// <summary>Standard output for people. Makes users' text safe, wraps to the terminal and respects NO_COLOR.</summary>
/// <param name="width">The columns on offer.</param>
/// <param name="styled">Whether headings are bold.</param>
internal sealed class Page(TextWriter writer, int width, bool styled)
{
    private const int NarrowestWidth = 20;
    private const int ReadableWidth = 100;

    private bool needsGap;

    /// <summary>In a pipe or file, tables keep their full width unless COLUMNS gives one.</summary>
    public static Page StandardOutput()
    {
        if (Streams.AreDiverted)
        {
            return new Page(Streams.Current.Out, int.MaxValue, styled: false);
        }

        bool terminal = !Console.IsOutputRedirected;
        bool plain = Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
            || Environment.GetEnvironmentVariable("TERM") == "dumb";
        if (!int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), CultureInfo.InvariantCulture, out int columns))
        {
            columns = terminal ? Console.WindowWidth : 0;
        }

        int width = columns > 0 ? Math.Max(columns, NarrowestWidth) : int.MaxValue;
        return new Page(Console.Out, width, styled: terminal && !plain);
    }

    /// <summary>A line that what follows stands directly under.</summary>
    public void Heading(string text)
    {
        Lead(text);
        needsGap = false;
    }

    /// <summary>A paragraph that stands out.</summary>
    public void Lead(string? text)
    {
        if (text is not null)
        {
            Block(Wrapped(text).Select(line => styled ? $"\e[1m{line}\e[0m" : line));
        }
    }

    public void Paragraph(string text) => Block(Wrapped(text));

    /// <summary>A paragraph for each text that is not null.</summary>
    public void Paragraphs(params IEnumerable<string?> texts) => texts.OfType<string>().ToList().ForEach(Paragraph);

    public void Passage(Passage passage)
    {
        Paragraphs(passage.Notices);
        Lead(passage.Lead);
        Paragraphs(passage.Paragraphs);
        Tables(passage.Table is null ? [] : [passage.Table]);
        Paragraphs(passage.Cautions);
    }

    public void Tables(IEnumerable<Grid> grids)
    {
        foreach (Grid grid in grids)
        {
            Table(grid);
        }
    }

    public void Table(TextTable table)
    {
        foreach (IEnumerable<string> part in table.Render(width))
        {
            Block(part);
        }
    }

    /// <summary>A table under its heading. Without rows, neither is shown.</summary>
    public void Table(string heading, TextTable table)
    {
        if (!table.IsEmpty)
        {
            Heading(heading);
            Table(table);
        }
    }

    /// <summary>A table under its caption. Without rows, nothing is shown.</summary>
    public void Table(Grid grid)
    {
        if (grid.Rows.Count == 0)
        {
            return;
        }

        if (grid.Caption.Length > 0)
        {
            Heading(grid.Caption);
        }

        Table(TextTable.Of(grid));
        Paragraphs(grid.Note);
    }

    private IEnumerable<string> Wrapped(string text) =>
        TerminalText.Wrap(TerminalText.Safe(Typeset.Plain(text)), Math.Min(width, ReadableWidth));

    private void Block(IEnumerable<string> lines)
    {
        writer.WriteLine(string.Join(writer.NewLine, needsGap ? lines.Prepend("") : lines));
        needsGap = true;
    }
}
