using System.Net.Http.Json;
using System.Text.Json.Nodes;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using DoseGrain.Studies;

namespace DoseGrain.Web.Tests;

/// <summary>What the planning form's edits do to the text of a study.</summary>
[Collection(nameof(SharedServer))]
public sealed class FormEditTests(Server server)
{
    [Theory]
    [InlineData("name: a  # why\n", "name", "b: #1", "name: \"b: #1\"  # why\n")]
    [InlineData("name: 😀\r\npatients: 1\r\n", "patients", "20", "name: 😀\npatients: 20\n")]
    [InlineData("name: |\n  a\n  b\npatients: 1", "name", "c", "name: c\npatients: 1")]
    [InlineData("test:  # why\nname: a", "test.power", ".8", "test: {power: 0.8}  # why\nname: a")]
    [InlineData("test:\n   alpha: 0.1 # a\n# b\n", "test.power", "1", "test:\n   alpha: 0.1 # a\n   power: 1\n# b\n")]
    [InlineData("test: {alpha: 0.1, }", "test.power", "0.8", "test: {alpha: 0.1, power: 0.8, }")]
    [InlineData("test: {alpha: 0.1}", "test.alpha", "", "test: {}")]
    [InlineData("name: a\naccrual: {rate: 5} # why\n", "accrual.rate", "", "name: a\n# why\n")]
    [InlineData("name: a", "simulation.seed", "9007199254740993", "name: a\nsimulation:\n  seed: 9007199254740993")]
    [InlineData("visits: {times: [1]}", "visits.times", "2, 4 8", "visits: {times: [2, 4, 8]}")]
    [InlineData("visits: {times: [1]}", "visits.times", "0,5", "visits: {times: [\"0,5\"]}")]
    [InlineData("arms:\n- name: a\n  dose: 0\n", "arms.0.name", "", "arms:\n- dose: 0\n")]
    [InlineData("arms:\n- dose: 0\n", "add dose", "", "arms:\n- dose: 0\n- {dose: 1}\n")]
    [InlineData("arms:\n- dose: 0 # a\n  ratio: 2\n- dose: 1\n", "remove arm 1", "", "arms:\n# a\n- dose: 1\n")]
    [InlineData("arms: [\n {dose: 0}, # a\n {dose: 1}]", "remove arm 1", "", "arms: [\n # a\n {dose: 1}]")]
    [InlineData("{\"name\": \"a\"}", "test.power", "0.8", "{\"name\": \"a\", \"test\": {\"power\":0.8}}")]
    public async Task An_edit_changes_its_key_and_keeps_the_rest(string study, string name, string value, string after)
    {
        JsonNode answer = await EditAsync(study, (name, value));

        Assert.Equal((after, null), ((string?)answer["study"], (string?)answer["refusal"]));
    }

    [Theory]
    [InlineData("response: &r {sd: 1}\nsimulation: {response: *r}")]
    [InlineData("simulation: {response: &r {sd: 1}}\nresponse: *r")]
    public async Task An_edit_that_would_change_an_alias_too_is_refused(string study)
    {
        JsonNode answer = await EditAsync(study, ("response.sd", "2"));

        Assert.Equal(study, (string?)answer["study"]);
        Assert.Contains("Change it in the study file.", (string?)answer["refusal"]);
    }

    [Fact]
    public async Task Every_field_of_every_example_can_be_changed_and_no_comment_is_lost()
    {
        foreach (Example example in Examples.All)
        {
            IElement[] fields = [.. Form(await EditAsync(example.Text)).QuerySelectorAll("input[name]:not([type])")];
            string[] names = [.. fields.Select(field => field.GetAttribute("name")!)];
            Assert.All(fields, field => Assert.DoesNotContain(
                $"{field.GetAttribute("aria-label")} (", field.GetAttribute("title")));

            JsonNode answer = await EditAsync(example.Text, [.. names.Select(name => (name, "7"))]);

            Assert.Null(answer["refusal"]);
            Assert.Equal(Comments(example.Text), Comments((string)answer["study"]!));
            Assert.Equal("7", Form(answer).QuerySelector("[name='test.power']")!.GetAttribute("value"));
        }
    }

    [Theory]
    [InlineData("response.type", "binary", "The planned")]
    [InlineData("response.type", "count", "The planned")]
    [InlineData("candidates.0.model.type", "beta", "beta")]
    [InlineData("candidates.0.model.type", "quadratic", "quadratic")]
    [InlineData("candidates.0.model.type", "exponential", "exponential")]
    [InlineData("candidates.0.model.type", "logistic", "logistic")]
    [InlineData("candidates.0.model.type", "log-linear", "log-linear")]
    [InlineData("candidates.0.model.type", "linear", "linear 2")]
    [InlineData("add comparator", "", "Comparator")]
    [InlineData("stages", "true", "2 stages")]
    [InlineData("visits", "true", "Patients")]
    public async Task A_choice_in_the_usual_trial_gives_a_study_with_a_sample_size(
        string name, string value, string inAnswer)
    {
        string usual = new HtmlParser().ParseDocument(await server.Http.GetStringAsync("/new"))
            .GetElementById("study")!.TextContent;

        JsonNode answer = await EditAsync(usual, (name, value));

        string preview = await PreviewAsync((string)answer["study"]!);
        Assert.Contains("Patients for 80% mean power", preview);
        Assert.Contains(inAnswer, preview);
        Assert.Null(Form(answer).GetElementById("other-keys"));
    }

    [Theory]
    [InlineData("{min: 0, max: 150}", "{levels: [0, 25, 150]}", "Stage 0 has doses that are not on offer: 10, 50 and")]
    [InlineData("{min: 0, max: 150}", "{levels: [0, 10, 25, 100, 150]}", "“standard” has a dose that is not on offer")]
    [InlineData("type: emax", "type: sigEmax", "Did you mean 'sigmoid-emax'?")]
    [InlineData("type: emax", "type: linlog", "Did you mean 'log-linear'?")]
    [InlineData("type: emax", "type: sigmoid-emax, h: 2", "Did you mean 'hill'?")]
    [InlineData("{min: 0, max: 150}", "\n  levels: 0, 10, 150", "put the list in brackets, as in [0, 10, 150]")]
    [InlineData("{min: 0, max: 150}", "\n  levels: c(0,10,150)", "put the list in brackets, as in [0, 10, 150]")]
    [InlineData("{min: 0, max: 150}", "{levels: 0, 10, 150}", "put the list in brackets")]
    [InlineData("share: 0.4", "weights: 2, 1, 1", "put the list in brackets")]
    [InlineData("patients: 300", "patients: 3,000", "without thousands separators")]
    public async Task The_editor_gives_the_right_hint(string old, string slip, string hint) =>
        Assert.Contains(hint, await PreviewAsync(Samples.Simulated("Slip").Replace(old, slip)));

    [Fact]
    public async Task A_message_names_a_command_to_a_program_and_a_button_to_a_page()
    {
        using HttpResponseMessage refusal = await server.PostAsync("/api/design");

        Assert.Contains("dosegrain init", (string?)(await refusal.JsonAsync())["detail"]);
        Assert.Contains("Start from an example, under “Open”.", await PreviewAsync(""));
    }

    private static IDocument Form(JsonNode answer) => new HtmlParser().ParseDocument((string)answer["form"]!);

    private static string[] Comments(string study) =>
        [.. study.Split('\n').Where(line => line.Contains('#')).Select(line => line[line.IndexOf('#')..])];

    private async Task<string> PreviewAsync(string study)
    {
        using HttpResponseMessage response = await server.PostAsync("/new/preview", study);
        return new HtmlParser().ParseDocument(await response.Content.ReadAsStringAsync()).Body!.TextContent;
    }

    private async Task<JsonNode> EditAsync(string study, params (string Name, string Value)[] edits)
    {
        var request = new { study, edits = edits.Select(edit => new { edit.Name, edit.Value }) };
        using HttpResponseMessage response = await server.Http.PostAsJsonAsync("/new/form", request);
        return await response.EnsureSuccessStatusCode().JsonAsync();
    }
}
