using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Tables;

namespace DoseGrain.Reports.Manuscripts;

/// <summary>One part of a <see cref="Manuscript"/>, in no particular file format.</summary>
internal abstract class Block;

/// <param name="level">1 for a chapter, 2 for a section, or <see cref="Unnumbered"/>.</param>
internal sealed class HeadingBlock(string text, int level = 2) : Block
{
    /// <summary>The level of a heading that stands before the chapters.</summary>
    public const int Unnumbered = 0;

    public string Text => text;

    public int Level => level;
}

/// <param name="sentences">One that is null does not apply.</param>
internal sealed class ParagraphBlock(params IEnumerable<Sentence?> sentences) : Block
{
    public IReadOnlyList<Sentence> Sentences { get; } = [.. sentences.OfType<Sentence>()];
}

/// <param name="items">One that is null does not apply.</param>
internal sealed class ListBlock(params IEnumerable<string?> items) : Block
{
    public IReadOnlyList<string> Items { get; } = [.. items.OfType<string>()];
}

/// <summary>Text to be copied as it stands, such as commands.</summary>
internal sealed class CodeBlock(string text) : Block
{
    public string Text => text;
}

/// <summary>A table with a number, by which sentences refer to it.</summary>
internal sealed class TableBlock(Grid grid) : Block
{
    public Grid Grid => grid;

    /// <summary>A table of terms and what they are. A term without a value is left out.</summary>
    public static TableBlock OfFacts(string caption, params IEnumerable<(string Term, string? Value)> facts) => new(
        new Grid(
            caption,
            [new("Item", IsNumber: false), new("Value", IsNumber: false)],
            [.. facts.Where(fact => !string.IsNullOrEmpty(fact.Value)).Select(fact => (Cell[])[fact.Term, fact.Value])])
        {
            Keys = 1,
        });
}

/// <summary>A figure with a number. Where it has several panels, each shows its own title.</summary>
internal sealed class FigureBlock(string title, string caption, IEnumerable<Figure> panels) : Block
{
    public FigureBlock(Figure figure)
        : this(figure.Title, figure.Caption, [figure])
    {
    }

    public string Title => title;

    public string Caption => caption;

    public IReadOnlyList<Figure> Panels { get; } = [.. panels.Where(panel => !panel.Chart.IsBlank)];
}
