using System.Net;
using System.Text;

namespace DoseGrain.Web.Tests;

public sealed class UploadTests(Server server) : IClassFixture<Server>
{
    /// <summary>Over 1 MB, and so a large upload.</summary>
    private static readonly string LargeData = Rows(1_200, noteLength: 1000);

    [Theory]
    [InlineData("/api/fit", 100_000)]
    [InlineData("/api/fit", 1_500_000)]
    [InlineData("/api/design", 100_000)]
    public async Task Stalled_uploads_hold_up_no_ordinary_request(string route, int sent)
    {
        using var leave = new CancellationTokenSource();
        Stalled[] bodies = [.. Enumerable.Range(0, 8).Select(_ => new Stalled(sent, leave.Token))];
        Task[] stalled = [.. bodies.Select(body => SendAsync(route, body, leave.Token))];
        await Wait.UntilAsync(() => bodies.All(body => body.IsBeingRead), "the server reads every upload");

        using HttpContent ordinary = route == "/api/fit" ? Trial.Form() : new StringContent(Trial.Study);
        Assert.Equal(HttpStatusCode.OK, await server.Http.PostAsync(route, ordinary).StatusAsync());

        Assert.Contains(stalled, request => !request.IsCompleted);
        await leave.CancelAsync();
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Twenty_large_uploads_wait_for_their_turn_and_a_stalled_one_loses_it()
    {
        using var leave = new CancellationTokenSource();
        var stalled = new Stalled(30_000_000, leave.Token);
        _ = SendAsync("/api/fit", stalled, leave.Token);

        // No buffer on the way holds so much, so the server is reading it.
        await Wait.UntilAsync(() => stalled.IsSent, "an upload has the turn");

        Task<HttpResponseMessage>[] large =
            [.. Enumerable.Range(0, 21).Select(_ => server.Http.PostAsync("/api/fit", Trial.Form(LargeData)))];

        HttpStatusCode[] answers = await Task.WhenAll(large.Select(request => request.StatusAsync()));

        Assert.Equal([.. Enumerable.Repeat(HttpStatusCode.OK, 20), HttpStatusCode.TooManyRequests], answers.Order());
        await leave.CancelAsync();
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_file_too_large_for_the_memory_is_refused_and_the_server_goes_on()
    {
        using var small = new SmallServer();
        await small.InitializeAsync();
        Task<HttpResponseMessage> Fit(string data) => small.Http.PostAsync("/api/fit", Trial.Form(data));

        await Fit(Rows(1_000_000, noteLength: 55)).IsProblemAsync(HttpStatusCode.ServiceUnavailable);

        Assert.Equal(HttpStatusCode.OK, await Fit(Trial.Data).StatusAsync());
    }

    private static string Rows(int count, int noteLength) => "dose,response,note\n"
        + string.Concat(Enumerable.Range(0, count)
            .Select(i => $"{i % 3 * 10},{i % 7},{new string('x', noteLength)}\n"));

    private Task<HttpResponseMessage> SendAsync(string route, HttpContent body, CancellationToken cancellation) =>
        server.Http.SendAsync(
            new(HttpMethod.Post, route) { Content = body, Headers = { ExpectContinue = true } }, cancellation);

    /// <summary>Its heap is limited to 256 MB, as a container's memory limit would limit it.</summary>
    private sealed class SmallServer() : Server(new() { ["DOTNET_GCHeapHardLimit"] = "10000000" }, cluster: null);

    /// <summary>Sends some bytes, and then nothing more.</summary>
    private sealed class Stalled(int bytes, CancellationToken leave) : HttpContent
    {
        public bool IsBeingRead { get; private set; }

        public bool IsSent { get; private set; }

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            IsBeingRead = true;
            await stream.WriteAsync(Encoding.UTF8.GetBytes(new string(' ', bytes)), leave);
            await stream.FlushAsync(leave);
            IsSent = true;
            await Task.Delay(Timeout.Infinite, leave);
        }

        protected override bool TryComputeLength(out long length)
        {
            length = bytes + 1;
            return true;
        }
    }
}
