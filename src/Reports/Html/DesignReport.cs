using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <summary>The report of a plan. A campaign's report and the dashboard use its sections too.</summary>
internal static class DesignReport
{
    public static Markup Render(DesignDocument document, CancellationToken cancellation)
    {
        Scenario scenario = document.Study.Design;
        string claim = document.Plan.Trial is null
            ? "The design is optimal for large trials and if these assumptions hold."
            : "The trial's figures rest on these assumptions.";
        return $"""
            {Prose.Opening(document.Opening, document.Warnings)}
            <h2>{(document.Plan.Trial is null ? "The design" : "The trial")}</h2>
            {Details(document.Subject)}
            {Proof(scenario, document.Plan, cancellation)}
            {Assumed(scenario)}
            <p>{claim} A simulation, with <code>dosegrain run</code>, shows how it does at this size and when the
            planning curve is wrong.</p>
            """;
    }

    public static Markup Details(Subject<Plan> plan) =>
        $"""
        {DesignFigures.Planned(plan.Scenario, plan.Result)}
        {GridMarkup.Render(DesignTables.Show(plan.Result))}
        {TestFigures.Candidates(plan.Scenario, plan.Result)}
        {(plan.Result.Test is null ? Markup.Empty : TestFigures.Power(plan.Scenario, plan.Result))}
        {DecisionSections.Prior(plan.Scenario, plan.Result)}
        {GridMarkup.Render(PlanTables.All.Show(plan, Detail.Full))}
        """;

    /// <summary>The proof for the plan's optimal design or for its advice; nothing where it has neither.</summary>
    public static Markup Proof(Scenario scenario, Plan plan, CancellationToken cancellation)
    {
        if (plan.HasArms() && plan.Optimal is null)
        {
            return Markup.Empty;
        }

        SensitivityCurve curve = Planner.Sensitivity(scenario, cancellation);
        string heading = plan.Optimal is not null ? "Advice: how the optimal design was checked"
            : plan.Certificate.Certified ? "Why no design is better"
            : "How near the design is to the best";
        return $"""
            <h2>{heading}</h2>
            {DesignFigures.Sensitivity(scenario, DesignFigures.Scale(scenario, plan), curve, plan.Design)}
            """;
    }

    public static Markup Assumed(Scenario scenario) => $"<h2>Assumptions</h2>{Prose.Facts(Assumptions.Of(scenario))}";
}
