using System.Net;

namespace DoseGrain.Web.Tests;

[Collection(nameof(SharedServer))]
public sealed class ProtocolRouteTests(Server server)
{
    internal const string Study = """
        name: Drafted
        arms: [{dose: 0}, {dose: 100}]
        model: {type: linear, maxEffect: 0.5}
        test: {power: 0.8}
        simulation: {trials: 64}
        """;

    [Theory]
    [InlineData("docx", "wordprocessingml", "word/document.xml")]
    [InlineData("html", "text/html", "The trial will enrol 128 patients.")]
    [InlineData("json", "application/json", "\"patients\": 128")]
    public async Task Each_file_can_be_had_alone(string format, string type, string content)
    {
        using HttpResponseMessage answer = await server.PostAsync($"/api/protocol?format={format}", Study);

        Assert.Contains(type, answer.Content.Headers.ContentType!.MediaType, StringComparison.Ordinal);
        Assert.Contains(content, await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sweep_of_the_trial_is_refused_with_its_key()
    {
        using HttpResponseMessage answer =
            await server.PostAsync("/api/protocol", $"{Study}\nvary: {{test.alpha: [0.025, 0.05]}}");

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Contains("vary.test.alpha", await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }
}
