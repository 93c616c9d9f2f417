using DoseGrain.Reports;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>What a campaign's trials show, where it has any, and its designs.</summary>
internal static class CampaignView
{
    private const int ListedScenarios = 50;

    public static void Show(Page page, CampaignDocument campaign)
    {
        page.Paragraph(Summary(campaign));
        if (campaign.Verdict is { } verdict)
        {
            page.Passage(verdict.Passage);
            page.Tables(verdict.Tabulate(ListedScenarios));
        }

        var names = new ScenarioNames(campaign.Study);
        page.Tables(SimulationTables.All.Show([.. campaign.Simulations.Take(ListedScenarios)], names, Detail.Brief));
        if (PricedHistory.Of(campaign) is { } priced)
        {
            page.Tables(PriorTables.Price.Show([priced], priced.Index is null ? null : names, Detail.Brief));
        }

        Plans(page, campaign, names);
        if (campaign.Scenarios.Count > ListedScenarios)
        {
            page.Paragraph($"These are the first {Count(ListedScenarios)} scenarios. For all of them, use "
                + $"dosegrain results {campaign.Campaign} --out DIR.");
        }

        // The tables have pushed the opening out of a terminal's view.
        page.Lead(campaign.Verdict?.Headline);
    }

    private static string Summary(CampaignDocument campaign)
    {
        long trials = campaign.Scenarios.Sum(scenario => scenario.Trials);
        string work = trials > 0 ? $" and {Count(trials, "simulated trial")}" : "";
        return $"Campaign {campaign.Campaign}: {Count(campaign.Scenarios.Count, "scenario")}{work}, "
            + $"in {Number(campaign.Timing.Seconds, 2)} s.";
    }

    private static void Plans(Page page, CampaignDocument campaign, ScenarioNames names)
    {
        Subject<Plan>[] plans = [.. campaign.Plans.Take(ListedScenarios)];
        bool onePlan = campaign.Study.ScenarioCount == 1
            || campaign.Study.Varied.All(varied => varied.Path.Split('.')[0] == "simulation");
        if (onePlan && plans is [var first, ..])
        {
            page.Heading($"The {(first.Result.Trial is null ? "design" : "trial")} at the planning values");
            ResultView.Show(page, PlanSentences.Answer(first.Scenario, first.Result), first);
        }
        else
        {
            page.Tables(PlanTables.Briefly.Show(plans, names, Detail.Brief));
            page.Tables(PlanTables.All.Show(plans, names, Detail.Brief));
        }
    }
}
