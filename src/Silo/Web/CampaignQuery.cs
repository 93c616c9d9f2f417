using DoseGrain.Grains.Interfaces;
using DoseGrain.Silo.Web.Pages;

namespace DoseGrain.Silo.Web;

/// <summary>What the list is to show. The query stands in the address, so it survives a reload and Back.</summary>
/// <param name="Search">Words that must each be in a campaign's name, its study's name, its ID or its state.</param>
internal sealed record CampaignQuery(string? Search, string? Sort, int Page = 1)
{
    // Few enough that the silos below them stay in sight.
    private const int CampaignsToAPage = 10;

    /// <summary>The first is the default. It is not by state, since a row would then move as it is cancelled.</summary>
    public static IReadOnlyList<(string Value, string Label)> Orders { get; } =
        [("newest", "Newest first"), ("oldest", "Oldest first"), ("name", "Name"), ("state", "State")];

    /// <param name="all">The newest first.</param>
    public CampaignStatus[] Select(IReadOnlyList<CampaignStatus> all, CampaignNames names)
    {
        string[] words = (Search ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<CampaignStatus> found =
            from status in all
            let text = $"{names.Title(status)} {status.Name} {status.Campaign} {StatusText.Activity(status)}"
            where words.All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase))
            select status;
        return Sort switch
        {
            "oldest" => [.. found.Reverse()],
            "name" => [.. found.OrderBy(names.Title, StringComparer.OrdinalIgnoreCase)],
            "state" => [.. found.OrderBy(status => status.State)],
            _ => [.. found],
        };
    }

    public Pager PagerOf(int campaigns) => new(Page, campaigns, CampaignsToAPage)
    {
        Query = $"search={Uri.EscapeDataString(Search ?? "")}&sort={Uri.EscapeDataString(Sort ?? "")}&",
    };
}
