using DoseGrain.Reports;
using DoseGrain.Reports.Verdicts;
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
        if (campaign.Verdict is { } verdict)
        {
            Show(page, verdict);
        }

        ScenarioResult[] shown = [.. campaign.Scenarios.Take(ListedScenarios)];
        var rows = new ScenarioRows(campaign.Study, shown);
        bool onePlan = campaign.Study.ScenarioCount == 1
            || campaign.Study.Varied.All(varied => varied.Path.Split('.')[0] == "simulation");
        if (onePlan && shown is [var first, ..])
        {
            PlanView.Show(page, campaign.Study.ScenarioAt(first.Index).Scenario, first.Plan);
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

        // The tables have pushed the opening out of a terminal's view.
        page.Lead(campaign.Verdict?.Headline);
    }

    private static void Show(Page page, Verdict verdict)
    {
        page.Lead(verdict.Headline);
        foreach (string paragraph in verdict.Findings.Concat(verdict.Cautions))
        {
            page.Paragraph(paragraph);
        }

        foreach (Contest contest in verdict.Contests)
        {
            page.Table(contest.Tabulate(ListedScenarios));
        }
    }

    private static string Summary(CampaignDocument campaign)
    {
        long trials = campaign.Scenarios.Sum(scenario => scenario.Trials);
        string work = trials > 0 ? $" and {Count(trials, "simulated trial")}" : "";
        return $"Campaign {campaign.Campaign}: {Count(campaign.Scenarios.Count, "scenario")}{work}, "
            + $"in {Number(campaign.Timing.Seconds, 2)} s.";
    }

    private static void Plans(Page page, ScenarioRows rows)
    {
        string subject = rows.Scenarios.Any(scenario => scenario.Plan.Overall is not null) ? "next stage" : "design";
        page.Table(
            $"The best {subject} at the planning values",
            rows.Table(1, ["Doses (allocation)"], scenario => [[Describe(scenario.Plan)]]));
        page.Table("Targets at the planning values", rows.Wide(scenario => Targets(scenario.Plan)));
        page.Table(
            "Efficiency at the planning values, against the best one-stage design",
            rows.Wide(scenario => scenario.Plan.Compare.Select(pair => (pair.Key, Percent(pair.Value.Efficiency, 2)))));
        page.Table(
            "Efficiency for each part, against that part's own optimum",
            rows.Wide(scenario => scenario.Plan.Parts.Select(part => (part.Name, Percent(part.Efficiency, 2)))));
    }

    private static string Describe(Plan plan) =>
        DesignText.Brief(plan.Design) + (plan.Certificate.Certified ? "" : ", not proved optimal");

    private static IEnumerable<(string, string)> Targets(Plan plan)
    {
        IEnumerable<(string, string)> targets = plan.Targets.Select(target => (target.Key, Number(target.Value)));
        return plan.SampleSize is { } size ? targets.Append(("Patients needed", Number(size.Patients))) : targets;
    }
}
