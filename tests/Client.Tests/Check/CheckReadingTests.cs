using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using DoseGrain.Reports.Check;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>check.R reads a file as the command did, and a user's text stays text in it.</summary>
public sealed class CheckReadingTests : IDisposable
{
    private const string Line = """
        doses: {levels: [0, 10, 20]}
        model: {type: linear, e0: 0, slope: 0.1}
        criterion: {type: d}

        """;

    private const string Binary = Line + "response: {type: binary}";
    private const string Plain = "dose,response\n0,0.1\n0,-0.25\n10,1.3\n10,0.8\n20,2.5\n20,1.7\n";
    private const string Estimates = "dose,estimate\n20,2.1\n0,0.1\n10,1.3\n";

    private static readonly string[] AwkwardNames =
    [
        "a\"); quit(status = 7); (\"", "back\\slash\\", "`tick` 'quote' %s %d", "# no comment", "\u5B89\u6170\u5242",
        "Z\u00FCrich \U0001F48A",
    ];

    private readonly CheckRuns runs = new();

    public void Dispose() => runs.Dispose();

    [RFact("DoseFinding", "nlme")]
    public async Task Each_layout_and_form_of_text_is_read()
    {
        Task Fit(string name, string study, string text, params string[] options) =>
            runs.FitAsync(name, study, runs.Write(name, "data.csv", text), options);
        await runs.FitAsync("utf-16", Line, runs.Write(
            "utf-16", "data.txt", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Plain.Replace(',', '\t'))]));
        await runs.FitAsync("windows", Line, runs.Write("windows", "data.csv", Encoding.Latin1.GetBytes(
            "Dosis;Gr\u00F6\u00DFe\r\nPlacebo;0,125\r\nPlacebo;-0,2\r\n10 \u00B5g;1,250\r\n10 \u00B5g;-99\r\n"
            + "20 \u00B5g;2,5\r\n20 \u00B5g;1,7\r\n")),
            "--dose-column", "Dosis", "--response-column", "Gr\u00F6\u00DFe", "--missing", "-99");
        await Fit("titles", Line, "\uFEFFA trial\n\nnote,dose,response\n5\" tall,0,1\n\"a,\nb\\\",0,2\n# a remark\n"
            + "x,10,3\n,10,NA\ny,20,4\nz,20,6\nTotal,,16\n");
        await Fit("row names", Line, "\"dose\" \"response\"\n\"1\" 0  1\n\"2\" 0 2\n\"3\" 10 4\n\"4\" 20   5\n");
        await Fit(
            "filter", Line, "dose|response|set\n0|1|itt\n0|2|ITT\n0|9|PP\n10|3|ITT\n20|4|ITT\n", "--where", "set=ITT");
        await Fit("replicates", Line, "dose,Rep 1,Rep 2,Rep 3\n0,1,2,\n10,3,NA,2.5\n20,4,6,5\n");
        await Fit("dose columns", Line, "Placebo,10 mg,20 mg\n1,3,4\n2,NA,6\n,2.5,5\n");
        await Fit("limits", Line, "dose,n,mean,lower 90%,upper 90%\n0,9,1,0.5,1.5\n10,8,2,1.4,2.6\n20,9,2.5,2,3\n");
        await Fit("frequencies", Binary, "dose,response,n\n0,yes,2\n0,no,8\n10,yes,5\n10,no,5\n20,yes,7\n20,no,3\n");
        await Fit(
            "flag", Binary, "dose,response\n0,Y\n0,\n0,\n10,Y\n10,\n20,Y\n20,Y\n20,\n", "--not-missing", "response=");
        await Fit("covariance", Line, Estimates, "--covariance", runs.Write(
            "covariance", "vcov.csv", ",0,10,20\n0,0.04,,\n10,0.01,0.05,\n20,0.02,0.015,0.06\n"));
        await Fit("adam", Line + "visits: {times: [4, 8], baseline: true}", AdamRows(), "--response-column", "AVAL");

        await runs.AssertAllAgreeAsync();
    }

    [RFact("DoseFinding", "readxl", "foreign", "haven")]
    [Trait("Category", "Slow")]
    public async Task Workbooks_and_transport_files_are_read()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Notes").Cell(1, 1).Value = "Nothing here";
        IXLWorksheet sheet = book.AddWorksheet("Data");
        sheet.Cell(3, 2).InsertData(new object?[][]
        {
            ["dose", "response"], [0, 0.125], [null, -1.0 / 3], [10, "1,25"], [10, 1.234], [20, 2.5], [20, null],
        });
        sheet.Range(4, 2, 5, 2).Merge();
        using var saved = new MemoryStream();
        book.SaveAs(saved);
        await runs.FitAsync("workbook", Line, runs.Write("workbook", "data.xlsx", saved.ToArray()));
        foreach (string file in (string[])["invented", "invented5", "short-numerics"])
        {
            string study = Line.Replace("[0, 10, 20]", file == "short-numerics" ? "[0, 0.1, 0.3]" : "[0, 10, 30, 100]");
            await runs.FitAsync(file, study, Repository.PathOf($"tests/reference/{file}.xpt"));
        }

        await runs.AssertAllAgreeAsync();
    }

    [RFact]
    public async Task A_table_that_the_script_cannot_read_is_not_checked_and_has_a_remedy()
    {
        const string across = ",Placebo,10 mg,20 mg\nN,9,8,9\nMean,1,2,2.5\nSD,1,1.1,0.9\n";
        await runs.FitAsync("across", Line, runs.Write("across", "data.csv", across));

        (int status, string text) = (await runs.RunAsync())["across"];

        Assert.Equal(2, status);
        Assert.StartsWith("NOT CHECKED", text);
        Assert.Contains("Save it with one row for each arm", text);
    }

    [RFact("DoseFinding")]
    public async Task Awkward_names_stay_data()
    {
        static string Cell(string text) => $"\"{text.Replace("\"", "\"\"")}\"";
        string study = JsonSerializer.Serialize(new
        {
            name = $"{AwkwardNames[0]}\n{AwkwardNames[4]}",
            arms = AwkwardNames.Select((name, i) => new { name, dose = 10 * i }),
            candidates = AwkwardNames[..2].Select(name => new { name, model = new { type = "linear", maxEffect = 1 } }),
            fit = new { factors = AwkwardNames[..1], intervals = "wald" },
            data = new { response = AwkwardNames[4] },
        });
        IEnumerable<string> rows = Enumerable.Range(0, 30).Select(i =>
            $"{Cell(AwkwardNames[i % 6].Replace("\u00FC", i < 12 ? "u\u0308" : "\u00FC"))},"
            + $"{Cell(AwkwardNames[i / 5])},{(i * i) % 11}\n");
        string csv = $"dose,{Cell(AwkwardNames[0])},{Cell(AwkwardNames[4])}\n{string.Concat(rows)}";

        string script = await runs.FitAsync("names", study, runs.Write("names", "it's `data` #1.csv", csv));

        Assert.True(Ascii.IsValid(File.ReadAllBytes(script)));
        Assert.Contains($"{AwkwardNames[1]}: difference", (await runs.AssertAllAgreeAsync())["names"].Text);
    }

    [RFact("DoseFinding")]
    public async Task An_accented_label_is_shown_once()
    {
        const string Study = "arms: [{dose: 0}, {name: \u00C9t\u00E9, dose: 10}]\nmodel: {type: linear, maxEffect: 1}";
        const string Data = "arm,response\n0,1\n0,2\n\u00C9t\u00E9,3\n\u00C9t\u00E9,5\n";
        await runs.FitAsync("accent", Study, runs.Write("accent", "data.csv", Data));

        string text = (await runs.AssertAllAgreeAsync())["accent"].Text;

        Assert.Matches(@"Labels: '0' is 0, '[^',]+' is [^',]+\.\r?\n", text);
    }

    [RFact]
    public async Task R_reads_each_constant_back_as_it_was()
    {
        string[] texts =
        [
            .. AwkwardNames, "", "\\u0041\\", "a\r\nb\tc\u001A\u202E", "\u00E9abc\U0001F48Aabc", new('\u5B89', 12_000),
            string.Concat(Enumerable.Range(1, 255).Select(code => (char)code)),
        ];
        string script = runs.Write("constants", "constants.R", $"""
            for (text in {RValue.List(texts.Select(text => (RValue)text))}) cat(utf8ToInt(text), "\n")
            cat(sprintf("%.15g", {RValue.Vector([0.1, -1.25e-300, 1e21, double.NaN, double.NegativeInfinity])}))
            """);

        string[] lines = (await CheckRuns.RscriptAsync(script)).Succeeded().Output.TrimEnd().Split('\n');

        Assert.Equal(
            [.. texts.Select(text => string.Join(' ', text.EnumerateRunes().Select(rune => rune.Value))),
                "0.1 -1.25e-300 1e+21 NA -Inf"],
            lines.Select(line => line.Trim()));
    }

    /// <summary>Baselines in rows of their own, and values that are unscheduled or carried forward.</summary>
    private static string AdamRows() => "USUBJID,dose,AVISIT,DTYPE,AVAL\n" + string.Concat(
        from i in Enumerable.Range(0, 24)
        let dose = 10 * (i % 3)
        select $"P{i},,Baseline,,{20 + ((i * 7) % 5)}\nP{i},{dose},Week 4,,{20 + ((i * i) % 7)}\n"
            + $"P{i},{dose},Unscheduled,,50\nP{i},{dose},Week 8,{(i % 5 == 0 ? "LOCF" : "")},{20 + ((i * i) % 11)}\n");
}
