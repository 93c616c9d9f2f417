using DoseGrain.Statistics;
using static DoseGrain.Reports.Html.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>The report of an optimal design. A campaign's report and the dashboard use its sections too.</summary>
internal static class DesignReport
{
    private const int MostAlternativesSpelledOut = 4;

    public static Markup Render(DesignDocument document, CancellationToken cancellation)
    {
        Scenario scenario = document.Study.Design;
        return $"""
            {Opening(scenario, document.Plan)}
            {Prose.Warnings(document.Warnings)}
            {Details(scenario, document.Plan, cancellation)}
            <h2>Assumptions</h2>
            {Assumptions.Render(scenario)}
            <p>The design is optimal for large trials and if these assumptions hold. A simulation, with
            <code>dosegrain run</code>, shows how it does at this size and when the planning curve is wrong.</p>
            """;
    }

    public static Markup Opening(Scenario scenario, Plan plan) =>
        $"<section class=\"answer\">{Answer(scenario, plan)}{Alternatives(scenario, plan)}</section>";

    public static Markup Answer(Scenario scenario, Plan plan)
    {
        string given = plan.Overall is null
            ? "This is the best design"
            : "The second step is the best, given the first,";
        return $"""
            <p><b>{Instruction(scenario, plan)}</b></p>
            {Prose.Paragraph(
                $"{given} for {Assumptions.Purpose(scenario)}.",
                Sentences.Proof(plan.Certificate, plan.Design),
                plan.Overall is null ? null : "The interim will choose it again, in the light of the data.",
                StagesFollow(scenario) ? "The stages after it treat the remaining patients." : null,
                DesignText.Infinity(plan.Design),
                SampleSize(plan.SampleSize))}
            """;
    }

    public static Markup Alternatives(Scenario scenario, Plan plan)
    {
        string against = scenario.Stages.Count > 1 ? "the best one-stage design" : "it";
        IEnumerable<string> sentences = plan.Compare.Take(MostAlternativesSpelledOut).Select(pair =>
            $"To match {against}, the design “{pair.Key}” "
            + $"{DesignText.Needs(pair.Value, scenario.TotalPatients)}.");
        string? more = plan.Compare.Count > MostAlternativesSpelledOut ? "The table below has the others." : null;
        return Prose.Paragraph([.. sentences, more]);
    }

    public static Markup Details(Scenario scenario, Plan plan, CancellationToken cancellation) =>
        $"""
        <h2>The design</h2>
        {DesignFigures.Planned(scenario, plan)}
        {DesignText.Tabulate(plan.Design, plan.Overall)}
        {Targets(plan)}
        {Parts(plan)}
        {Markup.If(plan.Compare.Count > 0, $"<h2>The alternatives</h2>{Comparisons(scenario, plan)}")}
        {Constraints(scenario, plan)}
        {Proof(scenario, plan, cancellation)}
        """;

    public static Markup Proof(Scenario scenario, Plan plan, CancellationToken cancellation)
    {
        SensitivityCurve curve = Planner.Sensitivity(scenario, cancellation);
        return $"""
            <h2>{(plan.Certificate.Certified ? "Why no design is better" : "How near the design is to the best")}</h2>
            {DesignFigures.Sensitivity(scenario, DesignFigures.Scale(scenario, plan), curve, plan.Design)}
            """;
    }

    private static string Instruction(Scenario scenario, Plan plan)
    {
        string chosen = DesignText.Allocation(plan.Design);
        if (plan.Overall is null)
        {
            return $"{(StagesFollow(scenario) ? "First treat" : "Treat")} {chosen}.";
        }

        string? before = DesignText.Earlier(plan) is { } earlier
            ? DesignText.Allocation(earlier)
            : Assumptions.Describe([.. scenario.Stages.TakeWhile(stage => stage.Doses is not null)]);
        return $"First treat {before}. Then treat {chosen}.";
    }

    private static bool StagesFollow(Scenario scenario) =>
        scenario.Stages.SkipLast(1).Any(stage => stage.Doses is null);

    private static string? SampleSize(SampleSize? size) => size is null
        ? null
        : $"A standard error of {Number(size.StandardError)} for the {Target(size.Target)} takes "
            + $"{Number(size.Patients)} patients.";

    private static Markup Targets(Plan plan) => Markup.If(
        plan.TargetRows().Length > 0,
        Table.Of(plan.TargetRows())
            .Text("Target", row => Target(row.Name))
            .Number("Dose", row => Number(row.Dose), plan.Targets.Count > 0)
            .Number("Expected standard error", row => Number(row.Error!.Value, 3), plan.StandardErrors is not null)
            .Render("Targets at the planning values"));

    private static Markup Parts(Plan plan) => Markup.If(
        plan.Parts.Count > 0,
        Table.Of(plan.Parts)
            .Text("Part", part => part.Name)
            .Number("Efficiency", part => Percent(part.Efficiency))
            .Render("The design against the optimum of each part alone"));

    private static Markup Comparisons(Scenario scenario, Plan plan)
    {
        Markup table = Table.Of(scenario.Compare.Where(design => plan.Compare.ContainsKey(design.Name)))
            .Text("Design", design => design.Name)
            .Text("Doses", design => Assumptions.Doses(design.Doses))
            .Number("Efficiency", design => Percent(plan.Compare[design.Name].Efficiency))
            .Number("Extra patients", design => Percent(plan.Compare[design.Name].ExtraPatientsPercent / 100))
            .Number(
                "Patients needed",
                design => Fixed(DesignText.Total(plan.Compare[design.Name], scenario.TotalPatients!.Value), 0),
                scenario.TotalPatients is not null)
            .Render();
        return $"""
            <p>Efficiency is against the best one-stage design. At 50%, it takes twice the patients to match it.</p>
            {table}
            {ComparedParts(plan)}
            """;
    }

    private static Markup ComparedParts(Plan plan)
    {
        (string Design, Part Part)[] rows =
            [.. plan.Compare.SelectMany(pair => (pair.Value.Parts ?? []).Select(part => (pair.Key, part))).Take(100)];
        return Markup.If(
            rows.Length > 0,
            Table.Of(rows)
                .Text("Design", row => row.Design)
                .Text("Part", row => row.Part.Name)
                .Number("Efficiency", row => Percent(row.Part.Efficiency))
                .Render("The alternatives against the optimum of each part alone"));
    }

    private static Markup Constraints(Scenario scenario, Plan plan)
    {
        if (plan.Constraints is not { } cost)
        {
            return Markup.Empty;
        }

        string Sentence(string freedom, Comparison comparison) =>
            $"Against {freedom}, the design is {Percent(comparison.Efficiency)} efficient and "
            + $"{DesignText.Needs(comparison, scenario.TotalPatients)}.";
        return $"""
            <h2>What the constraints cost</h2>
            {Prose.Paragraph(
                cost.AgainstFreeShares is { } shares ? Sentence("the same levels with any shares", shares) : null,
                Sentence("a free choice of doses in the range", cost.AgainstFreeDoses))}
            """;
    }
}
