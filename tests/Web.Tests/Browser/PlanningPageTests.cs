using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DoseGrain.Web.Tests;

[Collection(nameof(SharedServer))]
public sealed class PlanningPageTests(Server server, Chromium chromium)
{
    private const string TwoDoses = """
        # Agreed on Monday.
        name: Two doses
        arms: [{dose: 0}, {dose: 10}, {dose: 20}]  # The top dose is the highest tolerated.
        candidates: [{model: {type: linear, maxEffect: 1}}]
        test: {power: 0.8}
        fit: {level: 0.9}

        """;

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_trial_is_planned_by_keyboard_with_its_sample_size_and_curves_in_sight()
    {
        const string Meant = """
            arms: [{dose: 0, ratio: 2}, {dose: 10}, {dose: 25}, {dose: 50}, {dose: 150}]
            response: {sd: 0.34}
            candidates:
              - {model: {type: emax, ed50: 12.5, maxEffect: 0.15}}
              - {model: {type: linear, maxEffect: 0.15}}
              - {model: {type: sigmoid-emax, ed50: 60, hill: 3, maxEffect: 0.15}}
            test: {power: 0.9}
            simulation: {dropout: 0.1}
            """;
        JsonNode size = (await (await server.PostAsync("/api/design", Meant)).JsonAsync())
            ["trial"]!["test"]!["sampleSize"]!;
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new");

        await page.TypeInAsync("Ratio of arm 1", "2");
        await page.TypeInAsync("Dose of arm 5", "150");
        await page.TypeInAsync("Largest effect", "0.15");
        await page.TypeInAsync("SD", "0.34");
        await page.TypeInAsync("ED50 of shape 1", "12.5");
        await page.TabToAsync(page.Button("Add a shape"));
        await page.Keyboard.PressAsync("Enter");
        await page.TypeInAsync("Power wanted", "0.9");
        await Expect(page.Locator("#help")).ToContainTextAsync("The power wanted; gives a sample size");
        await page.TypeInAsync("Share who drop out", "0.1");

        await page.SettledAsync();
        await Expect(page.Locator("#headline b")).ToHaveTextAsync([$"{size["patients"]}", $"{size["enrolled"]}"]);
        await Expect(page.Locator("#preview .legend").Nth(1)).ToContainTextAsync("sigmoid-emax");
        await Expect(page.Field("Share who drop out")).ToBeFocusedAsync();
        foreach (string part in (string[])["#headline", "#study", "svg[aria-label^=Power]", "svg[aria-label*=shapes]"])
        {
            await Expect(page.Locator(part)).ToBeInViewportAsync(new() { Ratio = 0.95f });
        }

        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task Visits_an_interim_and_a_decision_are_added_and_taken_away_again()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new");
        string usual = await page.StudyAsync();
        string[] parts =
        [
            "The outcome is measured at several visits",
            "Hold an interim analysis",
            "Decide go or stop by the posterior",
        ];

        foreach (string part in parts)
        {
            await page.Field(part).PressAsync("Space");
        }

        await Expect(page.Field("Least worthwhile effect")).ToHaveAttributeAsync("aria-invalid", "true");
        await page.TypeInAsync("Least worthwhile effect", "0.2");
        await page.TypeInAsync("Effect hoped for", "0.5");
        await page.Field("A stop at the interim ends the trial").CheckAsync();
        await page.Field("Times of the visits").FillAsync("2, 6, 12");
        await page.Field("It is also measured at baseline").CheckAsync();
        await page.Field("Accrual rate").FillAsync("5");
        await page.Field("Or so many completers").FillAsync("60");

        Assert.Equal(
            usual + """
                visits:
                  times: [2, 6, 12]
                  correlation: 0.5
                  baseline: true
                stages: [{completers: 60}, {}]
                decision: {minimum: 0.2, target: 0.5, early: [stop]}
                accrual:
                  rate: 5

                """,
            await page.StudyAsync());
        await Expect(page.Locator("#preview")).ToContainTextAsync("Patients for 80% mean power");
        await Expect(page.Locator("#preview")).ToContainTextAsync("What the prior assumes");
        await page.Field("Accrual rate").FillAsync("");
        foreach (string part in parts)
        {
            await page.Field(part).PressAsync("Space");
        }

        Assert.Equal(usual, await page.StudyAsync());
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task The_file_and_the_form_follow_each_other_and_other_keys_are_kept_and_shown()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new");

        await page.Locator("#study").FillAsync(TwoDoses);
        await Expect(page.Field("Dose of arm 3")).ToHaveValueAsync("20");
        await Expect(page.Locator("#other-keys li code")).ToHaveTextAsync(["fit: {level: 0.9}"]);

        await page.Field("Dose of arm 3").FillAsync("3,5");
        await Expect(page.Locator(".fault")).ToContainTextAsync("decimal point");
        await Expect(page.Field("Dose of arm 3")).ToHaveAttributeAsync("aria-invalid", "true");
        await page.Field("Dose of arm 3").FillAsync("30");
        Assert.Equal(TwoDoses.Replace("20", "30"), await page.StudyAsync());

        await page.Button("Remove fit").ClickAsync();
        await page.SettledAsync();
        await page.Button("Remove arm 2").DblClickAsync();
        Assert.Equal(
            TwoDoses.Replace("{dose: 10}, {dose: 20}", "{dose: 30}").Replace("fit: {level: 0.9}\n", ""),
            await page.StudyAsync());

        // Back over the arm, the key, and both values of the dose together.
        for (int step = 0; step < 3; step++)
        {
            await page.Button("Undo the form's last change").ClickAsync();
            await page.SettledAsync();
        }

        Assert.Equal(TwoDoses, await page.StudyAsync());
        await Expect(page.Field("Dose of arm 3")).ToHaveValueAsync("20");
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_draft_survives_a_reload_Back_and_other_pages()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new");
        await page.Field("Name of the study").FillAsync(Samples.Script);
        await page.Field("Largest effect").FillAsync("1");
        string draft = await page.StudyAsync();
        string size = await page.Locator("#headline b").InnerTextAsync();

        await page.ReloadAsync();
        Assert.Equal(draft, await page.StudyAsync());

        await page.Link("Campaigns").ClickAsync();
        await page.Link("Plan a trial").First.ClickAsync();
        Assert.Equal(draft, await page.StudyAsync());

        await page.Button("Open").ClickAsync();
        await page.Link("anxiety").ClickAsync();
        await Expect(page.Field("Name of the study")).ToHaveValueAsync("Anxiety study");
        await page.Button("Open").ClickAsync();
        await Expect(page.Locator("#draft-studies a")).ToHaveTextAsync([Samples.Script]);
        await page.GoBackAsync();

        await Expect(page.Field("Largest effect")).ToHaveValueAsync("1");
        Assert.Equal(draft, await page.StudyAsync());
        await Expect(page.Locator("#headline b")).ToHaveTextAsync(size);
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_study_is_opened_saved_and_downloaded_with_its_randomisation_list()
    {
        using var folder = new TempFolder();
        string study = TwoDoses.Replace("Two doses", "Étude");
        await File.WriteAllTextAsync(folder.PathOf("notepad.yaml"), study.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new");

        await page.Button("Open").ClickAsync();
        await page.Field("From a file").SetInputFilesAsync(folder.PathOf("notepad.yaml"));
        await Expect(page.Field("Name of the study")).ToHaveValueAsync("Étude");
        await page.Button("Save").ClickAsync();
        await Expect(page.Locator("#kept")).ToContainTextAsync("Saved in this browser");
        await page.Field("Power wanted").FillAsync("0.9");
        string downloaded = await page.DownloadTextAsync(page.Button("Download"));
        Assert.Equal(study.Replace("power: 0.8", "power: 0.9"), downloaded);

        await page.Button("Open").ClickAsync();
        await page.Locator("#saved-studies a").ClickAsync();
        await Expect(page).ToHaveURLAsync(new Regex("saved="));
        Assert.Equal(study, await page.StudyAsync());

        await page.Button("Randomisation list").ClickAsync();
        await page.Field("Strata").FillAsync("North\nSouth");
        await page.Field("Block sizes").FillAsync("6, 9");
        await page.Field("Seed of the list").FillAsync("8675309");
        Dictionary<string, string> files = await page.UnpackAsync(page.Button("Download the list"));

        string[] options = ["--stratum", "North", "--stratum", "South", "--block", "6,9", "--seed", "8675309"];
        string list = folder.PathOf("list.csv");
        (await ChildProcess.RunAsync(
            Cli.StartInfo(["design", folder.PathOf("notepad.yaml"), "--randomise", list, .. options]))).Succeeded();
        Assert.Equal(await File.ReadAllTextAsync(list), files["list.csv"]);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(list))), files["list.seed.txt"]);
        Assert.DoesNotContain("8675309", await page.EvaluateAsync<string>("JSON.stringify(localStorage)"));
        Assert.Empty(faults);
    }
}
