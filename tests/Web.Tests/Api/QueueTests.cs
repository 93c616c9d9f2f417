using System.Net;
using System.Text;

namespace DoseGrain.Web.Tests;

public sealed class QueueTests(Server server) : IClassFixture<Server>
{
    private const int AtOnce = 4;

    [Theory]
    [InlineData("/api/design")]
    [InlineData("/new/preview")]
    [Trait("Category", "Slow")]
    public async Task Slow_designs_hold_up_no_submission_and_no_download(string route)
    {
        var released = new TaskCompletionSource();
        SlowStudy[] bodies = [.. Enumerable.Range(0, AtOnce).Select(_ => new SlowStudy(released.Task))];
        Task<HttpResponseMessage>[] slow =
        [
            .. bodies.Select(body => server.Http.SendAsync(
                new(HttpMethod.Post, route) { Content = body, Headers = { ExpectContinue = true } })),
        ];
        await Wait.UntilAsync(() => bodies.All(body => body.IsBeingRead), "the designs fill their queue");

        string campaign = await server.RunAsync(Samples.Simulated(route));

        Assert.True((bool)(await server.GetAsync($"/api/campaigns/{campaign}/results"))["complete"]!);
        Assert.DoesNotContain(slow, request => request.IsCompleted);
        released.SetResult();
        Assert.All(await Task.WhenAll(slow), answer => Assert.Equal(HttpStatusCode.OK, answer.StatusCode));
    }

    /// <summary>Keeps its request at work until it is released, by sending comments, and costs no computing.</summary>
    private sealed class SlowStudy(Task released) : HttpContent
    {
        private static readonly byte[] Comment = Encoding.UTF8.GetBytes($"#{new string(' ', 500)}\n");

        public bool IsBeingRead { get; private set; }

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            IsBeingRead = true;
            while (await Task.WhenAny(released, Task.Delay(100)) != released)
            {
                await stream.WriteAsync(Comment);
                await stream.FlushAsync();
            }

            await stream.WriteAsync(Encoding.UTF8.GetBytes(Samples.Design));
        }

        protected override bool TryComputeLength(out long length)
        {
            length = 0;
            return false;
        }
    }
}
