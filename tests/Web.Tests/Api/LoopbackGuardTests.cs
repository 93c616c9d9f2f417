using System.Net;
using System.Text.Json.Nodes;
using DoseGrain.Studies;

namespace DoseGrain.Web.Tests;

/// <summary>Every request goes to the tests' own server. Other sites are only the text of a header.</summary>
[Collection(nameof(SharedServer))]
public sealed class LoopbackGuardTests(Server server)
{
    [Theory]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Host", "other.example")]
    [InlineData("Host", "localhost.other.example")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task Another_site_can_neither_submit_nor_cancel_nor_read(string header, string value)
    {
        string running = await server.SubmitAsync(Samples.Endless("Guarded"));

        await SendAsync(HttpMethod.Post, "/api/campaigns", header, value).IsProblemAsync(HttpStatusCode.Forbidden);
        await SendAsync(HttpMethod.Get, "/api/campaigns", header, value).IsProblemAsync(HttpStatusCode.Forbidden);
        await SendAsync(HttpMethod.Post, $"/api/campaigns/{running}/cancel", header, value)
            .IsProblemAsync(HttpStatusCode.Forbidden);

        Assert.Equal("running", await server.StateAsync(running));
        Assert.DoesNotContain("From elsewhere", await server.Http.GetStringAsync("/api/campaigns"));
        await server.CancelAsync(running);
    }

    [Theory]
    [InlineData("Origin", "http://127.0.0.1:PORT")]
    [InlineData("Host", "localhost:PORT")]
    [InlineData("Host", "[::1]:PORT")]
    [InlineData("Sec-Fetch-Site", "same-origin")]
    public async Task The_servers_own_pages_are_served(string header, string value)
    {
        string own = value.Replace("PORT", $"{server.Url.Port}");

        Assert.Equal(HttpStatusCode.OK, await SendAsync(HttpMethod.Post, "/api/design", header, own).StatusAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_over_the_limit_is_refused(bool chunked)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/campaigns")
        {
            Content = new StringContent(new string('#', StudyLimits.FileBytes + 1)),
            Headers = { ExpectContinue = true, TransferEncodingChunked = chunked },
        };

        JsonNode problem = await server.Http.SendAsync(request).IsProblemAsync(HttpStatusCode.RequestEntityTooLarge);

        Assert.Equal("A study may have at most 2,097,152 bytes.", (string?)problem["detail"]);
    }

    [Fact]
    public async Task A_body_at_the_limit_is_read()
    {
        string study = Samples.Design.PadRight(StudyLimits.FileBytes, '#');

        Assert.Equal(HttpStatusCode.OK, await server.PostAsync("/api/design", study).StatusAsync());
    }

    private Task<HttpResponseMessage> SendAsync(HttpMethod method, string route, string header, string value) =>
        server.Http.SendAsync(new HttpRequestMessage(method, route)
        {
            Content = new StringContent(Samples.Simulated("From elsewhere")),
            Headers = { { header, value } },
        });
}
