using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using DoseGrain.Reports.Charts;

namespace DoseGrain.Reports.Html;

/// <summary>
/// HTML made from an interpolated string. The literal parts are markup and every string in a hole is escaped, so
/// users' text stays text without anyone having to remember it.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + (16 * formattedCount));

    public static Markup Empty => new(0, 0);

    public bool IsEmpty => html.Length == 0;

    public static Markup Of(Markup markup) => markup;

    public static Markup Each<T>(IEnumerable<T> items, Func<T, Markup> render)
    {
        Markup all = Empty;
        foreach (T item in items)
        {
            all.AppendFormatted(render(item));
        }

        return all;
    }

    public static Markup If(bool condition, Markup markup) => condition ? markup : Empty;

    /// <summary>Markup that the product made by other means, such as a chart or its own style sheet.</summary>
    public static Markup Trusted(string html)
    {
        Markup markup = Empty;
        markup.AppendLiteral(html);
        return markup;
    }

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted(Markup markup) => html.Append(markup.html);

    public void AppendFormatted(IEnumerable<Figure> figures) =>
        AppendFormatted(Each(figures, figure => figure.Render()));

    public void AppendFormatted(string? text) => html.Append(WebUtility.HtmlEncode(Printable(text ?? "")));

    public void AppendFormatted(long number) => html.Append(number.ToString(CultureInfo.InvariantCulture));

    public override string ToString() => html.ToString();

    /// <summary>Replaces the characters that neither HTML nor SVG may hold.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool forbidden = rune.Value is 0xFFFE or 0xFFFF
                || (Rune.IsControl(rune) && rune.Value is not ('\n' or '\r' or '\t'));
            printable.Append(forbidden ? Rune.ReplacementChar : rune);
        }

        return printable.ToString();
    }
}
