using DoseGrain.Reports;
using DoseGrain.Silo;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>What a campaign is to do with a study: run its scenarios, search for a protocol, or stress it.</summary>
/// <param name="Time">Estimates how long the campaign takes.</param>
/// <param name="SubmitAsync">Starts or resumes the campaign.</param>
/// <param name="WholeResultsAsync">Reads the results of the campaign with an ID; null unless they are complete.</param>
internal sealed record Job(
    Study Study,
    Func<CampaignTime> Time,
    Func<Campaigns, Task<Submission>> SubmitAsync,
    Func<Campaigns, string, Task<Document?>> WholeResultsAsync)
{
    public static Job Running(Study study) => new(
        study,
        () => CampaignTime.Of(study),
        campaigns => campaigns.SubmitAsync(study),
        async (campaigns, id) => await campaigns.ResultsAsync(id, study) is { Complete: true } all ? all : null);

    public static Job Searching(Study study)
    {
        var search = new Search(study);
        return new(
            study,
            () => CampaignTime.Of(search),
            campaigns => campaigns.SubmitAsync(search),
            async (campaigns, id) => await campaigns.SearchAsync(id, search) is { Complete: true } all ? all : null);
    }

    public static Job Stressing(Study study) => Stressing(new StressTest(study));

    public static Job Stressing(StressTest stress) => new(
        stress.Study,
        () => CampaignTime.Of(stress),
        campaigns => campaigns.SubmitAsync(stress),
        async (campaigns, id) => await campaigns.StressAsync(id, stress) is { Complete: true } all ? all : null);
}
