using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;

namespace DoseGrain.Cluster.Tests;

public sealed class ServeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(null, null, 3)]
    [InlineData("4", null, 4)]
    [InlineData("4", "5", 5)]
    [Trait(Category.Key, Category.Slow)]
    public async Task Options_beat_variables_and_those_beat_the_file(string? set, string? typed, int workers)
    {
        string settings = folder.PathOf("settings.json");
        string text = "{\r\n// As Notepad saves it\r\n\"Workers\": 3, \"logFormat\": \"json\",}";
        File.WriteAllText(settings, text, Encoding.Unicode);
        string[] options = typed is null ? [] : ["--workers", typed];
        ProcessStartInfo start = Cli.StartInfo(["serve", "--settings", settings, "--store", folder.Root, .. options]);
        start.Environment["DOSEGRAIN_WORKERS"] = set;
        using var silo = new SiloProcess(start);
        await silo.ReadyAsync();

        using var http = new HttpClient();
        SiloLoad[]? loads = await http.GetFromJsonAsync<SiloLoad[]>($"{silo.Url}/api/silos");

        Assert.Equal(workers, Assert.Single(loads!).Workers);
        Assert.StartsWith("{", silo.Process.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{\"wrokers\": 2}", "There is no setting 'wrokers'")]
    [InlineData("{\"workers\": 1.5}", "workers is '1.5', and must be a whole number")]
    [InlineData("{\"workers\": 1, \"Workers\": 2}", "workers is set twice")]
    [InlineData("{\"tls-cert\": \"silo.crt\"}", "all three of")]
    [InlineData("\nworkers = 2", "settings.json:2: This is not JSON")]
    public async Task Wrong_settings_are_named(string settings, string message)
    {
        string file = folder.Write("settings.json", settings);

        (await HostedCli.RunAsync("serve", "--settings", file, "--store", folder.Root)).AssertRefusal(2, message);
    }

    [Fact]
    public async Task A_busy_port_is_named_with_its_option()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        ProcessResult result =
            await Cli.RunAsync("serve", "--urls", $"http://{taken.LocalEndpoint}", "--store", folder.Root);

        result.AssertRefusal(1, "on 127.0.0.1 is already in use. Choose another with --urls.");
    }

    [Theory]
    [InlineData("status")]
    [InlineData("serve")]
    [Trait(Category.Key, Category.Slow)]
    public async Task An_absent_Redis_is_named(string command)
    {
        // Bound but not listening: the port refuses connections, and nobody else can have it.
        using var reserved = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        reserved.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        ProcessResult result = await Cli.RunAsync(command, "--cluster", $"{reserved.LocalEndPoint},password=hush");

        result.AssertRefusal(1, $"No Redis answers at {reserved.LocalEndPoint}.");
        Assert.DoesNotContain("hush", result.Error, StringComparison.Ordinal);
    }

    [ToolFact("ss")]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_silo_that_is_alone_listens_on_its_dashboards_port_only()
    {
        using var silo = SiloProcess.Start("--store", folder.Root);
        await silo.ReadyAsync();

        ProcessResult sockets = await ChildProcess.RunAsync(new ProcessStartInfo("ss", "-Hltnp"));

        string own = Assert.Single(sockets.Output.Split('\n'), line => line.Contains($"pid={silo.Process.Id},"));
        Assert.Contains(new Uri(silo.Url).Authority, own, StringComparison.Ordinal);
    }
}
