using DoseGrain.Statistics;

namespace DoseGrain.Reports;

/// <summary>What one candidate curve expects of one arm of the team's trial.</summary>
/// <param name="Expected">The mean outcome, the probability of response, or the events in one unit of exposure.</param>
/// <param name="Effect">The difference from the control, on the link's scale.</param>
internal sealed record PlannedMean(string Candidate, ArmLabel Arm, bool IsControl, double Expected, double Effect)
{
    /// <summary>A mean below this share of the curve's largest is rounding error, and counts as 0.</summary>
    private const double Negligible = 1e-12;

    /// <summary>By candidate and arm; none without a trial of the team's own, or with several responses.</summary>
    public static IEnumerable<PlannedMean> Of(Scenario scenario, Plan plan) =>
        plan.Trial is null ? [] : Of(scenario, plan.OwnDesign().Labels());

    /// <summary>By candidate and arm, with the lowest dose as the control; none with several responses.</summary>
    public static IEnumerable<PlannedMean> Of(Scenario scenario, IReadOnlyList<ArmLabel> arms)
    {
        if (scenario.Model.Responses.Count > 1)
        {
            return [];
        }

        double[] doses = [.. arms.Select(arm => arm.Dose).Where(dose => !double.IsNaN(dose))];
        double control = doses.Min();
        return from curve in scenario.CandidateCurves().DefaultIfEmpty((Name: "model", scenario.Model))
               let least = Negligible * doses.Max(dose => Math.Abs(curve.Model.Mean(dose)))
               from arm in arms
               let mean = scenario.TrialArms.FirstOrDefault(each => each.Name == arm.Name)?.Effect is { } effect
                   ? curve.Model.Mean(control) + effect
                   : curve.Model.Mean(arm.Dose)
               let expected = scenario.Response.Expected(Math.Abs(mean) < least ? 0 : mean)
               select new PlannedMean(curve.Name, arm, arm.Dose == control, expected, mean - curve.Model.Mean(control));
    }
}
