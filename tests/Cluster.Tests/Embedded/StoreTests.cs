using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text;
using DoseGrain.Reports;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace DoseGrain.Cluster.Tests;

public sealed class StoreTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly TempFolder store = new();

    private string Database => store.PathOf(StoreDatabase.FileName);

    public void Dispose()
    {
        folder.Dispose();
        store.Dispose();
    }

    [Fact]
    public async Task A_writer_that_has_not_seen_the_last_change_is_refused()
    {
        using StoreFolder one = StoreFolder.Create(store.Root), other = StoreFolder.Create(store.Root);
        Stored<CatalogRecord> first = await one.Store.CatalogAsync(), second = await other.Store.CatalogAsync();

        await first.WriteAsync(new(["a"]));

        await Assert.ThrowsAsync<InconsistentStateException>(() => second.WriteAsync(new(["lost"])));
        await second.ChangeAsync(catalog => new([.. catalog?.Campaigns ?? [], "b"]));
        await Assert.ThrowsAsync<InconsistentStateException>(() => first.WriteAsync(new(["lost"])));
        await Assert.ThrowsAsync<InconsistentStateException>(first.ClearAsync);
        Assert.Equal(["a", "b"], (await one.Store.CatalogAsync()).Value!.Campaigns);
    }

    [Fact]
    public async Task A_record_of_a_newer_format_is_not_guessed_at()
    {
        using var storage = new SqliteGrainStorage(StoreDatabase.Open(store.Root, create: true), store.Root);
        var record = new StoredJson { Utf8 = """{"format": 3, "state": {"campaigns": []}}"""u8.ToArray() };
        await storage.WriteStateAsync("json", GrainId.Create("catalog", "all"), new GrainState<StoredJson>(record));

        var refusal = await Assert.ThrowsAsync<StoreException>(new CampaignStore(storage).CatalogAsync);

        Assert.Contains("newer DoseGrain, in format 3", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_full_database_says_so_and_keeps_its_records()
    {
        SqliteConnection connection = StoreDatabase.Open(store.Root, create: true);
        using var storage = new SqliteGrainStorage(connection, store.Root);
        Stored<CatalogRecord> catalog = await new CampaignStore(storage).CatalogAsync();
        await catalog.WriteAsync(new(["kept"]));
        using var limit = new SqliteCommand("PRAGMA max_page_count = 4", connection);
        await limit.ExecuteNonQueryAsync();

        var fault = await Assert.ThrowsAsync<StoreException>(() => catalog.WriteAsync(new([new('x', 100_000)])));

        Assert.Contains("is full. Nothing stored is lost.", fault.Message, StringComparison.Ordinal);
        Assert.Equal(["kept"], (await catalog.ReadAsync()).Value!.Campaigns);
    }

    [ToolFact("sh")]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_run_that_runs_out_of_space_stops_plainly_and_resumes_when_there_is_some()
    {
        string study = Samples.Text(50, "vary: {simulation.seed: {from: 1, to: 60, count: 60}}");

        ProcessResult run = await RunShortOfSpaceAsync(400, "run", folder.Write("study.yaml", study));

        run.AssertRefusal(1, "Nothing stored is lost. Free some space");
        Assert.Equal("interrupted", (string?)(await RunShortOfSpaceAsync(0, "status", "--json")).Json()[0]!["state"]);
        await using LocalSilo silo = await LocalSilo.StartAsync(store);
        Assert.NotEmpty((await silo.Campaigns.ResultsAsync((await silo.Campaigns.ListAsync())[0].Campaign)).Scenarios);
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
    }

    [ToolFact("setpriv")]
    [SupportedOSPlatform("linux")]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_read_only_store_gives_its_results_and_takes_no_run()
    {
        string campaign = await StoreCampaignAsync();
        File.SetUnixFileMode(Database, UnixFileMode.UserRead);
        File.SetUnixFileMode(store.Root, UnixFileMode.UserRead | UnixFileMode.UserExecute);

        ProcessResult run = await RunUnprivilegedAsync("run", folder.Write("new.yaml", Samples.Text(20)));
        ProcessResult results = await RunUnprivilegedAsync("results", campaign, "--json");

        File.SetUnixFileMode(store.Root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        run.AssertRefusal(1, "is read-only");
        Assert.Equal(10, (long)results.Json()["scenarios"]![0]!["strategies"]!["adaptive"]!["trials"]!);
    }

    [Theory]
    [InlineData("overwritten")]
    [InlineData("cut short")]
    [InlineData("one digit")]
    public async Task A_damaged_store_is_reported_and_left_as_it_is(string damage)
    {
        string campaign = await StoreCampaignAsync();
        string text = File.ReadAllText(Database, Encoding.Latin1);
        string damaged = damage switch
        {
            "overwritten" => new string('x', text.Length),
            "cut short" => text[..5000],
            _ => text.Replace("\"trials\":10", "\"trials\":19", StringComparison.Ordinal),
        };
        File.WriteAllBytes(Database, Encoding.Latin1.GetBytes(damaged));

        (await HostedCli.RunAsync("results", campaign, "--store", store.Root)).AssertRefusal(1, "is damaged");
        (await HostedCli.RunAsync("run", folder.Write("study.yaml", Samples.Text(10)), "--store", store.Root))
            .AssertRefusal(1, "is damaged");

        // SQLite's header of 100 bytes counts how often the file was opened for writing.
        Assert.Equal(damaged[100..], File.ReadAllText(Database, Encoding.Latin1)[100..]);
    }

    [Fact]
    public void A_file_in_the_place_of_a_store_is_named()
    {
        string file = folder.Write("study.yaml", "");

        Assert.Contains("not a folder", Assert.Throws<StoreException>(() => StoreFolder.Create(file)).Message);
        Assert.Contains("not a folder", Assert.Throws<StoreException>(() => StoreFolder.Open(file)).Message);
    }

    private async Task<string> StoreCampaignAsync()
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(store);
        CampaignDocument results = await silo.RunAsync(Samples.Text(10));
        return results.Campaign;
    }

    /// <param name="sectors">How large a file may grow.</param>
    private Task<ProcessResult> RunShortOfSpaceAsync(int sectors, params string[] arguments)
    {
        ProcessStartInfo start = Cli.StartInfo([.. arguments, "--store", store.Root]);
        string script = $"trap '' XFSZ; ulimit -f {sectors}; exec \"$@\"";
        var limited = new ProcessStartInfo("sh", ["-c", script, "sh", start.FileName, .. start.ArgumentList]);

        // The runtime maps its code through a file, which the limit would hit first.
        limited.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        return ChildProcess.RunAsync(limited);
    }

    /// <summary>Root may write anywhere, so it gives that right up.</summary>
    private Task<ProcessResult> RunUnprivilegedAsync(params string[] arguments)
    {
        ProcessStartInfo start = Cli.StartInfo([.. arguments, "--store", store.Root]);
        return ChildProcess.RunAsync(Environment.IsPrivilegedProcess
            ? new("setpriv", ["--bounding-set=-dac_override", start.FileName, .. start.ArgumentList])
            : start);
    }
}
