using DoseGrain.Reports.Manuscripts;

namespace DoseGrain.Reports.Drafting;

/// <summary>The order of a draft's sections. One that does not apply to the study is empty.</summary>
internal static class DraftContents
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft, CancellationToken cancellation) =>
    [
        .. TeamNotes.Of(draft),
        new HeadingBlock("Statistical methods", level: 1),
        .. ObjectivesSection.Of(draft),
        .. DesignSection.Of(draft),
        .. HypothesesSection.Of(draft),
        .. CandidatesSection.Of(draft),
        .. AnalysisSection.Of(draft),
        .. EstimationSection.Of(draft),
        .. DecisionRulesSection.Of(draft),
        .. InterimSection.Of(draft),
        .. SampleSizeSection.Of(draft),
        new HeadingBlock("Simulation report", level: 1),
        .. SimulationSection.Of(draft),
        .. StressSection.Of(draft),
        .. ExampleSection.Of(draft, cancellation),
        .. RepeatSection.Of(draft),
    ];
}
