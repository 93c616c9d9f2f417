using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>Says how a copy differs from its original.</summary>
internal static class CopyNote
{
    public const string NotStated = "not stated";

    private const int LongestValue = 60;

    /// <param name="most">The differences to list. The page that compares the two has them all.</param>
    public static Markup Render(NamedCampaign copy, int most)
    {
        if (copy.Original is not { } original)
        {
            return Markup.Empty;
        }

        int more = original.Differences.Count - most;
        return $"""
            <ul class="changes">
            <li>A copy of <a href="/campaigns/{original.Campaign}">{Shorten(original.Title, LongestValue)}</a>{(
                original.Differences.Count == 0 ? ", with the same study" : "")} ·
            <a href="/compare?campaign={original.Campaign}&amp;campaign={copy.Status.Campaign}">Compare the two</a></li>
            {Markup.Each(original.Differences.Take(most), Change)}
            {Markup.If(more > 0, $"<li>and {Count(more)} more</li>")}
            </ul>
            """;
    }

    private static Markup Change(StudyDifference change)
    {
        static string Value(string? text) => Shorten(text ?? NotStated, LongestValue);
        return $"<li><code>{change.Key}</code>: {Value(change.Before)} → {Value(change.After)}</li>";
    }
}
