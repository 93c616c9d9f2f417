using DoseGrain.Reports.Manuscripts;

namespace DoseGrain.Reports.Drafting;

/// <summary>The order of a draft's sections. One that does not apply to the study is empty.</summary>
internal static class DraftContents
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft, CancellationToken cancellation) =>
    [
        new ParagraphBlock(
            "This draft was written from the study file, and its numbers come from the study's results. What only the "
                + "trial's team can say stands in highlighted brackets. To change a number or a rule, change the study "
                + "and write the draft again, so that the simulations still describe the trial.",
            draft.Warnings.Count > 0 ? "Consider these warnings before the text goes into a protocol:" : null),
        new ListBlock(draft.Warnings),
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
