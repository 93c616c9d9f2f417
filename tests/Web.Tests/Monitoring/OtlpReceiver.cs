using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace DoseGrain.Web.Tests;

/// <summary>Aspire's dashboard on loopback: it receives OTLP, and tells what it got.</summary>
internal sealed class OtlpReceiver : IDisposable
{
    public static readonly string Program = (string)AppContext.GetData("OtlpReceiver")!;

    private readonly TempFolder home = new();
    private readonly HttpClient http = new() { BaseAddress = new Uri(FreeUrl()) };
    private readonly ChildProcess process;

    public OtlpReceiver() => process = new ChildProcess(new ProcessStartInfo(Program)
    {
        WorkingDirectory = Path.GetDirectoryName(Program),
        Environment =
        {
            ["HOME"] = home.Root,
            ["ASPNETCORE_URLS"] = http.BaseAddress.OriginalString,
            ["ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL"] = Grpc,
            ["ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL"] = Http,
            ["ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS"] = "true",
            ["ASPIRE_DASHBOARD_TELEMETRY_OPTOUT"] = "true",
        },
    });

    public string Grpc { get; } = FreeUrl();

    public string Http { get; } = FreeUrl();

    public Task ReadyAsync() => http.AwaitAnswerAsync("/api/telemetry/resources", process);

    /// <summary>The processes that have sent something, and which signals each has sent.</summary>
    public async Task<JsonArray> ResourcesAsync() => (await GetAsync("resources")).AsArray();

    public Task<JsonNode[]> SpansAsync() => RecordsAsync("spans", "Spans", "spans");

    public Task<JsonNode[]> LogsAsync() => RecordsAsync("logs", "Logs", "logRecords");

    public void Dispose()
    {
        process.Dispose();
        http.Dispose();
        home.Dispose();
    }

    private static string FreeUrl() => $"http://127.0.0.1:{Ports.Free()}";

    private async Task<JsonNode> GetAsync(string route) =>
        (await http.GetFromJsonAsync<JsonNode>($"/api/telemetry/{route}"))!;

    private async Task<JsonNode[]> RecordsAsync(string route, string signal, string records) =>
    [
        .. (await GetAsync($"{route}?limit=10000"))["data"]![$"resource{signal}"]!.AsArray()
            .SelectMany(resource => resource![$"scope{signal}"]!.AsArray())
            .SelectMany(scope => scope![records]!.AsArray())
            .OfType<JsonNode>(),
    ];
}
