using System.Diagnostics;
using System.Net;
using System.Text;

namespace DoseGrain.Web.Tests;

public sealed class TokenTests(TokenTests.ServerWithToken server) : IClassFixture<TokenTests.ServerWithToken>
{
    private const string Token = "a-token-for-tests:with-a-colon";

    [Theory]
    [InlineData("/")]
    [InlineData("/new")]
    [InlineData("/assets/dashboard.js")]
    [InlineData("/api/campaigns")]
    [InlineData("/api/silos")]
    [InlineData("/metrics")]
    [InlineData("/openapi/v1.json")]
    [InlineData("/orleans/")]
    public async Task A_route_needs_the_token(string route)
    {
        await SendAsync(HttpMethod.Get, route, null).IsProblemAsync(HttpStatusCode.Unauthorized);
        Assert.Equal(HttpStatusCode.OK, await SendAsync(HttpMethod.Get, route, $"Bearer {Token}").StatusAsync());
    }

    [Fact]
    public async Task Health_needs_none() =>
        Assert.Equal(HttpStatusCode.OK, await SendAsync(HttpMethod.Get, "/health", null).StatusAsync());

    [Theory]
    [InlineData("Bearer")]
    [InlineData("Bearer a-token-for-tests")]
    [InlineData($"Bearer {Token}x")]
    [InlineData($"Digest {Token}")]
    [InlineData("Basic !!!")]
    [InlineData("Basic Og==")]
    public async Task Nothing_else_passes_for_the_token(string authorization)
    {
        await SendAsync(HttpMethod.Post, "/api/campaigns", authorization).IsProblemAsync(HttpStatusCode.Unauthorized);

        Assert.Empty((await server.GetAsync("/api/campaigns")).AsArray());
        Assert.DoesNotContain("a-token", server.Log);
    }

    [Fact]
    public async Task A_browser_is_asked_for_the_token_as_a_password()
    {
        using HttpResponseMessage refusal = await SendAsync(HttpMethod.Get, "/", null);
        string pair = Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{Token}"));

        Assert.Contains("Basic", refusal.Headers.WwwAuthenticate.Select(challenge => challenge.Scheme));
        Assert.Equal(HttpStatusCode.OK, await SendAsync(HttpMethod.Get, "/", $"Basic {pair}").StatusAsync());
    }

    [Fact]
    public async Task Another_site_cannot_use_a_password_that_the_browser_remembers()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/campaigns")
        {
            Content = new StringContent(Samples.Design),
            Headers = { { "Origin", "http://other.example" } },
        };

        await server.Http.SendAsync(request).IsProblemAsync(HttpStatusCode.Forbidden);
    }

    [Theory]
    [InlineData("http://0.0.0.0:PORT", "needs a token")]
    [InlineData("http://127.0.0.1:PORT;http://*:PORT", "needs a token")]
    [InlineData("http://127.0.0.1:PORTx", "is no address")]
    public async Task The_server_does_not_start_open_to_other_machines(string urls, string reason)
    {
        using var store = new TempFolder();
        urls = urls.Replace("PORT", $"{Ports.Free()}");
        ProcessStartInfo start = Cli.StartInfo("serve", "--urls", urls, "--store", store.Root);
        start.Environment.Remove("DOSEGRAIN_TOKEN");

        ProcessResult result = await ChildProcess.RunAsync(start);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(reason, result.Error);
    }

    private async Task<HttpResponseMessage> SendAsync(HttpMethod method, string route, string? authorization)
    {
        using var stranger = new HttpClient { BaseAddress = server.Url };
        using var request = new HttpRequestMessage(method, route) { Content = new StringContent(Samples.Design) };
        if (authorization is not null)
        {
            request.Headers.TryAddWithoutValidation("Authorization", authorization);
        }

        return await stranger.SendAsync(request);
    }

    public sealed class ServerWithToken : Server
    {
        public ServerWithToken()
            : base(new() { ["DOSEGRAIN_TOKEN"] = Token }, null) =>
            Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
    }
}
