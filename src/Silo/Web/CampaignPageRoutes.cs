using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Silo.Web.Pages;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DoseGrain.Silo.Web;

/// <summary>The routes of the pages about campaigns.</summary>
internal static class CampaignPageRoutes
{
    public static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/", OverviewAsync);
        pages.MapGet("/compare", CompareAsync).WaitsIn(WorkQueue.Downloads);
        pages.MapGet("/campaigns/{id}", CampaignAsync);
        pages.MapGet("/campaigns/{id}/scenarios/{index:int}", ScenarioAsync);
        pages.MapGet("/campaigns/{id}/state", StateAsync);
        pages.MapPost("/campaigns/{id}/label", LabelAsync);
    }

    private static async Task<IResult> OverviewAsync(Campaigns campaigns, [AsParameters] CampaignQuery query)
    {
        Task<IReadOnlyList<SiloLoad>> silos = campaigns.SilosAsync();
        CampaignNames names = await CampaignNames.ReadAsync(campaigns);
        IReadOnlyList<CampaignStatus> all = await campaigns.ListAsync();
        CampaignStatus[] found = query.Select(all, names);
        Pager pager = query.PagerOf(found.Length);
        NamedCampaign[] shown =
            await Task.WhenAll(found.Skip(pager.First).Take(pager.Size).Select(names.DescribeAsync));
        return OverviewPage.Render(query, shown, all.Count, pager, await silos);
    }

    private static async Task<IResult> CompareAsync(Campaigns campaigns, string[] campaign)
    {
        if (campaign is not [string first, string second])
        {
            throw new BadHttpRequestException("Tick two campaigns in the list, and then compare them.");
        }

        CampaignNames names = await CampaignNames.ReadAsync(campaigns);
        async Task<ComparedCampaign> ReadAsync(string id) =>
            new(await names.DescribeAsync(await campaigns.StatusAsync(id)), await campaigns.DocumentAsync(id));
        ComparedCampaign[] both = [await ReadAsync(first), await ReadAsync(second)];
        Array.Sort(both, (a, b) => a.Campaign.Status.Submitted.CompareTo(b.Campaign.Status.Submitted));
        return await HeavyWork.RunAsync(() => ComparisonPage.Render(both[0], both[1]));
    }

    private static async Task<IResult> CampaignAsync(string id, Campaigns campaigns, int page = 1)
    {
        NamedCampaign campaign = await DescribeAsync(id, campaigns);
        CampaignStatus status = campaign.Status;
        if (status.Search is not null)
        {
            SearchDocument search = await campaigns.SearchAsync(id, new Search(await campaigns.StudyAsync(id)));
            return await HeavyWork.RunAsync(() => CampaignPage.Render(campaign, search));
        }

        if (status.Stress)
        {
            StressDocument stress = await campaigns.StressAsync(id);
            return await HeavyWork.RunAsync(() => CampaignPage.Render(campaign, stress));
        }

        var pager = new Pager(page, status.Scenarios);
        CampaignDocument results = CampaignPage.JudgesAll(status)
            ? await campaigns.ResultsAsync(id)
            : await campaigns.ResultsAsync(id, pager.First, pager.Size);
        return await HeavyWork.RunAsync(() => CampaignPage.Render(campaign, results, pager));
    }

    private static async Task<IResult> ScenarioAsync(string id, int index, Campaigns campaigns)
    {
        NamedCampaign campaign = await DescribeAsync(id, campaigns);
        CampaignStatus status = campaign.Status;
        if (status.Stress)
        {
            throw NotFound("A stress test shows all its scenarios on its own page.");
        }

        if (index < 0 || index >= status.Scenarios)
        {
            throw NotFound($"The campaign has {Typeset.Count(status.Scenarios, "scenario")}, counted from 0.");
        }

        CampaignDocument results = await campaigns.ResultsAsync(id, index, 1);
        return await HeavyWork.RunAsync(() => ScenarioPage.Render(campaign, results, index));
    }

    /// <summary>What an open page asks, to learn whether it has gone stale.</summary>
    private static async Task<string> StateAsync(string id, Campaigns campaigns)
    {
        try
        {
            return StatusText.StateName(await campaigns.StatusAsync(id));
        }
        catch (UnknownCampaignException)
        {
            return "deleted";
        }
    }

    private static async Task<IResult> LabelAsync(string id, CampaignLabel label, Campaigns campaigns)
    {
        if (label.Name?.Length > StudyLimits.NameLength)
        {
            throw new BadHttpRequestException($"A name may have {Typeset.Count(StudyLimits.NameLength)} characters.");
        }

        await campaigns.LabelAsync(id, label with { Name = label.Name?.Trim() });
        return Results.NoContent();
    }

    private static async Task<NamedCampaign> DescribeAsync(string id, Campaigns campaigns) =>
        await (await CampaignNames.ReadAsync(campaigns)).DescribeAsync(await campaigns.StatusAsync(id));

    private static BadHttpRequestException NotFound(string message) => new(message, StatusCodes.Status404NotFound);
}
