using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The null hypothesis, the level and the multiplicity of the contrast test.</summary>
internal static class HypothesesSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        yield return new HeadingBlock("Hypotheses and multiplicity");
        if (trial.Test is not { } test)
        {
            yield return new ParagraphBlock(
                "No hypothesis about the presence of a dose response will be tested, so the trial has no nominal "
                + "type I error.");
            yield break;
        }

        int contrasts = draft.PlannedTest!.Contrasts.Count;
        string of = DraftTerms.TestedEndpoint(trial) is { } name ? $" of {Phrases.Quoted(name)}" : "";
        string moves = draft.Outline.Direction > 0 ? "raises" : "lowers";
        string sided = test.Sides == 1 ? "one-sided" : "two-sided";
        string differs = test.Sides == 2 ? "differs from 0" : "is greater than 0";
        yield return new ParagraphBlock(
            $"The null hypothesis is that there is no dose response: the {DraftTerms.Mean(trial)}{of} is the same on "
                + (draft.HasControlArm ? "the control and on every dose" : "every dose that is given")
                + (draft.Regimens.Length > 0 ? " of every regimen." : "."),
            $"With μ as the vector of these values, the alternative is that cᵀμ {differs} for "
                + (contrasts == 1 ? "the contrast" : $"at least one of the {Count(contrasts)} contrasts") + " c below.",
            test is { Sides: 1, OwnContrasts: null }
                ? $"The signs are such that cᵀμ is positive if the drug {moves} "
                    + $"the {ResponseText.MeanName(trial.Response)} as planned."
                : null,
            draft.HasComparator ? "An active comparator is no part of either hypothesis." : null,
            $"The test will be {sided}, at a significance level of {Level(test.Alpha)}.");
        yield return new ParagraphBlock(
            contrasts > 1
                ? "The test allows for the multiplicity of the contrasts by using the joint distribution of their "
                    + "statistics, so this level is the nominal type I error of all the contrasts together."
                : "There is one contrast, so the test needs no adjustment for multiplicity.",
            "A rejection shows a dose response. It does not show that any particular dose differs from the control.",
            new Gap("further hypotheses", "any secondary hypotheses and their multiplicity, or that there are none."));
    }
}
