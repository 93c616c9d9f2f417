using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DoseGrain.Web.Tests;

[Collection(nameof(SharedServer))]
public sealed class AnalysisPageTests(Server server, Chromium chromium)
{
    /// <summary>At week 12 the arms' means are 1, 2 and 3, so the slope is 0.1. At week 4 it would be −0.1.</summary>
    private const string Visits = $"""
        Lung study, final transfer
        USUBJID;TRTP;AVISIT;CHG
        1;PBO;Week 12;0.5
        2;PBO;Week 12;1.5
        3;Low;Week 12;1.5
        4;Low;Week 12;2.5
        5;{Samples.Script};Week 12;2.5
        6;{Samples.Script};Week 12;3.5
        7;Low;Week 12;not done
        1;PBO;Week 4;3
        3;Low;Week 4;2
        5;{Samples.Script};Week 4;1

        """;

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task The_editors_study_is_analysed_with_columns_filters_and_arms_from_lists()
    {
        using var folder = new TempFolder();
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new");
        await page.Locator("#study").FillAsync(Trial.Study);
        await page.Button("Analyse data").ClickAsync();
        await page.Field("Data file").SetInputFilesAsync(folder.Write("a.csv", Visits));
        await Expect(page.Locator("#first-rows th")).ToHaveTextAsync(["USUBJID", "TRTP", "AVISIT", "CHG"]);
        await Expect(page.Locator(".fault")).ToContainTextAsync("Name the right one with the field “Dose or arm”");
        await page.SettledAsync();

        // Typing in a list chooses the entry that begins so.
        await page.TypeInAsync("Dose or arm", "T");
        await page.TypeInAsync("Outcome", "C");
        await page.Field("Rows to keep").SelectOptionAsync(new SelectOptionValue { Label = "AVISIT = Week 12" });
        await page.Button("Add to Rows to keep").ClickAsync();
        foreach ((string label, string dose) in new[] { ("PBO", "0"), ("Low", "10"), (Samples.Script, "20") })
        {
            await page.Field(label).SelectOptionAsync(dose);
        }

        await Expect(page.Locator(".fault")).ToContainTextAsync("a.csv, row 9, column 'CHG'");
        await Expect(page.Locator(".fault")).Not.ToContainTextAsync("--");

        // The fault has opened the section that holds this field. Leaving the field adds its code.
        await page.Field("Codes for missing").FillAsync("not done");
        await page.Button("Final analysis").ClickAsync();

        await Expect(page.Locator("#result h2").First).ToHaveTextAsync("Final analysis of Line");
        await Expect(page.Locator("#result tr", new() { HasText = "slope" }).First).ToContainTextAsync("0.1");
        await Expect(page.Locator("#result tr", new() { HasText = "slope" }).First).Not.ToContainTextAsync("−0.1");
        string study = await page.StudyAsync();
        Assert.Equal(
            $$"""
            {{Trial.Study}}data:
              dose: TRTP
              response: CHG
              where: {AVISIT: Week 12}
              arms: {PBO: 0, Low: 10, {{Samples.Script}}: 20}
              missing: not done

            """,
            study);
        Assert.Contains("estimates.csv", (await page.UnpackAsync(page.Button("Download the report and tables"))).Keys);
        Assert.False(await page.EvaluateAsync<bool>("'ran' in window"));

        await page.ReloadAsync();
        await Expect(page.Field("Dose or arm")).ToHaveValueAsync("TRTP");
        Assert.Equal(study, await page.StudyAsync());
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task An_interim_survives_Back_and_keeps_its_blinded_page_apart()
    {
        using var folder = new TempFolder();
        string campaign = await server.RunAsync(Trial.Study);
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync($"/campaigns/{campaign}");
        await page.Locator("main").GetByText("Analyse data").ClickAsync();
        await page.Field("Data file").SetInputFilesAsync(folder.Write("a.csv", Trial.Data));
        await page.Field("Patient ID").WaitForAsync();
        await page.Field("Stage to choose").FillAsync("1");
        await Expect(page.Locator("#reading")).ToContainTextAsync("ready to analyse");

        await page.Link("Campaigns").ClickAsync();
        await Expect(page.Locator("#silos")).ToBeVisibleAsync();
        await page.GoBackAsync();
        await Expect(page.Locator("#reading")).ToContainTextAsync("ready to analyse");
        await Expect(page.Field("Stage to choose")).ToHaveValueAsync("1");
        await page.Field("Stage to choose").PressAsync("Enter");

        await Expect(page.Locator("#result h2").First).ToHaveTextAsync("Interim analysis of Line");
        string blinded = await page.DownloadTextAsync(page.Button("Download the blinded page"));
        Assert.Contains("The trial goes on to stage 1, with 10 new patients.", blinded);
        Assert.DoesNotContain("slope", blinded);
        Dictionary<string, string> unblinded = await page.UnpackAsync(page.Button("Download the report and tables"));
        Assert.Contains("report.html", unblinded.Keys);
        Assert.DoesNotContain("blinded.html", unblinded.Keys);
        await page.Button("Randomisation list").ClickAsync();
        string list = (await page.UnpackAsync(page.Button("Download the list")))["list.csv"];
        Assert.StartsWith("1,1,1,", list.Split('\n')[1]);

        await page.Field("Stage to choose").FillAsync("");
        await Expect(page.Locator("#result")).ToBeEmptyAsync();

        await page.Field("Interim records").SetInputFilesAsync(folder.Write("notes.json", "[]"));
        await page.Button("Final analysis").ClickAsync();
        await Expect(page.Locator("#result .fault")).ToContainTextAsync("notes.json");
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    public async Task A_file_that_has_changed_on_disk_is_said_to_have_changed()
    {
        using var folder = new TempFolder();
        string data = folder.Write("a.csv", "dose,response\n0,0\n0,0.1\n25,0.2\n25,0.3\n150,0.4\n");
        (IPage page, _) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/analyse");
        await Expect(page.GetByText("This study is an invented one")).ToBeVisibleAsync();
        await page.GotoAsync("/analyse?example=anxiety");
        await page.Field("Data file").SetInputFilesAsync(data);
        await Expect(page.Locator("#first-rows")).ToContainTextAsync("of 5 rows");

        await File.AppendAllTextAsync(data, "150,0.5\n");
        File.SetLastWriteTimeUtc(data, DateTime.UtcNow.AddMinutes(1));
        await page.Button("Final analysis").ClickAsync();

        await Expect(page.Locator("#notice")).ToContainTextAsync("a.csv has changed on disk");
        await page.Field("Data file").SetInputFilesAsync(data);
        await Expect(page.Locator("#first-rows")).ToContainTextAsync("of 6 rows");
        await Expect(page.Locator("#notice")).ToBeHiddenAsync();
    }
}
