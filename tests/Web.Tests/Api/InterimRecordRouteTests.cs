using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;

namespace DoseGrain.Web.Tests;

[Collection(nameof(SharedServer))]
public sealed class InterimRecordRouteTests(Server server)
{
    [Fact]
    public async Task A_fit_takes_the_record_from_an_interims_archive()
    {
        using HttpResponseMessage interim = await PostAsync("interim?format=zip", Trial.Form());
        using var archive = new ZipArchive(await interim.Content.ReadAsStreamAsync());
        using var reader = new StreamReader(archive.GetEntry("interim-1.record.json")!.Open());
        string record = await reader.ReadToEndAsync();
        string final = Trial.Data + string.Concat(Enumerable.Repeat("0,1\n20,3\n", 5));

        using HttpResponseMessage fit = await PostAsync("fit", Trial.Form(final, ("interim", record)));

        JsonNode audit = (await fit.JsonAsync())["interims"]![0]!;
        Assert.Equal((true, 10), ((bool)audit["followed"]!, (int)audit["later"]!));
        await PostAsync("fit", Trial.Form(final, ("interim", record[..^20]))).IsProblemAsync(HttpStatusCode.BadRequest);
    }

    private Task<HttpResponseMessage> PostAsync(string route, HttpContent body) =>
        server.Http.PostAsync($"/api/{route}", body);
}
