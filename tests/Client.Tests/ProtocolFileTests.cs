using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using DocumentFormat.OpenXml.Wordprocessing;
using DoseGrain.Reports.Docx;
using DoseGrain.Reports.Drafting;
using DoseGrain.Reports.Tables;
using DoseGrain.Tests.Support;
using Header = DoseGrain.Reports.Tables.Header;
using Wp = DocumentFormat.OpenXml.Drawing.Wordprocessing;

namespace DoseGrain.Client.Tests;

/// <summary>The Word file, the page, and the command that writes them.</summary>
public sealed partial class ProtocolFileTests : IDisposable
{
    private const string Awkward = """
        name: "<b>R&D</b> \"試験\"\u0001\nsecond line"
        arms: [{name: "</w:t>偽薬", dose: 0}, {name: "{ PAGE } 'low'", dose: 25}, {name: "доза\t100", dose: 100}]
        candidates:
          - {name: "<script>x^{2}", model: {type: emax, ed50: 20, maxEffect: 0.6}}
          - {name: "]]>&amp;", model: {type: formula, mean: "a + b * x", parameters: {a: 0, b: 0.006}}}
        patients: 120
        stages: [{share: 0.5}, {}]
        test: {futility: {below: 0.2}}
        decision: {minimum: 0.2, target: 0.5}
        simulation: {trials: 64}
        """;

    private static readonly Lazy<ProtocolDraft> Draft = new(() => Drafts.Simulated(Awkward));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_Word_file_is_valid_and_has_real_headings_tables_and_figures()
    {
        using WordprocessingDocument file = Open(Draft.Value.File(DraftFiles.Word));
        Body body = file.MainDocumentPart!.Document!.Body!;

        Assert.Empty(new OpenXmlValidator(FileFormatVersions.Office2013).Validate(file)
            .Select(fault => $"{fault.Path?.XPath}: {fault.Description}"));
        Assert.Equal(["Statistical methods", "Simulation report"], Styled(body, "Heading1"));
        Assert.All(body.Elements<Table>(), table => Assert.Single(table.Descendants<TableHeader>()));
        Assert.Equal(10, body.Descendants<Wp.DocProperties>().Count(chart => chart.Description?.Value?.Length > 20));
        Styles styles = file.MainDocumentPart.StyleDefinitionsPart!.Styles!;
        Assert.Subset(
            styles.Elements<Style>().Select(style => style.StyleId!.Value).ToHashSet(),
            body.Descendants<ParagraphStyleId>().Select(style => style.Val!.Value).ToHashSet());
        Assert.Contains("PAGE", file.MainDocumentPart.FooterParts.Single().Footer!.InnerText, StringComparison.Ordinal);
    }

    [Fact]
    public void Both_files_have_the_same_paragraphs_and_gaps_and_keep_users_text_as_text()
    {
        using WordprocessingDocument file = Open(Draft.Value.File(DraftFiles.Word));
        Body body = file.MainDocumentPart!.Document!.Body!;
        string page = Encoding.UTF8.GetString(Draft.Value.File(DraftFiles.Page));
        string[] gaps = [.. Draft.Value.Manuscript.Gaps.Select(gap => gap.Text)];

        Assert.Equal(Contents(page, "p"), Styled(body, "Normal"));
        Assert.Equal(gaps, Contents(page, "mark"));
        Assert.Equal(gaps, body.Descendants<Highlight>().Select(highlight => highlight.Parent!.Parent!.InnerText));
        Assert.Equal(["<b>R&D</b> \"試験\"\ufffd\nsecond line"], Styled(body, "Title"));
        Assert.Equal(Styled(body, "Title"), Contents(page, "h1"));
        Assert.All(["</w:t>偽薬", "{ PAGE } 'low'", "доза\t100", "<script>x^{2}", "]]>&amp;", "a+b*x"], name =>
        {
            Assert.Contains(name, body.Descendants<TableCell>().Select(TextOf));
            Assert.Contains(name, Contents(page, "td"));
        });
        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
    }

    [Fact]
    public void The_type_I_error_without_stops_and_the_example_trials_are_those_of_the_results()
    {
        ProtocolDraft draft = Draft.Value;
        double error = draft.Stress!.Result.Departures["none"].WorstSize!.Value;
        double power = draft.Study.SimulatorAt(0).Replay(0)[0] is var first && first.Stop is { } stop
            ? stop.Predictive
            : first.Stages[1].Futility!.Predictive;

        Assert.Contains(
            $"is overruled, the simulated type I error is {100 * error:F2}%", draft.Prose(), StringComparison.Ordinal);
        Assert.Contains(
            $"predictive power {100 * power:F1}%", draft.Rows("Example trials")[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_that_is_too_wide_goes_on_in_another_with_the_same_keys()
    {
        Header[] headers = [.. Enumerable.Range(0, 25).Select(column => new Header($"c{column}", IsNumber: true))];
        var grid = new Grid("Wide", headers, [[.. headers.Select(_ => new Cell("1,234.5", "6.7"))]]) { Keys = 1 };

        Table[] parts = [.. new WordTable(grid).Parts()];

        string[][] titles = [.. parts.Select(part => part.GetFirstChild<TableRow>()!.Elements<TableCell>()).Select(
            cells => cells.Select(TextOf).ToArray())];
        Assert.Equal(["c0", "c0", "c0"], titles.Select(part => part[0]));
        Assert.Equal(headers[1..].Select(header => header.Title), titles.SelectMany(part => part[1..]));
        Assert.All(parts, part => Assert.True(
            part.Descendants<GridColumn>().Sum(column => int.Parse(column.Width!, null)) <= WordFile.TextWidth));
    }

    [ToolFact("soffice")]
    [Trait("Category", "Slow")]
    public async Task LibreOffice_opens_the_file_and_numbers_it_as_the_page_does()
    {
        string path = folder.PathOf(DraftFiles.Word);
        await File.WriteAllBytesAsync(path, Draft.Value.File(DraftFiles.Word));
        string profile = $"-env:UserInstallation={new Uri(folder.PathOf("profile")).AbsoluteUri}";
        string[] arguments =
            [profile, "--headless", "--convert-to", "txt:Text (encoded):UTF8", "--outdir", folder.Root];

        (await ChildProcess.RunAsync(new ProcessStartInfo(Tools.Require("soffice"), [.. arguments, path]))).Succeeded();

        string text = await File.ReadAllTextAsync(folder.PathOf("protocol.txt"));
        string page = Encoding.UTF8.GetString(Draft.Value.File(DraftFiles.Page));
        Assert.All(
            [.. Contents(page, "h3"), .. Contents(page, "caption"), "</w:t>偽薬"],
            words => Assert.Contains(words, text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_command_counts_the_gaps_keeps_an_edited_file_and_can_be_repeated_from_the_document()
    {
        string[] options = ["--out", folder.PathOf("out"), "--store", folder.PathOf("store")];
        ProcessResult first = await HostedCli.RunAsync(["protocol", folder.Write("study.yaml", Awkward), .. options]);
        string page = await File.ReadAllTextAsync(folder.PathOf("out/protocol.html"));
        folder.Write("out/protocol.docx", "The team's edits");

        string copied = folder.Write("study.json", Contents(page, "pre")[^1]);
        JsonNode again = await HostedCli.JsonAsync(["protocol", copied, .. options]);

        int gaps = Contents(page, "mark").Length;
        Assert.Contains($"It has {gaps} gaps", first.Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(gaps, again["gaps"]!.AsArray().Count);
        Assert.Equal("The team's edits", await File.ReadAllTextAsync(folder.PathOf("out/protocol.kept.docx")));
        string repeated = await File.ReadAllTextAsync(folder.PathOf("out/protocol.html"));
        Assert.Equal(page.Split("</header>")[1], repeated.Split("</header>")[1]);
        Assert.True(
            JsonNode.DeepEquals(Outputs.Json(Draft.Value.Campaign!)["scenarios"], again["simulation"]!["scenarios"]));
    }

    [Fact]
    public async Task Without_a_folder_nothing_is_run()
    {
        string study = folder.Write("study.yaml", Awkward);

        ProcessResult result = await HostedCli.RunAsync("protocol", study, "--store", folder.PathOf("store"));

        Assert.Equal((2, false), (result.ExitCode, Path.Exists(folder.PathOf("store"))));
        Assert.Contains("--out", result.Error, StringComparison.Ordinal);
    }

    private static WordprocessingDocument Open(byte[] bytes) =>
        WordprocessingDocument.Open(new MemoryStream(bytes), false);

    private static string TextOf(OpenXmlElement element) => string.Concat(element.Descendants().Select(e => e switch
    {
        Text text => text.Text,
        Break => "\n",
        TabChar => "\t",
        _ => "",
    }));

    private static string[] Styled(Body body, string style) =>
    [
        .. body.Elements<Paragraph>()
            .Where(paragraph => paragraph.ParagraphProperties!.ParagraphStyleId!.Val == style)
            .Select(TextOf),
    ];

    /// <summary>The text of a page's elements of one kind that have no attributes.</summary>
    private static string[] Contents(string page, string tag) =>
    [
        .. page.Split($"<{tag}>").Skip(1)
            .Select(rest => WebUtility.HtmlDecode(Tag().Replace(rest.Split($"</{tag}>")[0], ""))),
    ];

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
