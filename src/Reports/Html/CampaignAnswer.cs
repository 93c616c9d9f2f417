using DoseGrain.Statistics;
using static DoseGrain.Reports.Html.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>The opening of a campaign's report: the design, and what each alternative would cost.</summary>
internal static class CampaignAnswer
{
    private const int MostListed = 6;

    public static Markup Render(Sweep sweep, ScenarioResult example)
    {
        Scenario scenario = sweep.ScenarioOf(example);
        string brief = DesignText.Brief(example.Plan.Design);
        string? varies = sweep.Scenarios.All(other => DesignText.Brief(other.Plan.Design) == brief)
            ? null
            : $"The design depends on the scenario. This one is for {sweep.Settings(example.Index)}.";
        Markup alternatives = sweep.Simulated || sweep.Scenarios.Count > 1
            ? Costs(sweep, sweep.Scenarios.Count == 1 ? scenario.TotalPatients : null)
            : DesignReport.Alternatives(scenario, example.Plan);
        return $"""
            <section class="answer">
            {DesignReport.Answer(scenario, example.Plan)}
            {Prose.Paragraph(varies)}
            {alternatives}
            {Prose.Paragraph(Adapting(sweep))}
            </section>
            """;
    }

    private static Markup Costs(Sweep sweep, int? patients)
    {
        Contender[] designs = [.. sweep.Contenders.Where(c => c.NeedsPatients && c.Name != "oracle").Take(MostListed)];
        string scenarios = sweep.Scenarios.Count > 1 ? $" over {Count(sweep.Scenarios.Count)} scenarios" : "";
        string lead = sweep.Simulated
            ? $"In {Count(sweep.Scenarios.Sum(SweepTables.Trials), "simulated trial")}{scenarios}, to do as well as "
                + "a design that knew the true curve:"
            : $"To do as well as the best one-stage design{scenarios}:";
        Markup items = Markup.Each(designs, each => $"<li><b>{each.Name}</b> {Cost(sweep, each, patients)}.</li>");
        return Markup.If(designs.Length > 0, $"<p>{lead}</p><ul>{items}</ul>");
    }

    private static string Cost(Sweep sweep, Contender design, int? patients)
    {
        if (sweep.Ranked(design) is not [ScenarioResult worstCase, ..] ranked)
        {
            return "has no efficiency here, for the reason that the warnings give";
        }

        Comparison worst = Comparison.Of(design.Efficiency(worstCase).Value);
        Comparison best = Comparison.Of(design.Efficiency(ranked[^1]).Value);
        string least = Percent(best.ExtraPatientsPercent / 100);
        string most = Percent(worst.ExtraPatientsPercent / 100);
        if (least == most)
        {
            return DesignText.Needs(worst, patients);
        }

        return double.IsFinite(worst.ExtraPatientsPercent)
            ? $"needs from {least} to {most} more patients"
            : $"needs {least} more patients at best, and at worst cannot reach the aim with any number";
    }

    private static string? Adapting(Sweep sweep)
    {
        Contender? adaptive = sweep.Contenders.FirstOrDefault(contender => contender.Name == "adaptive");
        Contender? planned = sweep.Contenders.FirstOrDefault(contender => contender.Name == "planned");
        if (adaptive is null || planned is null)
        {
            return null;
        }

        double Gain(ScenarioResult result) => adaptive.Efficiency(result).Value - planned.Efficiency(result).Value;
        string Change(ScenarioResult result) =>
            $"{(Gain(result) < 0 ? "loses" : "wins")} {Fixed(100 * Math.Abs(Gain(result)), 1)} points";
        const string Against = "Against the one-stage design for the planning curve, adapting";
        return sweep.Scenarios.Where(result => double.IsFinite(Gain(result))).OrderBy(Gain).ToArray() switch
        {
            [] => null,
            [var only] => $"{Against} {Change(only)} of mean efficiency.",
            [var worst, .., var best] => $"{Against} at best {Change(best)} of mean efficiency "
                + $"({sweep.Settings(best.Index)}), and at worst {Change(worst)} ({sweep.Settings(worst.Index)}).",
        };
    }
}
