using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Manuscripts;

namespace DoseGrain.Reports.Html;

/// <summary>Lays a manuscript out as the body of a page.</summary>
internal sealed class ManuscriptMarkup(Manuscript manuscript)
{
    public Markup Render() => Markup.Each(manuscript.Blocks, block => $"{Render(block)}\n");

    private Markup Render(Block block)
    {
        string number = manuscript.NumberOf(block);
        return block switch
        {
            HeadingBlock { Level: HeadingBlock.Unnumbered } heading => Markup.Of($"<h2>{heading.Text}</h2>"),
            HeadingBlock { Level: 1 } heading => Markup.Of($"<h2>{number} {heading.Text}</h2>"),
            HeadingBlock heading => Markup.Of($"<h3>{number} {heading.Text}</h3>"),
            ParagraphBlock paragraph => Markup.Of($"<p>{Markup.Each(paragraph.Sentences.Index(), Render)}</p>"),
            ListBlock list => Markup.Of($"<ul>{Markup.Each(list.Items, item => $"<li>{item}</li>")}</ul>"),
            CodeBlock code => Markup.Of($"<pre>{code.Text}</pre>"),
            TableBlock { Grid: var grid } =>
                GridMarkup.Render(grid with { Caption = $"Table {number}. {grid.Caption}" }),
            FigureBlock { Panels: [Figure only] } figure =>
                only.Chart.Render($"Figure {number}. {figure.Title}", figure.Caption),
            FigureBlock figure => Markup.Of($"""
                <figure class="group"><figcaption><b>Figure {number}. {figure.Title}</b> {figure.Caption}</figcaption>
                <div class="panels">{figure.Panels}</div></figure>
                """),
            _ => throw new ArgumentException($"There is no markup for a {block.GetType().Name}.", nameof(block)),
        };
    }

    private Markup Render((int Index, Sentence Item) sentence)
    {
        Markup text = sentence.Item switch
        {
            Gap gap => Markup.Of($"<mark>{gap.Text}</mark>"),
            TableReference reference => Markup.Of($"Table {manuscript.NumberOf(reference.Table)} {reference.Text}"),
            var plain => Markup.Of($"{plain.Text}"),
        };
        return $"{(sentence.Index > 0 ? " " : "")}{text}";
    }
}
