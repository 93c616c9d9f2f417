using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace DoseGrain.Web.Tests;

public sealed class InterimReportTests
{
    private const string Study = Samples.Design + "stages: [{patients: 120, doses: [0, 18.75, 150]}, {}]";

    // Made-up means that lie on the planning curve, so that the next stage completes the optimum 75, 150, 75.
    private const string Groups = """
        dose,n,mean,sd
        0,40,0,0.5
        18.75,40,0.200142857,0.5
        150,40,0.400285714,0.5
        """;

    [Fact]
    public void A_study_that_pools_its_stages_without_saying_so_gets_the_caution_first() =>
        Assert.StartsWith("The stages can have different shares", Report.OfInterim(Study, Groups).Answer);

    [Fact]
    public void It_opens_with_the_new_patients_and_what_they_gain()
    {
        Report report = Report.OfInterim($"{Study}\nfit: {{stages: pooled}}", Groups).IsSound();

        Assert.StartsWith(
            "In the next stage, treat 35 patients at dose 0, 110 at dose 18.75 and 35 at dose 150.", report.Answer);
        Assert.Contains("without the fallback", report.Answer);
        Assert.Contains("needs 12.5% more patients (338 instead of 300)", report.Answer);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Groups))), report.Texts("dd"));
    }

    [Fact]
    public void An_estimate_that_is_no_dose_is_not_marked_on_the_dose_axis()
    {
        Report report = Report.OfInterim(Study.Replace("edp, p: 0.5", "c, vector: [0, 0, 1]"), Groups).IsSound();

        Assert.Contains("the linear combination is 25 (95% interval", report.Answer);
        Assert.DoesNotContain("linear combination", report.Texts("svg text"));
    }

    [Theory]
    [InlineData(Study)]
    [InlineData(Samples.Design)]
    [Trait("Category", "Slow")]
    public async Task Its_study_and_command_give_the_same_answer_again(string study)
    {
        Report report = Report.OfInterim(study, Groups);
        using var folder = new TempFolder();
        folder.Write("study.json", report.Page.GetElementById("study")!.TextContent);
        folder.Write("data.csv", Groups);
        ProcessStartInfo command = Cli.StartInfo(report.Texts("#command")[0].Split(' ')[1..]);
        command.WorkingDirectory = folder.Root;

        (await ChildProcess.RunAsync(command)).Succeeded();

        // The header has the date, which midnight may have changed meanwhile.
        string again = await File.ReadAllTextAsync(folder.PathOf("results/report.html"));
        Assert.Equal(report.Html.Split("</header>")[1], again.Split("</header>")[1]);
    }

    [Fact]
    public void Its_command_reads_the_file_as_it_was_read()
    {
        string groups = Groups.Replace("dose,", "mg per day,");

        Report report = Report.OfInterim(Study, groups, "it's $HOME.csv", new() { DoseColumn = "mg per day" });

        Assert.Equal(
            [@"dosegrain interim study.json 'it'\''s $HOME.csv' --dose-column 'mg per day' --stage 1 --out results"],
            report.Texts("#command"));
    }
}
