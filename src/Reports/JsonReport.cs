using System.Text.Json;
using DoseGrain.Reports.Drafting;
using DoseGrain.Reports.Json;
using DoseGrain.Reports.Stress;
using DoseGrain.Statistics;
using DoseGrain.Studies.Json;

namespace DoseGrain.Reports;

/// <summary>A result as one JSON document, with numbers in full precision.</summary>
public static class JsonReport
{
    /// <summary>With more scenarios than this the JSON is not indented, which halves its size.</summary>
    private const int IndentedScenarios = 100;

    /// <summary>The type that each kind of document is written as, by the name of its schema.</summary>
    internal static IEnumerable<(string Name, Type Type)> Shapes =>
    [
        (nameof(DesignDocument), typeof(DocumentJson<WithListJson<PlanJson>>)),
        (nameof(CampaignDocument), typeof(DocumentJson<CampaignJson>)),
        (nameof(SearchDocument), typeof(DocumentJson<SearchJson>)),
        (nameof(StressDocument), typeof(DocumentJson<StressJson>)),
        (nameof(ReplayDocument), typeof(DocumentJson<ReplayJson>)),
        (nameof(FitDocument), typeof(DocumentJson<WithDataJson<FitResult>>)),
        (nameof(InterimDocument), typeof(DocumentJson<WithListJson<WithDataJson<InterimResult>>>)),
    ];

    /// <summary>Writes synchronously, flushing as it goes.</summary>
    public static void Write(Stream stream, Document document)
    {
        object Of<T>(T result) => new DocumentJson<T>(result, document);
        object shape = document switch
        {
            DesignDocument design => Of(new WithListJson<PlanJson>(new(design.Plan), design.List)),
            CampaignDocument campaign => Of(new CampaignJson(campaign)),
            SearchDocument search => Of(new SearchJson(search)),
            StressDocument stress => Of(new StressJson(stress)),
            ProtocolDraft draft => Of(new DraftJson(draft)),
            ReplayDocument replay => Of(new ReplayJson(replay)),
            FitDocument fit => Of(new WithDataJson<FitResult>(fit.Fit, fit.Data, fit.Study.Design)),
            InterimDocument interim => Of(new WithListJson<WithDataJson<InterimResult>>(
                new(interim.Interim, interim.Data, interim.Study.Design), interim.List)),
            _ => throw new ArgumentException($"There is no JSON for a {document.GetType().Name}.", nameof(document)),
        };
        bool isLong = document is CampaignDocument { Scenarios.Count: > IndentedScenarios };
        JsonSerializer.Serialize(
            stream, shape, shape.GetType(), isLong ? ResultContract.Compact : ResultContract.Indented);
        stream.Write("\n"u8);
    }
}
