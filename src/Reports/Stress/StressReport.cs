using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Tables;

namespace DoseGrain.Reports.Stress;

/// <summary>The report of a stress test. The dashboard shows its sections too.</summary>
internal static class StressReport
{
    private const string Bars = "Bars reach two Monte Carlo errors to each side.";

    public static Markup Render(StressDocument stress) =>
        $"""
        {Answer(stress)}
        {Details(stress)}
        {Prose.Warnings(stress.Warnings)}
        """;

    public static Markup Answer(StressDocument stress) =>
        $"<div class=\"verdict\">{Prose.Answer(stress.Opening)}</div>";

    public static Markup Details(StressDocument stress) =>
        $"""
        {Figures(stress)}
        {Prose.Paragraph(new StressSentences(stress).Effort())}
        {GridMarkup.Render(StressTables.All.Show(stress.Subject, Detail.Full))}
        """;

    public static IEnumerable<Figure> Figures(StressDocument stress) =>
    [
        new(
            StressChart.DrawDecisions(stress.Result),
            "The chances of a false go and of a go under each condition.",
            Bars),
        new(StressChart.Draw(stress.Result), "The type I error and the power under each condition.", Bars),
    ];
}
