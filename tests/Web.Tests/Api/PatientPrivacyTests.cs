using System.Net;

namespace DoseGrain.Web.Tests;

public sealed class PatientPrivacyTests(PatientPrivacyTests.TalkativeServer server)
    : IClassFixture<PatientPrivacyTests.TalkativeServer>
{
    private const string Patient = "PATIENT-7391";

    [Fact]
    public async Task Data_reach_neither_the_log_nor_the_store_nor_a_temporary_file()
    {
        // Over 2 MB, which is also far more than the framework would keep in memory.
        IEnumerable<string> rows = Enumerable.Range(0, 20_000)
            .Select(i => $"{Patient}-{i}-{new string('x', 100)},{i % 3 * 10},{i % 7}\n");
        string data = "subject,dose,response\n" + string.Concat(rows);

        HttpStatusCode good = await server.Http.PostAsync("/api/fit", Trial.Form(data)).StatusAsync();
        using HttpResponseMessage bad =
            await server.Http.PostAsync("/api/interim", Trial.Form($"{Trial.Data}10,{Patient}\n"));

        Assert.Equal(HttpStatusCode.OK, good);
        Assert.Contains(Patient, await bad.Content.ReadAsStringAsync());
        Assert.Empty((await server.GetAsync("/api/campaigns")).AsArray());
        Assert.DoesNotContain(Patient, server.Log);
        string[] stored = Directory.GetFiles(server.Store, "*", SearchOption.AllDirectories);
        Assert.NotEmpty(stored);
        Assert.All(stored, file => Assert.DoesNotContain(Patient, Content(file)));
    }

    [Fact]
    public async Task The_dashboards_preview_and_randomisation_list_reach_neither_the_log_nor_the_store()
    {
        const string Seed = "5550123987";
        string data = $"{Trial.Data}10,{Patient}\n";

        using HttpResponseMessage rows = await server.Http.PostAsync("/analyse/reading", Trial.Form(data));
        HttpStatusCode list = await server.Http
            .PostAsync("/analyse/interim/list", Trial.Form(Trial.Data, ("stratum", Patient), ("seed", Seed)))
            .StatusAsync();

        Assert.Contains(Patient, await rows.Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.OK, list);
        string[] stored = Directory.GetFiles(server.Store, "*", SearchOption.AllDirectories);
        string kept = server.Log + string.Concat(stored.Select(Content));
        Assert.DoesNotContain(Patient, kept);
        Assert.DoesNotContain(Seed, kept);
    }

    private static string Content(string file)
    {
        using var reader = new StreamReader(File.Open(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    /// <summary>It logs all that it can, and fails any request that is buffered in a file.</summary>
    public sealed class TalkativeServer() : Server(
        new() { ["DOSEGRAIN_LOG_LEVEL"] = "debug", ["ASPNETCORE_TEMP"] = "no such folder" }, null);
}
