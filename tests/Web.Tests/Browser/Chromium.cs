using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace DoseGrain.Web.Tests;

/// <summary>The machine's own Chromium, started for the first test that needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const float PatienceMs = 60_000;

    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>What the user types when a page asks for a text.</summary>
    public string Reply { get; set; } = "";

    /// <summary>Opens a page in place of the last. It notes console errors, and requests to other hosts.</summary>
    public async Task<(IPage Page, ConcurrentQueue<string> Faults)> OpenAsync(Uri server)
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Tools.Require("chromium") });
        await Task.WhenAll(browser.Contexts.Select(context => context.CloseAsync()));
        IPage page = await browser.NewPageAsync(new()
        {
            BaseURL = server.OriginalString,
            ViewportSize = new() { Width = 1280, Height = 720 },
        });
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);

        ConcurrentQueue<string> faults = [];
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type is "error" or "warning", message.Text);
        page.Request += (_, request) =>
            Note(new Uri(request.Url) is { Scheme: "http" or "https" } url && !server.IsBaseOf(url), request.Url);
        page.Dialog += async (_, dialog) => await dialog.AcceptAsync(Reply);
        return (page, faults);

        void Note(bool isFault, string text)
        {
            if (isFault)
            {
                faults.Enqueue(text);
            }
        }
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }
}
