using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DoseGrain.Web.Tests;

[Collection(nameof(SharedServer))]
public sealed partial class DashboardTests(Server server, Chromium chromium)
{
    [ToolFact("chromium")]
    public async Task A_user_submits_a_study_sees_progress_opens_results_and_cancels_another()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);

        await SubmitAsync(page, Samples.Endless("Watched"));
        string watched = page.Url;
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Error of the ED50 estimate." })).ToBeVisibleAsync();
        double seen = await ProgressAsync(page);
        await Wait.UntilAsync(async () => await ProgressAsync(page) > seen, "the progress moves");

        await SubmitAsync(page, Samples.Swept("Finished"));
        await Expect(page.Locator(".state")).ToHaveTextAsync("completed");
        await Expect(page.Locator(".verdict")).ToContainTextAsync("the trial as written");
        await page.Link("2").First.ClickAsync();
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Where patients went." })).ToBeVisibleAsync();
        await page.Link("Finished").ClickAsync();
        await page.GetByText("Download the results").ClickAsync();
        await Expect(page.Locator(".files")).Not.ToContainTextAsync("A table of");
        IDownload download = await page.RunAndWaitForDownloadAsync(() => page.Link("design.csv").ClickAsync());
        Assert.StartsWith("Finished,0,10,", File.ReadLines(await download.PathAsync()).ElementAt(1));
        await page.Link("Open the report").ClickAsync();
        await Expect(page.Locator(".verdict")).ToContainTextAsync("200 simulated trials in each of the 3 scenarios");

        await page.GotoAsync("/");
        ILocator row = page.GetByRole(AriaRole.Row).Filter(new() { HasText = "Watched" });
        await Expect(page.Locator("#silos tbody tr")).ToHaveCountAsync(1);
        await row.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
        await Expect(row.Locator(".state")).ToHaveTextAsync("cancelled");
        Assert.Equal("cancelled", await server.StateAsync(watched.Split('/')[^1]));
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_user_runs_a_study_with_arms_and_then_its_stress_test()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await SubmitAsync(page, ArmsRouteTests.Study("Arms in the browser"));
        await Expect(page.Locator(".state")).ToHaveTextAsync("completed");
        await page.Link("1").First.ClickAsync();
        await Expect(page.Locator("#results")).ToContainTextAsync("Tiotropium");
        await page.GoBackAsync();
        await page.Link("Edit a copy").ClickAsync();
        await Expect(page.Locator("#preview .answer")).ToContainTextAsync("Tiotropium");

        await page.Button("Run a stress test").ClickAsync();

        await Expect(page.Locator("h1")).ToHaveTextAsync("Arms in the browser: stress test");
        await Expect(page.Locator(".state")).ToHaveTextAsync("completed");
        await Expect(page.Locator(".verdict")).ToContainTextAsync("The type I error");
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "The type I error and" })).ToBeVisibleAsync();
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_user_downloads_the_protocol_of_the_study_on_the_page()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new?example=usual");
        await page.Locator("#study").FillAsync(ProtocolRouteTests.Study);

        Dictionary<string, string> files = await page.UnpackAsync(page.Button("Protocol"));

        Assert.Equal(["protocol.docx", "protocol.html", "results.json"], files.Keys.Order());
        Assert.Contains("The trial will enrol 128 patients.", files["protocol.html"], StringComparison.Ordinal);
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_cancelled_campaign_can_be_resumed_and_deleted()
    {
        string campaign = await server.SubmitAsync(Samples.Endless("Resumed"));
        await server.CancelAsync(campaign);
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync($"/campaigns/{campaign}");

        await page.Button("Resume").ClickAsync();
        await Expect(page.Locator(".state")).ToHaveTextAsync("running");
        await page.Button("Cancel").ClickAsync();
        await page.Button("Delete").ClickAsync();

        await Expect(page).ToHaveURLAsync("/");
        Assert.DoesNotContain(campaign, await server.Http.GetStringAsync("/api/campaigns"));
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    public async Task The_editor_shows_a_studys_fault_and_then_its_design()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new?example=anxiety");
        await Expect(page.Locator("#preview .answer")).ToContainTextAsync("proved optimal");

        await page.Locator("#study").FillAsync(Samples.Design.Replace("ed50: 25", "ed50: -25"));
        await Expect(page.Locator(".fault")).ToContainTextAsync("model.ed50");
        await page.Button("Go to line 2").ClickAsync();
        string selected = await page.Locator("#study")
            .EvaluateAsync<string>("editor => editor.value.slice(editor.selectionStart, editor.selectionEnd)");
        await page.Locator("#study").FillAsync(Samples.Design);

        Assert.Equal("model: {type: emax, e0: 0, emax: 0.467, ed50: -25}", selected);
        await Expect(page.Locator("#preview .answer"))
            .ToContainTextAsync("Treat 75 patients at dose 0, 150 at dose 18.75 and 75 at dose 150.");
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task Every_page_of_a_campaign_has_the_verdict_on_all_its_scenarios()
    {
        string campaign = await server.RunAsync(
            Samples.Simulated("Paged", trials: 40) + "vary: {simulation.truth.ed50: {from: 5, to: 100, count: 52}}");
        (IPage page, _) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync($"/api/campaigns/{campaign}/report");
        string verdict = await page.Locator(".verdict").InnerTextAsync();

        foreach ((int number, int rows) in new[] { (1, 50), (2, 2) })
        {
            await page.GotoAsync($"/campaigns/{campaign}?page={number}");
            Assert.Equal(verdict, await page.Locator(".verdict").InnerTextAsync());
            await Expect(page.Locator("#results table").Last.Locator("tbody tr")).ToHaveCountAsync(rows);
        }
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_name_that_looks_like_a_script_is_text_on_every_page()
    {
        string campaign = await server.RunAsync(Samples.Swept(Samples.Script, compared: "<script>"));
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        string[] withCharts =
        [
            $"/campaigns/{campaign}", $"/campaigns/{campaign}/scenarios/0", $"/api/campaigns/{campaign}/report",
        ];
        string comparison = $"/compare?campaign={campaign}&campaign={campaign}";

        foreach (string route in (string[])["/", $"/new?campaign={campaign}", comparison, .. withCharts])
        {
            await page.GotoAsync(route);
            await Expect(page.Locator("h1, h2, a").GetByText(Samples.Script).First).ToBeVisibleAsync();
            await Expect(page.Locator("script:not([src])")).ToHaveCountAsync(0);
            Assert.False(await page.EvaluateAsync<bool>("'ran' in window"));
        }

        await Expect(page.Locator("svg text").GetByText("<script>").First).ToBeVisibleAsync();
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    public async Task A_form_on_another_page_cannot_cancel_a_campaign()
    {
        string campaign = await server.SubmitAsync(Samples.Endless("Not cancelled by a form"));
        using var folder = new TempFolder();
        string form = folder.Write(
            "other.html",
            $"<form method=post action='{server.Url}api/campaigns/{campaign}/cancel'><button>Send</button></form>");
        (IPage page, _) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync(new Uri(form).AbsoluteUri);

        await page.Button("Send").ClickAsync();

        await Expect(page.Locator("main")).ToContainTextAsync("The request comes from another web site");
        Assert.Equal("running", await server.StateAsync(campaign));
        await server.CancelAsync(campaign);
    }

    [ToolFact("chromium")]
    public async Task A_printed_report_has_a_date_and_whole_tables_and_labels()
    {
        string campaign = await server.RunAsync(Samples.Swept("Printed", compared: "a design with a rather long name"));
        (IPage page, _) = await chromium.OpenAsync(server.Url);

        // The width of A4 within the report's margins.
        await page.SetViewportSizeAsync(672, 1000);
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await page.GotoAsync($"/api/campaigns/{campaign}/report");

        Assert.Empty(await page.Locator("table, svg text").EvaluateAllAsync<string[]>("""
            parts => parts.filter(part => {
              const inner = part.getBoundingClientRect();
              const outer = part.closest("svg, .table").getBoundingClientRect();
              return inner.left < outer.left - 1 || inner.right > outer.right + 1;
            }).map(part => part.textContent)
            """));
        await Expect(page.Locator("header p")).ToHaveTextAsync(new Regex(@" · 20\d\d-\d\d-\d\d · "));
        await Expect(page.Locator(".table").First).ToHaveCSSAsync("break-inside", "avoid");
        await Expect(page.Locator("thead").First).ToHaveCSSAsync("break-after", "avoid");
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task The_Orleans_dashboard_is_linked_and_loads_nothing_from_elsewhere()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/");

        await page.Link("Orleans dashboard").ClickAsync();

        await Expect(page.GetByText("Active Silos")).ToBeVisibleAsync();
        Assert.Empty(faults);
    }

    private static async Task SubmitAsync(IPage page, string study)
    {
        await page.GotoAsync("/new?example=usual");
        await page.Locator("#study").FillAsync(study);
        await page.Button("Run the campaign").ClickAsync();
        await Expect(page).ToHaveURLAsync(CampaignPage());
    }

    private static Task<double> ProgressAsync(IPage page) =>
        page.Locator("#progress progress").EvaluateAsync<double>("bar => bar.value");

    [GeneratedRegex(@"/campaigns/\w+$")]
    private static partial Regex CampaignPage();
}
