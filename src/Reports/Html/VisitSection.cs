using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <summary>The arms over time and the missing data, in the report of a fit or an interim with visits.</summary>
internal static class VisitSection
{
    public static Markup Render(Subject<FitResult> fit)
    {
        Grid[] tables = [.. VisitTables.All.Show(fit, Detail.Full)];
        if (fit.Result.Visits is not { } visits || tables.Length == 0)
        {
            return Markup.Empty;
        }

        return $"""
            <h2>The visits</h2>
            {(VisitTables.HasSeveralVisits(visits) ? Figure(visits) : Markup.Empty)}
            {GridMarkup.Render(tables)}
            """;
    }

    private static Markup Figure(VisitResult visits)
    {
        static string Name(VisitMean mean) => mean.Arm.Any(char.IsLetter) ? mean.Arm : $"dose {mean.Arm}";
        int arms = visits.Means.DistinctBy(mean => mean.Arm).Count();
        return VisitChart.Draw(visits, Name).Render(
            "The arms over time.",
            Phrases.Join(
                "Each point is the model's mean, free of any curve, with one standard error on either side.",
                Phrases.Omitted(arms, Palette.Size, "arms"))!);
    }
}
