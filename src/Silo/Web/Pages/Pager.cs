using DoseGrain.Reports.Html;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>One page of a long list. Pages count from 1, and one past either end is the nearest that exists.</summary>
internal sealed class Pager(int wanted, int items, int size = Pager.Scenarios)
{
    private const int Scenarios = 50;

    /// <summary>What the links keep of the address: parameters, each followed by an ampersand.</summary>
    public string Query { get; init; } = "";

    public int Size => size;

    public int Pages => Math.Max(1, (items + size - 1) / size);

    /// <summary>The index of the page's first item.</summary>
    public int First => (Current - 1) * size;

    private int Current => Math.Clamp(wanted, 1, Pages);

    public static int PageOf(int scenario) => (scenario / Scenarios) + 1;

    public bool Shows(int item) => item >= First && item < First + size;

    public Markup Links() => Markup.If(
        Pages > 1,
        $"""
        <p class="pager">{Link("First", 1)} {Link("Previous", Current - 1)}
        <span>Page {Count(Current)} of {Count(Pages)}</span> {Link("Next", Current + 1)} {Link("Last", Pages)}</p>
        """);

    private Markup Link(string text, int page) => page == Current || page < 1 || page > Pages
        ? Markup.Of($"<span class=\"quiet\">{text}</span>")
        : $"<a href=\"?{Query}page={page}\">{text}</a>";
}
