using DoseGrain.Reports.Html;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Drafting;

/// <summary>All that it takes to get the draft's numbers again.</summary>
internal static class RepeatSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        TableBlock versions = TableBlock.OfFacts(
            "Software and random numbers",
            ("DoseGrain version", DraftTerms.Version),
            ("Engine version", draft.ComputedBy),
            ("Seed of the simulation", Provenance.Seed(draft.Study)),
            ("Campaign of the simulation", draft.Campaign?.Campaign),
            ("Seed of the stress test", draft.Stress is { } stress
                ? FormattableString.Invariant($"{stress.Stress.Planned.Simulation!.Seed}")
                : null),
            ("Campaign of the stress test", draft.Stress?.Campaign));
        string[] commands = Phrases.Given(
            "dosegrain protocol study.json --out protocol",
            "dosegrain design study.json",
            draft.Campaign is null ? null : "dosegrain run study.json",
            draft.Stress is null ? null : "dosegrain stress study.json");
        return
        [
            new HeadingBlock("How to repeat it"),
            new ParagraphBlock(
                new TableReference(versions, "identifies the software and the random numbers."),
                "The file results.json, written with this document, holds the results in full precision."),
            versions,
            new ParagraphBlock(
                "Save the study at the end of this section as study.json. The first of these commands writes this "
                + "document again, and the others give its parts, with the same numbers on any number of processors."),
            new CodeBlock(string.Join('\n', commands)),
            new ParagraphBlock(
                "The study follows. A key that it does not state has the default of this version.",
                draft.Trial.Test?.Method == TestMethod.Calibrated
                && draft.Outline.TestMethod != TestMethodNames.Calibrated
                    ? "Its test.method has no effect, since this trial's test needs no calibration."
                    : null),
            new CodeBlock(Provenance.OneKeyToALine(draft.Study.ResolvedJson)),
        ];
    }
}
