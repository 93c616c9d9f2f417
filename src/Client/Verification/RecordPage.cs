using DoseGrain.Reports.Html;
using DoseGrain.Reports.Sentences;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>The installation record as a page to read and file. It has no scripts and loads nothing.</summary>
internal static class RecordPage
{
    private const string Scope =
        "This installation recomputed each value below from its study and data. The record shows that it gives the "
        + "reference values on this machine. It does not cover simulations or the reading of your own files; "
        + "the check.R that dosegrain fit --out writes repeats your own analysis in R.";

    /// <summary>A value's long path would otherwise push its verdict off a printed page.</summary>
    private const string BreakingPaths = "td:nth-child(2) { overflow-wrap: anywhere; min-width: 9em; }";

    public static string Render(VerificationRecord record)
    {
        IGrouping<(string Group, string Source), Finding>[] sources =
            [.. record.Findings.GroupBy(finding => (finding.Case.Group, finding.Case.Source))];
        Finding[] failed = [.. record.Findings.Where(finding => !finding.Passed)];
        Markup article = $"""
            <header><h1>Installation record</h1><p class="quiet">dosegrain verify · DoseGrain</p></header>
            {Prose.Answer(new Passage(record.Verdict, Scope))}
            {Markup.If(failed.Length > 0, $"<h2>Values that disagree</h2>{Values(failed)}")}
            <h2>The installation</h2>
            {Prose.Facts(record.Facts.Select(fact => (fact.Label, (string?)fact.Value)))}
            <h2>Sources</h2>
            {Sources(sources)}
            <h2>Every value</h2>
            <p>Each value is named by its place in the JSON of <code>dosegrain design</code> or
            <code>dosegrain fit</code>. Where a publication prints a wrong value, that stands under "Misprint".</p>
            {Markup.Each(sources, Section)}
            """;
        return HtmlReport.Page("Installation record · DoseGrain", article, BreakingPaths).ToString();
    }

    private static Markup Sources(IEnumerable<IGrouping<(string Group, string Source), Finding>> sources) =>
        HtmlTable.Of(sources)
            .Text("Group", source => source.Key.Group)
            .Text("Source of the reference values", source => source.Key.Source)
            .Number("Values", source => Count(source.Count()))
            .Number("Agree", source => Count(source.Count(finding => finding.Passed)))
            .Render();

    private static Markup Section(IGrouping<(string Group, string Source), Finding> source) =>
        $"<h3>{source.Key.Group}</h3>{Prose.Paragraph(source.Key.Source)}{Values([.. source])}\n";

    private static Markup Values(Finding[] findings) => HtmlTable.Of(findings)
        .Text("Case", finding => finding.Case.Id)
        .Text("Value", finding => finding.Expected.Path)
        .Text("Reference", FindingText.Reference)
        .Text("DoseGrain", FindingText.Computed)
        .Text("Tolerance", FindingText.Tolerance)
        .Text("Misprint", FindingText.Printed, when: findings.Any(finding => FindingText.Printed(finding) != ""))
        .Text("Agrees", FindingText.Agrees)
        .Render();
}
