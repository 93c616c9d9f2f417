using DoseGrain.Silo.Web.Pages;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DoseGrain.Silo.Web;

/// <summary>The routes of the dashboard. The server draws its pages, and small scripts keep them fresh.</summary>
internal static class Dashboard
{
    public static void Map(RouteGroupBuilder pages)
    {
        PlanningRoutes.Map(pages);
        AnalysisPageRoutes.Map(pages);
        CampaignPageRoutes.Map(pages);
        foreach (string script in Layout.Assets.Where(name => Path.GetExtension(name) == ".js"))
        {
            MapAsset(pages, script, "text/javascript");
        }

        MapAsset(pages, "icon.svg", "image/svg+xml");

        // Browsers ask for this when they show a download that is no page.
        pages.MapGet("/favicon.ico", () => Results.Redirect("/assets/icon.svg"));
    }

    private static void MapAsset(RouteGroupBuilder pages, string name, string mediaType)
    {
        string text = Layout.ReadAsset(name);
        pages.MapGet($"/assets/{name}", () => Results.Text(text, $"{mediaType}; charset=utf-8"));
    }
}
