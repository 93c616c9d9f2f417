using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Stress;
using DoseGrain.Reports.Tables;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>How the trial fares where its assumptions fail.</summary>
internal static class StressSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft) => draft.Stress is not { } stress
        ? [new HeadingBlock("Stress test"), new ParagraphBlock(draft.Request.WhyNoStressTest)]
        :
        [
            new HeadingBlock("Stress test"),
            new ParagraphBlock(
                $"The trial of {Count(stress.Result.Patients, "patient")} was simulated under one departure from its "
                    + "assumptions at a time, without a dose response and under each planned curve.",
                $"That makes {Count(stress.Stress.ScenarioCount, "scenario")}, each with "
                    + $"{Count(stress.Result.Trials, "trial")}. Two departures together can do more harm than either."),
            .. SimulationSection.Blocks(new StressSentences(stress).OpeningWithoutAdvice()),
            .. StressTables.All.Show(stress.Subject, Detail.Brief).Select(grid =>
                new TableBlock(grid with { Caption = $"{grid.Caption} {SimulationTables.WithErrors}" })),
            .. StressReport.Figures(stress).Select(figure => new FigureBlock(figure)),
        ];
}
