using System.Net;
using System.Text.Json.Nodes;

namespace DoseGrain.Web.Tests;

internal static class HttpAnswers
{
    public static async Task<JsonNode> JsonAsync(this HttpResponseMessage response) =>
        JsonNode.Parse(await response.Content.ReadAsStringAsync())!;

    /// <summary>Fails unless the answer is problem details with this status.</summary>
    public static async Task<JsonNode> IsProblemAsync(this Task<HttpResponseMessage> request, HttpStatusCode status)
    {
        using HttpResponseMessage response = await request;
        Assert.Equal(status, response.StatusCode);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        JsonNode problem = await response.JsonAsync();
        Assert.Equal((int)status, (int)problem["status"]!);
        return problem;
    }

    public static async Task<HttpStatusCode> StatusAsync(this Task<HttpResponseMessage> request)
    {
        using HttpResponseMessage response = await request;
        return response.StatusCode;
    }

    /// <summary>Waits until a server that is starting answers, and fails with its words if it ends instead.</summary>
    public static Task AwaitAnswerAsync(this HttpClient http, string route, ChildProcess server) => Wait.UntilAsync(
        async () =>
        {
            Assert.False(server.HasExited, server.Error + server.Output);
            try
            {
                return await http.GetAsync(route).StatusAsync() == HttpStatusCode.OK;
            }
            catch (HttpRequestException)
            {
                return false;
            }
        },
        $"{route} answers");
}
