using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DoseGrain.Web.Tests;

[Collection(nameof(SharedServer))]
public sealed class CampaignListTests(Server server, Chromium chromium)
{
    private const string Quokka = """
        name: Quokka
        arms: [{dose: 0}, {dose: 10}, {dose: 20}]
        candidates: [{model: {type: linear, maxEffect: 1}}]
        test: {}
        patients: 30
        simulation: {trials: 400}
        """;

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_copy_shows_how_it_differs_and_is_renamed_found_sorted_and_compared()
    {
        string original = await server.RunAsync(Quokka);
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync($"/campaigns/{original}");
        await page.Link("Edit a copy").ClickAsync();
        await page.Field("Patients, if fixed").FillAsync("60");
        await page.Button("Run the campaign").ClickAsync();
        await Expect(page.Locator(".state")).ToHaveTextAsync("completed");
        await Expect(page.Locator("#original")).ToContainTextAsync("patients: 30 → 60");
        string copy = page.Url.Split('/')[^1];

        // A page is in sight a moment before its scripts have run.
        await page.WaitForLoadStateAsync();
        chromium.Reply = $"Twice the size {Samples.Script}";
        await page.Button("Rename").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync(chromium.Reply);

        await page.Link("Campaigns").ClickAsync();
        await page.TypeInAsync("Search", "quokka\n");
        ILocator names = page.Locator("#campaigns td:nth-child(2) > a");
        await Expect(names).ToHaveTextAsync([chromium.Reply, "Quokka"]);
        await Expect(page.Locator("#campaigns .changes")).ToContainTextAsync("patients: 30 → 60");
        await page.Locator("[name=sort]").SelectOptionAsync("name");
        await page.Button("Show").ClickAsync();
        await Expect(names).ToHaveTextAsync(["Quokka", chromium.Reply]);
        await page.WaitForLoadStateAsync();
        await page.Field("Compare Quokka").CheckAsync();
        await page.ReloadAsync();
        await page.TabToAsync(page.Locator($"#tick-{copy}"));
        await page.Keyboard.PressAsync("Space");
        await page.Button("Compare the two ticked").ClickAsync();

        await Expect(page.Locator("#differences td")).ToHaveTextAsync(["patients", "30", "60"]);
        (double before, double beforeError) = await PowerAsync(original);
        (double after, double afterError) = await PowerAsync(copy);
        await Expect(page.Locator("#figures tr", new() { HasText = "Power" }).Locator("td b")).ToHaveTextAsync(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{100 * (after - before):F2}% ({100 * double.Hypot(beforeError, afterError):F2})"));
        await page.GoBackAsync();
        await Expect(names).ToHaveTextAsync(["Quokka", chromium.Reply]);
        await Expect(page.Field("Search")).ToHaveValueAsync("quokka");
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_search_runs_its_winner_and_edits_its_one_stage_design()
    {
        (IPage page, var faults) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/new");
        await page.Locator("#study").FillAsync(Samples.Searched("Searched in the browser"));

        await page.Button("Search for the best protocol").ClickAsync();

        await Expect(page.Locator(".state")).ToHaveTextAsync("completed");
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "The best protocol so far" })).ToBeVisibleAsync();
        await page.GetByText("Download the results").ClickAsync();
        await Expect(page.Locator(".files")).Not.ToContainTextAsync("A table of");
        string winner = await page.DownloadTextAsync(page.Link("best-study.yaml"));
        string oneStage = await page.DownloadTextAsync(page.Link("one-stage-study.yaml"));
        Assert.Contains("name: Searched in the browser", winner);

        await page.Link("Edit the one-stage design").ClickAsync();
        Assert.Equal(oneStage, await page.StudyAsync());
        await page.GoBackAsync();
        await page.Button("Run the winner").ClickAsync();

        await Expect(page.Locator("#original")).ToContainTextAsync("A copy of Searched in the browser: search");
        string campaign = page.Url.Split('/')[^1];
        Assert.Equal(winner, await server.Http.GetStringAsync($"/api/campaigns/{campaign}/study"));
        await server.CancelAsync(campaign);
        Assert.Empty(faults);
    }

    [ToolFact("chromium")]
    [Trait("Category", "Slow")]
    public async Task A_cancelled_search_has_downloads_and_its_page_says_when_it_is_deleted()
    {
        string study = Samples.Searched("Cancelled search").Replace("trials: 200", "trials: 50000000");
        string search = (string)(await (await server.PostAsync("/api/searches", study)).JsonAsync())["campaign"]!;
        await server.CancelAsync(search);
        (IPage page, _) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync($"/campaigns/{search}");

        await page.GetByText("Download the results so far").ClickAsync();
        Assert.Contains("not complete", await page.DownloadTextAsync(page.Link("report.html")));

        (await server.Http.DeleteAsync($"/api/campaigns/{search}")).EnsureSuccessStatusCode().Dispose();
        await Expect(page.Locator("#notice")).ToHaveTextAsync(new Regex("This page is stale.*has been deleted"));
    }

    [ToolFact("chromium")]
    public async Task A_double_click_on_Cancel_stops_one_campaign_even_where_the_rows_move()
    {
        string lower = await server.SubmitAsync(Samples.Endless("Wombat 1"));
        string upper = await server.SubmitAsync(Samples.Endless("Wombat 2"));
        (IPage page, _) = await chromium.OpenAsync(server.Url);
        await page.GotoAsync("/?search=wombat&sort=state");

        await page.Button("Cancel").First.ClickAsync();
        await Expect(page.Locator("#campaigns .state")).ToHaveTextAsync(["running", "cancelled"]);
        await page.Button("Cancel").HoverAsync();
        await page.Mouse.DownAsync(new() { ClickCount = 2 });
        await page.Mouse.UpAsync(new() { ClickCount = 2 });
        await page.WaitForResponseAsync(response => response.Url.Contains("wombat"));

        Assert.Equal(("running", "cancelled"), (await server.StateAsync(lower), await server.StateAsync(upper)));
        await server.CancelAsync(lower);
    }

    [ToolFact("chromium", "redis-server")]
    [Trait("Category", "Slow")]
    public async Task The_silos_table_follows_a_cluster_and_a_frozen_server_makes_the_page_stale()
    {
        using RedisServer redis = await RedisServer.StartAsync();
        using Server first = Server.In(redis, []);
        await first.InitializeAsync();
        (IPage page, _) = await chromium.OpenAsync(first.Url);
        await page.GotoAsync("/");
        ILocator silos = page.Locator("#silos td:first-child");
        await Expect(silos).ToHaveTextAsync([first.Silo.Name]);

        await first.Silo.Process.SignalAsync("STOP");
        await Expect(page.Locator("#notice")).ToHaveTextAsync(new Regex("This page is stale.*frozen"));
        await first.Silo.Process.SignalAsync("CONT");
        await Expect(page.Locator("#notice")).ToBeHiddenAsync();

        using Server second = Server.In(redis, []);
        await second.InitializeAsync();
        await Expect(silos).ToHaveTextAsync(new[] { first.Silo.Name, second.Silo.Name }.Order(StringComparer.Ordinal));

        second.Silo.Process.Kill();
        await Expect(silos).ToHaveTextAsync([first.Silo.Name]);
    }

    private async Task<(double Value, double Mcse)> PowerAsync(string campaign)
    {
        JsonNode power = (await server.GetAsync($"/api/campaigns/{campaign}/results"))
            ["scenarios"]![0]!["strategies"]!["trial"]!["measures"]!["rejected"]!;
        return ((double)power["value"]!, (double)power["mcse"]!);
    }
}
