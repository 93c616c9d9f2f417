using System.Net;

namespace DoseGrain.Web.Tests;

public sealed class LeavingClientTests(Server server) : IClassFixture<Server>
{
    /// <summary>Four are worked on, and 200 wait.</summary>
    private const int Places = 204;

    /// <summary>Its null trials take far longer than the test waits.</summary>
    private const string SlowStudy = """
        doses: {levels: [0, 10, 20]}
        model: {type: emax, e0: 0, emax: 3, ed50: 10}
        criterion: {type: med, delta: 1}
        stages: [{patients: 3, doses: [0, 10, 20]}, {patients: 3}]
        test: {trials: 100000000}
        """;

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Fits_stop_when_their_clients_leave()
    {
        using var leave = new CancellationTokenSource();
        Task<HttpResponseMessage> Start() => server.Http.PostAsync(
            "/api/fit",
            new MultipartFormDataContent
            {
                { new StringContent(SlowStudy), "study" },
                { new StringContent(Trial.Data), "data" },
            },
            leave.Token);
        Task<HttpResponseMessage>[] slow = [.. Enumerable.Range(0, Places + 1).Select(_ => Start())];
        await (await Task.WhenAny(slow)).IsProblemAsync(HttpStatusCode.TooManyRequests);

        await leave.CancelAsync();

        await Wait.UntilAsync(
            async () => await server.Http.PostAsync("/api/fit", Trial.Form()).StatusAsync() == HttpStatusCode.OK,
            "another fit gets a turn");
    }
}
