using System.Net.Http.Json;
using System.Text;

namespace DoseGrain.Web.Tests;

public sealed class ErasureTests(Server server) : IClassFixture<Server>
{
    [Theory]
    [InlineData("")]
    [InlineData("test: {alpha: 0.2}\n")]
    [Trait("Category", "Slow")]
    public async Task A_deleted_campaign_is_gone_from_the_files_of_a_store_that_is_in_use(string test)
    {
        string kept = await server.RunAsync(Samples.Simulated("Kept"));
        string deleted = await server.RunAsync(Samples.Swept("Secret drug", compared: "secret rival") + test);
        await server.Http.PostAsJsonAsync($"/campaigns/{deleted}/label", new { name = "Secret label" });
        await server.Http.PostAsJsonAsync($"/campaigns/{kept}/label", new { original = deleted });
        string[] traces = [deleted, "Secret drug", "secret rival", "Secret label"];
        Assert.All(traces, trace => Assert.Contains(trace, StoredBytes()));

        (await server.Http.DeleteAsync($"/api/campaigns/{deleted}")).EnsureSuccessStatusCode().Dispose();

        Assert.All(traces, trace => Assert.DoesNotContain(trace, StoredBytes()));
        Assert.True((bool)(await server.GetAsync($"/api/campaigns/{kept}/results"))["complete"]!);
    }

    private string StoredBytes() => string.Concat(Directory.GetFiles(server.Store, "campaigns.db*")
        .Select(file => Encoding.Latin1.GetString(File.ReadAllBytes(file))));
}
