using System.IO.Compression;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DoseGrain.Web.Tests;

/// <summary>What a user finds and does on a page.</summary>
internal static class PageActions
{
    public static ILocator Link(this IPage page, string name) =>
        page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Field(this IPage page, string label) => page.GetByLabel(label, new() { Exact = true });

    /// <summary>Waits until the form and the answer beside it have caught up with every change.</summary>
    public static Task SettledAsync(this IPage page) =>
        Expect(page.Locator("#form[aria-busy=false], #preview[aria-busy=false]")).ToHaveCountAsync(2);

    public static async Task<string> StudyAsync(this IPage page)
    {
        await page.SettledAsync();
        return await page.Locator("#study").InputValueAsync();
    }

    /// <summary>Presses the tab key until a control has the focus, and fails if the keyboard cannot reach it.</summary>
    public static async Task TabToAsync(this IPage page, ILocator control, bool backwards = false)
    {
        IElementHandle wanted = await control.ElementHandleAsync();
        for (int presses = 0; !await wanted.EvaluateAsync<bool>("it => it === document.activeElement"); presses++)
        {
            Assert.True(presses < 100, $"The tab key does not reach {control}.");
            await page.Keyboard.PressAsync(backwards ? "Shift+Tab" : "Tab");
        }
    }

    /// <summary>Goes to a field by the tab key, which selects its content, and types over it.</summary>
    public static async Task TypeInAsync(this IPage page, string label, string text)
    {
        await page.TabToAsync(page.Field(label));
        await page.Keyboard.TypeAsync(text);
    }

    public static async Task<string> DownloadTextAsync(this IPage page, ILocator control) =>
        await File.ReadAllTextAsync(await page.DownloadAsync(control));

    /// <summary>The files of a downloaded archive, by name.</summary>
    public static async Task<Dictionary<string, string>> UnpackAsync(this IPage page, ILocator control)
    {
        using ZipArchive archive = await ZipFile.OpenReadAsync(await page.DownloadAsync(control));
        return archive.Entries.ToDictionary(entry => entry.Name, entry =>
        {
            using var reader = new StreamReader(entry.Open());
            return reader.ReadToEnd();
        });
    }

    private static async Task<string> DownloadAsync(this IPage page, ILocator control) =>
        await (await page.RunAndWaitForDownloadAsync(() => control.ClickAsync())).PathAsync();
}
