using DoseGrain.Reports.Charts;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Html.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>The report of a model fitted to real data. An interim's report uses its sections too.</summary>
internal static class FitReport
{
    private const int MostGroups = 100;

    public static Markup Render(FitDocument document)
    {
        Scenario scenario = document.Study.Design;
        FitResult fit = document.Fit;
        string lead = Targets(fit) ?? Status(fit);
        return $"""
            <section class="answer">
            <p><b>{lead}</b></p>
            {Prose.Paragraph(Targets(fit) is null ? null : Status(fit), Pending(document.Data))}
            {Prose.Paragraph(document.Data.Reading?.Sentence)}
            </section>
            {Prose.Warnings(document.Warnings)}
            <h2>The fit</h2>
            {Figure(scenario, fit, document.Data.Data, null)}
            {Tables(scenario, fit, document.Data)}
            <h2>Assumptions</h2>
            {Assumptions.Render(scenario)}
            """;
    }

    public static string Status(FitResult fit) => fit.Status switch
    {
        FitStatus.Converged => $"The curve was fitted to the outcomes of {Count(fit.Patients, "patient")}.",
        FitStatus.AtBound => $"The fit to the outcomes of {Count(fit.Patients, "patient")} ended at a bound of a "
            + "parameter: the data say little about it, and the intervals are rough.",
        _ => $"The curve could not be fitted to the outcomes of {Count(fit.Patients, "patient")}.",
    };

    public static string? Targets(FitResult fit)
    {
        string[] targets =
        [
            .. fit.Targets.Where(target => !double.IsNaN(target.Value.Value)).Take(5).Select(target =>
                $"the {Target(target.Key)} is {Number(target.Value.Value)} (95% interval {Interval(target.Value)})"),
        ];
        string curve = fit.Candidates?.MaxBy(candidate => candidate.Weight) is { } likeliest
            ? $"candidate curve of greatest weight ({likeliest.Name})"
            : "fitted curve";
        return targets.Length == 0 ? null : $"By the {curve}, {List(targets)}.";
    }

    public static string? Pending(DataFile data) => data.Pending == 0
        ? null
        : $"Of the {Count(data.Enrolled)} enrolled, {Count(data.Pending)} {(data.Pending == 1 ? "has" : "have")} "
            + "no outcome yet.";

    /// <param name="next">The stage to come, which then takes the place of the patients so far.</param>
    public static Markup Figure(Scenario scenario, FitResult fit, TrialData data, Design? next)
    {
        double[] doses = [.. data.Groups.Select(group => group.Dose)];
        var chart = new CurveChart(DesignFigures.Scale(scenario, [.. doses, .. next?.Doses ?? []]))
        {
            Data = data,
            Bars = next is null
                ? DoseBars.Of("Outcomes", data, group => group.Observed)
                : DoseBars.Of(next) with { Name = "New patients" },
            Targets = [.. fit.Targets.Select(target => (target.Key, target.Value.Value))],
        };
        NamedModel[] fitted = fit.Model is { } model ? [new("fitted curve", model)] : [];
        return DesignFigures.Curves(
            scenario,
            chart,
            [.. fitted, new("planning curve", scenario.Model)],
            "The data and the curve",
            next is null ? "Bars count the patients with an outcome." : "Bars show where the new patients go.");
    }

    public static Markup Tables(Scenario scenario, FitResult fit, DataFile data)
    {
        IEnumerable<(string Name, Estimate Estimate)> rows = fit.Estimates.Select(pair => (pair.Key, pair.Value))
            .Concat(fit.Targets.Select(pair => ($"{Target(pair.Key)} (target)", pair.Value)));
        Markup estimates = Table.Of(rows)
            .Text("Estimate of", row => row.Name)
            .Number("Value", row => Number(row.Estimate.Value))
            .Number("Standard error", row => Number(row.Estimate.Se))
            .Number("95% Wald interval", row => Interval(row.Estimate))
            .Render();
        Markup facts = Prose.Facts(
            ("Residual standard deviation", fit.Sd is null ? null : List(fit.Sd.Select(sd => Number(sd)))),
            ("Residual sum of squares", double.IsNaN(fit.Rss) ? null : Number(fit.Rss, 6)),
            ("AIC", Fixed(fit.Aic, 2)),
            ("AIC of the rival", fit.Rival is null ? null : Fixed(fit.Rival.Aic, 2)),
            ("Rival's lack of fit", fit.Rival is null ? null : $"p = {Number(fit.Rival.LackOfFitPValue, 2)}"));
        return $"{estimates}{facts}{Candidates(fit.Candidates ?? [])}{Groups(scenario, data)}";
    }

    private static string Interval(Estimate estimate) =>
        double.IsNaN(estimate.Se) ? "not available" : $"{Number(estimate.Lower)} to {Number(estimate.Upper)}";

    private static Markup Candidates(IReadOnlyList<CandidateFit> candidates) => Markup.If(
        candidates.Count > 0,
        Table.Of(candidates)
            .Text("Curve", candidate => candidate.Name)
            .Text("Fit", candidate => Wording.Status(candidate.Status))
            .Number("AIC", candidate => Fixed(candidate.Aic, 2))
            .Number("Weight", candidate => Percent(candidate.Weight))
            .Render("Candidate curves in the light of the data"));

    private static Markup Groups(Scenario scenario, DataFile data)
    {
        DoseGroup[] groups = [.. data.Data.Groups.OrderBy(group => group.Dose).Take(MostGroups)];
        var table = Table.Of(groups.Zip(Distinct([.. groups.Select(group => group.Dose)])))
            .Number("Dose", row => row.Second)
            .Number("Enrolled", row => Count(row.First.Enrolled))
            .Number("With an outcome", row => Count(row.First.Observed));
        bool binary = scenario.Response is BinaryResponse;
        foreach ((int i, string name) in data.Responses.Index())
        {
            table.Number(
                binary ? "Responders" : $"Mean {name}",
                row => binary ? Percent(row.First.Means[i]) : Number(row.First.Means[i]));
        }

        int all = data.Data.Groups.Count;
        return table.Render(all > MostGroups ? $"The data: the lowest {MostGroups} of {Count(all)} doses" : "The data");
    }
}
