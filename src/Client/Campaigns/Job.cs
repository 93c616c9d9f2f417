using DoseGrain.Reports;
using DoseGrain.Silo;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>What a campaign is to do with a study: run its scenarios, or search as its optimize key says.</summary>
internal sealed record Job(Study Study, Search? Search)
{
    public static Job Running(Study study) => new(study, null);

    public static Job Searching(Study study) => new(study, new Search(study));

    public Task<Submission> SubmitAsync(Campaigns campaigns) =>
        Search is null ? campaigns.SubmitAsync(Study) : campaigns.SubmitAsync(Search);

    /// <returns>Null unless the results are complete.</returns>
    public async Task<Document?> WholeResultsAsync(Campaigns campaigns, string campaign) => Search is null
        ? await campaigns.ResultsAsync(campaign, Study) is { Complete: true } results ? results : null
        : await campaigns.SearchAsync(campaign, Search) is { Complete: true } found ? found : null;
}
