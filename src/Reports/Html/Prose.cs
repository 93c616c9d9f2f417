namespace DoseGrain.Reports.Html;

/// <summary>The blocks of text that every page shares.</summary>
internal static class Prose
{
    private const int MostWarnings = 12;

    /// <summary>A list of terms and what they are. One without a value is left out.</summary>
    public static Markup Facts(params IEnumerable<(string Term, string? Value)> facts)
    {
        var stated = facts.Where(fact => !string.IsNullOrEmpty(fact.Value));
        return $"<dl>{Markup.Each(stated, fact => $"<dt>{fact.Term}</dt><dd>{fact.Value}</dd>")}</dl>";
    }

    /// <summary>A paragraph of the sentences that are not null.</summary>
    public static Markup Paragraph(params IEnumerable<string?> sentences)
    {
        string text = string.Join(' ', sentences.OfType<string>());
        return Markup.If(text.Length > 0, $"<p>{text}</p>");
    }

    /// <summary>Tells the reader where only the first few of some things are shown.</summary>
    public static Markup Omitted(int all, int shown, string things) => Markup.If(
        all > shown,
        $"<p class=\"quiet\">Of the {all} {things}, the first {shown} are shown. The CSV tables have all.</p>");

    public static Markup Warnings(IReadOnlyList<string> warnings)
    {
        IEnumerable<string> listed = warnings.Count <= MostWarnings
            ? warnings
            : warnings.Take(MostWarnings).Append("There are more warnings in results.json.");
        return Markup.If(
            warnings.Count > 0,
            $"""
            <aside class="warnings"><p><b>Warnings</b></p>
            <ul>{Markup.Each(listed, warning => $"<li>{warning}</li>")}</ul></aside>
            """);
    }
}
