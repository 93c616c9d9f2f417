using DoseGrain.Reports;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>The optimal design of one scenario, and how others compare with it.</summary>
internal static class PlanView
{
    public static void Show(Page page, Scenario scenario, Plan plan)
    {
        page.Paragraph($"The best {Subject(scenario, plan)} for {scenario.Criterion.Aim}, {Basis(scenario.Robust)}:");
        page.Table(DesignText.Table(plan.Design, plan.Overall));
        page.Paragraph(
            $"{Sentences.Proof(plan.Certificate, plan.Design)} The criterion's value is {Number(plan.Value, 6)}.");
        page.Table("Targets at the planning values", Targets(plan));
        if (plan.SampleSize is { } size)
        {
            string patients = Number(size.Patients);
            page.Paragraph(
                $"A standard error of {Number(size.StandardError)} for {size.Target} takes {patients} patients.");
        }

        page.Table(
            "Against the best one-stage design",
            Comparisons("Design", plan.Compare.Select(p => (p.Key, p.Value))));
        page.Table("What the constraints cost", Comparisons("Against", Constraints(plan.Constraints)));
        page.Table("Efficiency for each part, against that part's own optimum", Parts(plan));
    }

    private static string Subject(Scenario scenario, Plan plan) => plan.Overall is not null
        ? "next stage"
        : scenario.Stages.Count > 1 && scenario.Stages[0].Doses is null ? "first stage" : "design";

    private static string Basis(Robustness? robust) => robust?.Method switch
    {
        RobustMethod.Bayesian => "on average over the prior",
        RobustMethod.Maximin => "in the worst case",
        _ => "at the planning values",
    };

    private static TextTable Targets(Plan plan)
    {
        var table = new TextTable(1, "Target", "Dose", "Standard error");
        foreach ((string name, double dose, double? error) in plan.TargetRows())
        {
            table.Add(name, plan.Targets.Count > 0 ? Number(dose, 5) : "", error is null ? "" : Number(error.Value));
        }

        return table;
    }

    private static IEnumerable<(string, Comparison)> Constraints(ConstraintCost? cost)
    {
        if (cost?.AgainstFreeShares is { } shares)
        {
            yield return ("the same levels with free shares", shares);
        }

        if (cost is not null)
        {
            yield return ("any doses in the range", cost.AgainstFreeDoses);
        }
    }

    private static TextTable Comparisons(string header, IEnumerable<(string Name, Comparison Comparison)> designs)
    {
        var table = new TextTable(1, header, "Efficiency", "Extra patients");
        foreach ((string name, Comparison comparison) in designs)
        {
            table.Add(name, Percent(comparison.Efficiency), DesignText.Extra(comparison));
        }

        return table;
    }

    private static TextTable Parts(Plan plan)
    {
        var table = new TextTable(1, ["Part", "This design", .. plan.Compare.Keys]);
        foreach ((int i, Part part) in plan.Parts.Index())
        {
            IEnumerable<Part?> others = plan.Compare.Values.Select(other => other.Parts?.ElementAtOrDefault(i));
            table.Add(
                [part.Name, .. others.Prepend(part).Select(each => each is null ? "" : Percent(each.Efficiency))]);
        }

        return table;
    }
}
