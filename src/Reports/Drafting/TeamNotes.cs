using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Stress;

namespace DoseGrain.Reports.Drafting;

/// <summary>All that a draft says to its team, so that the chapters can go to other readers as they are.</summary>
internal static class TeamNotes
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        string[] advice = Phrases.Given(
            [draft.Campaign?.Verdict?.Advice, .. draft.Stress is { } test ? new StressSentences(test).Advice() : []]);
        return
        [
            new HeadingBlock("Notes for the team", HeadingBlock.Unnumbered),
            new ParagraphBlock(
                "These notes are no part of the protocol.",
                "This draft was written from the study file, and its numbers come from the study's results. What only "
                    + "the trial's team can say stands in highlighted brackets. To change a number or a rule, change "
                    + "the study and write the draft again, so that the simulations still describe the trial.",
                draft.Warnings.Count > 0 ? "Consider these warnings before the text goes into a protocol:" : null),
            new ListBlock(draft.Warnings),
            new ParagraphBlock(advice.Length > 0 ? "The simulations suggest the following:" : null),
            new ListBlock(advice),
        ];
    }
}
