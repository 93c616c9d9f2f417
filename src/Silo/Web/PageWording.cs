using System.Net;
using System.Text.RegularExpressions;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Forms;
using DoseGrain.Silo.Web.Pages;

namespace DoseGrain.Silo.Web;

/// <summary>
/// Rewords a message for the dashboard. The libraries name a remedy by its command or option, and a page has a button
/// or a field for each.
/// </summary>
internal static partial class PageWording
{
    /// <summary>The header by which the dashboard's scripts ask for these words.</summary>
    public const string Header = "DoseGrain-Page";

    private static readonly (string Command, string Page)[] Commands =
    [
        ("Start from an example: dosegrain init.", "Start from an example, under “Open”."),
        ("'dosegrain status' lists the campaigns.", "The page “Campaigns” lists them."),
        ("'dosegrain run'", $"“{EditorPage.RunLabel}”"),
        ("that interim --out wrote", "from an interim's report and tables"),
        ("running interim --out", "running the interim analysis"),
        ("Correct --where, or the study's data.where.", "Correct --where."),
        ("--stage-column or data.stage", "--stage-column"),
        ("--decimal point or --decimal comma", "--decimal"),
        ("Leave out one --where", "Remove one of the entries of --where"),
        ("Leave out --sheet", "Clear --sheet"),
        ("add --stage-column", "set --stage-column"),
        ("give a --block that", "give a size in --block that"),
    ];

    public static string Of(string message)
    {
        string text = Commands.Aggregate(
            message, (old, pair) => old.Replace(pair.Command, pair.Page, StringComparison.Ordinal));
        return Option().Replace(text, option => Reword(option, opensSentence: option.Index == 0));
    }

    /// <summary>Rewords a report's paragraphs and lists. Its tables and study files stay as they are.</summary>
    public static Markup Of(Markup report) => Markup.Trusted(Sentence().Replace(report.ToString(), sentence =>
        WebUtility.HtmlEncode(Of(WebUtility.HtmlDecode(sentence.Value)))));

    private static string Reword(Match option, bool opensSentence)
    {
        string name = option.Groups["name"].Value;
        if ((DataFields.LabelOfOption(name) ?? ListDialog.LabelOfOption(name)) is not { } label)
        {
            return option.Value;
        }

        string value = option.Groups["value"].Value;
        return value.Length == 0 || Placeholder().IsMatch(value)
            ? $"{(opensSentence ? "The" : "the")} field “{label}”"
            : $"{value} under “{label}”";
    }

    /// <summary>
    /// An option, with any value that follows it. A word in small letters is a value only at the end of a sentence.
    /// </summary>
    [GeneratedRegex("""
        (?<![^\s(])--(?<name>[a-z]+(-[a-z]+)*)
        (\ (?<value>"[^"]*"|(?![a-z]+\b[^=_])[^\s,]*[^\s,.]|[a-z]+(?=\.(\s|\z))))?
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Option();

    [GeneratedRegex("""\A"?(FILE|NAME|(NAME|CODE|LABEL|COLUMN)=(DOSE|ARM|VALUE))"?\z""")]
    private static partial Regex Placeholder();

    [GeneratedRegex("(?<=<(p|li|em)>)[^<]+")]
    private static partial Regex Sentence();
}
