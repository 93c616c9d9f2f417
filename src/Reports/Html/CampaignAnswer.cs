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
            {Prose.Paragraph(Adapting(sweep), Testing(sweep))}
            </section>
            """;
    }

    private static Markup Costs(Sweep sweep, int? patients)
    {
        Contender[] designs = [.. sweep.Contenders.Where(c => c.NeedsPatients && c.Name != StrategyNames.Oracle)];
        if (designs.All(design => sweep.Ranked(design).Length == 0))
        {
            return Markup.If(designs.Length > 0, $"<p>There are no efficiencies to compare. The warnings say why.</p>");
        }

        string scenarios = sweep.Scenarios.Count > 1 ? $" over {Count(sweep.Scenarios.Count)} scenarios" : "";
        string lead = sweep.Simulated
            ? $"In {Count(sweep.Scenarios.Sum(each => each.Trials), "simulated trial")}{scenarios}, to do as well as "
                + "a design that knew the true curve:"
            : $"To do as well as the best one-stage design{scenarios}:";
        Markup Item(Contender design) =>
            $"<li><b>{design.Name}</b>{(sweep.Simulated ? Gloss(design) : "")} {Cost(sweep, design, patients)}.</li>";
        return $"""
            <p>{lead}</p>
            <ul>{Markup.Each(designs.Take(MostListed), Item)}</ul>
            {Prose.Omitted(designs.Length, MostListed, "designs")}
            """;
    }

    private static string Gloss(Contender strategy) => strategy.Name switch
    {
        StrategyNames.Adaptive => ", the trial in stages,",
        StrategyNames.Planned => ", one stage for the planning curve,",
        _ => "",
    };

    private static string Cost(Sweep sweep, Contender design, int? patients)
    {
        if (sweep.Ranked(design) is not [ScenarioResult worstCase, ..] ranked)
        {
            return "has no efficiency here, for the reason that the warnings give";
        }

        Comparison worst = Comparison.Of(design.Efficiency(worstCase).Value);
        Comparison best = Comparison.Of(design.Efficiency(ranked[^1]).Value);
        string least = Percent(best.ExtraPatientsPercent / 100, 0);
        string most = Percent(worst.ExtraPatientsPercent / 100, 0);
        if (least == most)
        {
            return DesignText.Needs(worst, patients);
        }

        return worst.ExtraPatientsPercent <= DesignText.Hopeless
            ? $"needs from {least} to {most} more patients"
            : $"at best {DesignText.Needs(best, null)}, and at worst {DesignText.Needs(worst, null)}";
    }

    /// <summary>With a rival model: the power of the test against it or, where the rival is true, its size.</summary>
    private static string? Testing(Sweep sweep)
    {
        string? strategy = sweep.Contenders is [var first, ..] ? first.Name : null;
        IEnumerable<Discrimination> tests = sweep.Scenarios
            .Select(result => result.Simulation?.Strategies.GetValueOrDefault(strategy!)?.Discrimination)
            .OfType<Discrimination>()
            .Where(test => double.IsFinite(test.Rejection.Value));
        IEnumerable<string> findings = tests.GroupBy(test => test.Truth == "rival", test => test.Rejection.Value)
            .Select(rates => $"a {(rates.Key ? "true" : "false")} rival in {Span(rates.Min(), rates.Max())} of trials");
        return List(findings) is { Length: > 0 } found
            ? $"Under “{strategy}”, the 5% lack-of-fit test rejects {found}."
            : null;
    }

    private static string Span(double least, double most) =>
        Percent(least) == Percent(most) ? Percent(least) : $"{Percent(least)} to {Percent(most)}";

    private static string? Adapting(Sweep sweep)
    {
        Contender? adaptive = sweep.Contenders.FirstOrDefault(contender => contender.Name == StrategyNames.Adaptive);
        Contender? planned = sweep.Contenders.FirstOrDefault(contender => contender.Name == StrategyNames.Planned);
        if (adaptive is null || planned is null)
        {
            return null;
        }

        double Gain(ScenarioResult result) => adaptive.Efficiency(result).Value - planned.Efficiency(result).Value;
        string Change(ScenarioResult result) =>
            $"{(Gain(result) < 0 ? "loses" : "wins")} {Fixed(100 * Math.Abs(Gain(result)), 1)} points";
        const string Against = "Against “planned”, adapting";
        return sweep.Scenarios.Where(result => double.IsFinite(Gain(result))).OrderBy(Gain).ToArray() switch
        {
            [] => null,
            [var only] => $"{Against} {Change(only)} of mean efficiency.",
            [var worst, .., var best] => $"{Against} at best {Change(best)} of mean efficiency "
                + $"({sweep.Settings(best.Index)}), and at worst {Change(worst)} ({sweep.Settings(worst.Index)}).",
        };
    }
}
