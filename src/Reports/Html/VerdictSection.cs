using DoseGrain.Reports.Verdicts;

namespace DoseGrain.Reports.Html;

/// <summary>The verdict, as the report and the dashboard open with it.</summary>
internal static class VerdictSection
{
    public static Markup Render(Verdict? verdict) =>
        verdict is null ? Markup.Empty : $"<div class=\"verdict\">{Prose.Answer(verdict.Passage)}</div>";

    /// <param name="number">Makes the first cell of a sweep's rows, which the dashboard links.</param>
    public static Markup Tables(Verdict? verdict, int mostRows, Func<string, Markup>? number = null) =>
        Markup.Each(verdict?.Tabulate(mostRows) ?? [], grid => GridMarkup.Render(grid, number));
}
