using DoseGrain.Reports;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>A campaign's designs and, where it has them, what its trials show.</summary>
internal static class CampaignView
{
    private const int ListedScenarios = 50;

    public static void Show(Page page, CampaignDocument campaign)
    {
        page.Paragraph(Summary(campaign));
        ScenarioResult[] shown = [.. campaign.Scenarios.Take(ListedScenarios)];
        var rows = new ScenarioRows(campaign.Study, shown);
        if (shown is [var only] && campaign.Study.ScenarioCount == 1)
        {
            PlanView.Show(page, campaign.Study.ScenarioAt(0).Scenario, only.Plan);
        }
        else
        {
            Plans(page, rows);
        }

        SimulationView.Show(page, rows);
        if (shown.Length < campaign.Scenarios.Count)
        {
            page.Paragraph($"These are the first {Count(shown.Length)} scenarios. For all of them, use "
                + $"dosegrain results {campaign.Campaign} --out DIR.");
        }
    }

    private static string Summary(CampaignDocument campaign)
    {
        long trials = campaign.Scenarios.Sum(scenario => scenario.Strategies.Sum(pair => pair.Value.Trials));
        string work = trials > 0 ? $" and {Count(trials, "simulated trial")} over all strategies" : "";
        return $"Campaign {campaign.Campaign}: {Count(campaign.Scenarios.Count, "scenario")}{work}, "
            + $"in {Number(campaign.Timing.Seconds, 2)} s.";
    }

    private static void Plans(Page page, ScenarioRows rows)
    {
        string[] designs = [.. rows.Scenarios.Select(scenario => Describe(scenario.Plan)).Distinct()];
        if (designs is [var same])
        {
            page.Paragraph(
                $"At the planning values, the best doses (patients) are the same in every scenario: {same}.");
        }
        else
        {
            page.Table(
                "The best design at the planning values",
                rows.Table(1, ["Doses (patients)"], s => [[Describe(s.Plan)]]));
        }

        page.Table("Targets at the planning values", Differing(rows, Targets));
        page.Table("Efficiency at the planning values, against the best one-stage design", Differing(rows, Compared));
        page.Table("Efficiency for each part, against that part's own optimum", Differing(rows, Parts));
    }

    private static string Describe(Plan plan) =>
        DesignText.Brief(plan.Design) + (plan.Certificate.Certified ? "" : ", not proved optimal");

    /// <summary>The plans' values by name: a row for each scenario, or one for all where they agree.</summary>
    private static TextTable Differing(ScenarioRows rows, Func<Plan, IEnumerable<(string Name, string Text)>> cells)
    {
        (string Name, string Text)[][] all = [.. rows.Scenarios.Select(scenario => cells(scenario.Plan).ToArray())];
        if (all is not [[_, ..] first, ..] || !all.All(row => row.SequenceEqual(first)))
        {
            return rows.Wide(scenario => cells(scenario.Plan));
        }

        var table = new TextTable(1, ["Scenario", .. first.Select(cell => cell.Name)]);
        table.Add(["all", .. first.Select(cell => cell.Text)]);
        return table;
    }

    private static IEnumerable<(string, string)> Targets(Plan plan) =>
    [
        .. plan.Targets.Select(target => (target.Key, Number(target.Value))),
        .. plan.SampleSize is { } size ? [("Patients needed", Number(size.Patients))] : Array.Empty<(string, string)>(),
    ];

    private static IEnumerable<(string, string)> Compared(Plan plan) =>
        plan.Compare.Select(design => (design.Key, Percent(design.Value.Efficiency)));

    private static IEnumerable<(string, string)> Parts(Plan plan) =>
        plan.Parts.Select(part => (part.Name, Percent(part.Efficiency)));
}
