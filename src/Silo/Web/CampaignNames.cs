using DoseGrain.Grains.Interfaces;
using DoseGrain.Silo.Web.Editing;
using DoseGrain.Silo.Web.Pages;
using DoseGrain.Studies;

namespace DoseGrain.Silo.Web;

/// <summary>A campaign under the name that the pages give it.</summary>
/// <param name="Original">Null unless it is a copy of a campaign that is still there.</param>
internal sealed record NamedCampaign(CampaignStatus Status, string Title, Original? Original);

/// <summary>The campaign that another is a copy of, and what the copy has changed.</summary>
internal sealed record Original(string Campaign, string Title, IReadOnlyList<StudyDifference> Differences);

/// <summary>Tells campaigns apart: by the names that users have given them, and by how copies differ.</summary>
internal sealed class CampaignNames(Campaigns campaigns, IReadOnlyDictionary<string, CampaignLabel> labels)
{
    public static async Task<CampaignNames> ReadAsync(Campaigns campaigns) =>
        new(campaigns, await campaigns.LabelsAsync());

    public string Title(CampaignStatus status) =>
        labels.GetValueOrDefault(status.Campaign)?.Name is { Length: > 0 } name ? name : StatusText.Title(status);

    public async Task<NamedCampaign> DescribeAsync(CampaignStatus status) =>
        new(status, Title(status), await OriginalAsync(status.Campaign));

    private async Task<Original?> OriginalAsync(string copy)
    {
        if (labels.GetValueOrDefault(copy)?.Original is not { } original)
        {
            return null;
        }

        try
        {
            (string before, string after) = (await campaigns.TextAsync(original), await campaigns.TextAsync(copy));
            string title = Title(await campaigns.StatusAsync(original));
            return new Original(original, title, StudyDifference.Between(before, after));
        }
        catch (Exception failure) when (failure is UnknownCampaignException or StoreException or StudyException)
        {
            // One of the two has been deleted or lost. That must not take the list of campaigns with it.
            return null;
        }
    }
}
