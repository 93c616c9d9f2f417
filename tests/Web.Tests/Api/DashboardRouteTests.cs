using System.Net.Http.Json;
using System.Text.Json.Nodes;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace DoseGrain.Web.Tests;

/// <summary>What the dashboard's pages say, where no browser is needed to see it.</summary>
[Collection(nameof(SharedServer))]
public sealed class DashboardRouteTests(Server server)
{
    [Fact]
    public async Task A_copy_with_one_arm_less_differs_only_in_what_was_changed()
    {
        const string Rest = "candidates: [{model: {type: linear, maxEffect: 1}}]\ntest: {}\n";
        string original = await server.RunAsync($"arms: [{{dose: 0}}, {{dose: 5}}, {{dose: 10}}]\n{Rest}");
        string copy = await server.RunAsync($"{Rest}# Cheaper\narms: [{{dose: 0.0}}, {{dose: 10, ratio: 2}}]");

        await server.Http.PostAsJsonAsync($"/campaigns/{copy}/label", new { original });

        Assert.Equal(
            ["arms.1: {dose: 5} → not stated", "arms.1.ratio: not stated → 2"],
            Texts(await server.Http.GetStringAsync($"/campaigns/{copy}"), ".changes li:has(code)"));
    }

    [Fact]
    public async Task A_comparison_does_not_pair_an_assurance_with_a_power()
    {
        const string Study = "arms: [{dose: 0}, {dose: 10}]\ncandidates: [{model: {type: linear, maxEffect: 1}}]\n"
            + "test: {}\npatients: 40\nprior: {effect: {mean: 1, sd: 0.5}}\n";
        string assumed = await server.RunAsync(Study + "simulation: {trials: 50, strategies: [trial]}");
        string drawn = await server.RunAsync(Study + "simulation: {trials: 50, strategies: [trial], truth: prior}");

        string[] cells = Texts(await server.Http.GetStringAsync($"/compare?campaign={assumed}&campaign={drawn}"), "td");

        Assert.Single(cells, "Assurance");
        Assert.Contains("Power", cells);
    }

    [Fact]
    public async Task A_running_campaign_is_renamed_and_keeps_the_name_as_others_come_and_go()
    {
        string running = await server.SubmitAsync(Samples.Endless("Before"));

        await server.Http.PostAsJsonAsync($"/campaigns/{running}/label", new { name = " After " });
        string other = await server.RunAsync($"{Samples.Design}name: Passing");
        (await server.Http.DeleteAsync($"/api/campaigns/{other}")).EnsureSuccessStatusCode().Dispose();

        Assert.Equal(["After"], Texts(await server.Http.GetStringAsync($"/campaigns/{running}"), "h1"));
        JsonNode status = await server.GetAsync($"/api/campaigns/{running}");
        Assert.Equal(("Before", "running"), ((string?)status["name"], (string?)status["state"]));
        await server.CancelAsync(running);
    }

    [Theory]
    [InlineData("Arm,Score\nA,1.5\nB,2.5\n")]
    [InlineData("Arm;Score\nA;1,5\nB;2,5\n")]
    [InlineData("Results of the trial\n\nArm\tScore\nLow dose\t1\nHigh dose\t2\nHigh dose\t3\n")]
    [InlineData("Arm  Score\nA    1.5\nB    2.5\n")]
    public async Task The_columns_of_a_file_are_offered_before_any_is_named(string data)
    {
        JsonNode preview = await (await server.Http.PostAsync("/analyse/reading", Trial.Form(data))).JsonAsync();

        Assert.Equal(["Arm", "Score"], preview["table"]!["columns"]!.AsArray().Select(each => (string?)each!["name"]));
    }

    [Theory]
    [InlineData("dose,response\nA,1\nB,2\n", "Give each arm its dose with the field “Arms in the file”")]
    [InlineData("dose,response\n0,1\n0,2\n10,2\n10,-99\n20,3\n20,4\n", "add -99 under “Codes for missing”.")]
    [InlineData("dose,dose,response\n0,0,1\n10,10,2\n", "as in \"column 1\" under “Dose or arm”.")]
    public async Task A_message_about_data_names_a_field_and_no_option(string data, string message)
    {
        JsonNode preview = await (await server.Http.PostAsync("/analyse/reading", Trial.Form(data))).JsonAsync();

        string text = string.Concat(Texts((string)preview["html"]!, ".warnings"));
        Assert.Contains(message, text);
        Assert.DoesNotContain("--", text);
    }

    private static string[] Texts(string html, string selector) =>
        [.. new HtmlParser().ParseDocument(html).QuerySelectorAll(selector).Select(element => element.Text())];
}
