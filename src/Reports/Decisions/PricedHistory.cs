using System.Runtime.CompilerServices;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Decisions;

/// <summary>
/// The plan with the price of a campaign's historical controls. The plans of simulated scenarios lack it, since each
/// would simulate the same trials again, so it is found once for the report.
/// </summary>
internal static class PricedHistory
{
    private static readonly ConditionalWeakTable<CampaignDocument, Subject<Plan>?> Known = [];

    /// <returns>Null without historical controls and a decision, or for another engine's results.</returns>
    public static Subject<Plan>? Of(CampaignDocument campaign, CancellationToken cancellation = default) =>
        Known.GetValue(campaign, _ => Find(campaign, cancellation));

    private static Subject<Plan>? Find(CampaignDocument campaign, CancellationToken cancellation)
    {
        Study study = campaign.Study;
        int centre = new ScenarioNames(study).Centre;
        ScenarioResult? result = campaign.Scenarios
            .Where(each => each.Simulation is not null)
            .Where(each => each.Plan.Prior is { Control.Price: null, AboveMinimum: not null })
            .MaxBy(each => each.Index == centre);
        if (result is null || campaign.EngineVersion != Engine.Version)
        {
            return null;
        }

        bool hasOnePlan = study.Varied.All(varied => varied.Path.Split('.')[0] == "simulation");
        Scenario scenario = hasOnePlan
            ? study.Design
            : study.ScenarioAt(result.Index).Scenario with { Simulation = null };
        Plan plan = study.Located(result.Index, () => Planner.Plan(scenario, cancellation));
        return plan.Prior?.Control?.Price is null
            ? null
            : new Subject<Plan>(study, hasOnePlan ? null : result.Index, plan) { Scenario = scenario };
    }
}
