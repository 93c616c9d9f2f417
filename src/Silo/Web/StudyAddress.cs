using DoseGrain.Reports;
using DoseGrain.Silo.Web.Pages;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web;

/// <summary>The study that a page's address names. Without one, the browser goes on with its latest draft.</summary>
/// <param name="Protocol">For a search: <c>best-study</c> or <c>one-stage-study</c>, in place of its own study.</param>
internal sealed record StudyAddress(Campaigns Campaigns, string? Example, string? Campaign, string? Protocol)
{
    private static readonly string Usual = Layout.ReadAsset("usual.yaml");

    public async Task<string> ReadAsync() => (Campaign, Protocol) switch
    {
        (null, _) when Example is null or StudyPane.Usual => Usual,
        (null, _) => Examples.Find(Example)?.Text ?? throw NotFound("There is no such example."),
        (_, null) => (await Campaigns.StudyAsync(Campaign)).Text,
        _ => Found(await Api.SearchOfAsync(Campaign, Campaigns)) ?? throw NotFound("The search has no such protocol."),
    };

    private static BadHttpRequestException NotFound(string message) => new(message, StatusCodes.Status404NotFound);

    private string? Found(SearchDocument search) => Protocol switch
    {
        "best-study" => search.BestStudy,
        "one-stage-study" => search.OneStageStudy,
        _ => null,
    };
}
