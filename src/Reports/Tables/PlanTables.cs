using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>The tables of a plan.</summary>
internal static class PlanTables
{
    private const string AgainstParts = "Efficiency for each part, against that part's own optimum";

    public static TableList<Plan> All { get; } = new(
    [
        TrialTables.Arms,
        DesignTables.Records<Plan>(plan => (plan.Design, plan.Overall)),
        Summary(),
        .. PowerTables.All,
        TrialTables.Means,
        Targets(),
        .. TrialTables.Advice,
        Compared(),
        Parts(),
        Constraints(),
        .. PriorTables.All,
    ]);

    /// <summary>The design in one line, for each of several scenarios.</summary>
    public static TableList<Plan> Briefly { get; } = new(Table<Plan>
        .Of(null, at => new[] { at.Result })
        .Titled(plan => plan.Trial is not null
            ? "The trial"
            : $"The best {(plan.Overall is null ? "design" : "next stage")} at the planning values")
        .Label("Arms (allocation)", plan => plan.HasArms() ? DesignText.Brief(plan.Design) : "")
        .Label("Doses (allocation)", plan => plan.HasArms() ? "" : DesignText.Brief(plan.OwnDesign())
            + (plan.Trial is not null || plan.Certificate.Certified ? "" : ", not proved optimal"))
        .Number("Patients needed", plan =>
            plan.SampleSize is { } size && (plan.Trial is null || plan.HasArms()) ? Number(size.Patients) : ""));

    /// <summary>With arms, the certificate is that of the advice, and without advice there is no such table.</summary>
    private static ITable<Plan> Summary() => Table<Plan>
        .Of("plan", at => new[] { at.Result }.Where(HasOptimum))
        .Field("value", plan => plan.Value)
        .Fields(plan => plan.Optimal?.Certificate ?? plan.Certificate)
        .Field("sampleSize", plan => plan.SampleSize?.Patients)
        .Field("trialEfficiency", plan => plan.Optimal?.TrialEfficiency);

    private static bool HasOptimum(Plan plan) => !plan.HasArms() || plan.Optimal is not null;

    private static ITable<Plan> Targets() => Table<Plan>
        .Of("targets", at => at.Result.TargetRows().Select(row => (Plan: at.Result, row.Name, row.Dose, row.Error)))
        .AtPlanningValues()
        .Titled("Targets at the planning values")
        .Field("target", row => row.Name)
        .Label("Target", row => Target(row.Name))
        .Field("dose", row => row.Dose)
        .Number("Dose", row => IsDose(row.Name) ? Number(row.Dose, 5) : "")
        .Number("se", "Large-sample standard error", row => row.Error, error => Number(error))
        .Noted(row => row is { Plan.Trial: not null, Error: not null } && !row.Plan.HasArms()
            ? "The standard errors are those of the optimal design, and not the trial's."
            : null);

    private static ITable<Plan> Compared() => Table<Plan>
        .Of("compare", at => at.Result.Compare
            .Where(_ => HasOptimum(at.Result))
            .Select(pair => (At: at, Name: pair.Key, Comparison: pair.Value)))
        .AtPlanningValues()
        .Titled("Against the best one-stage design, in large trials")
        .Label("design", "Design", row => row.Name)
        .Comparing(row => row.Comparison, row => row.At.Scenario.TotalPatients)
        .InSweep(
            "Efficiency at the planning values, against the best one-stage design",
            row => row.Name,
            row => Percent(row.Comparison.Efficiency, 2));

    private static ITable<Plan> Parts() => Table<Plan>
        .Of("parts", at => at.Result.Compare
            .Select(design => (
                Name: DesignNames.OfCompared(design.Key, at.Result),
                Title: Phrases.Quoted(design.Key),
                Parts: design.Value.Parts ?? []))
            .Prepend((
                Name: DesignNames.Optimal,
                Title: at.Result.Trial is null ? "This design" : "The optimal design",
                at.Result.Parts))
            .SelectMany(design => design.Parts, (design, part) => (design.Name, design.Title, Part: part)))
        .Titled(AgainstParts)
        .Field("design", row => row.Name)
        .Label("part", "Part", row => row.Part.Name)
        .Field("efficiency", row => row.Part.Efficiency)
        .Across(row => row.Title, row => Percent(row.Part.Efficiency))
        .InSweep(AgainstParts, row => row.Part.Name, row => Percent(row.Part.Efficiency, 2));

    private static ITable<Plan> Constraints() => Table<Plan>
        .Of("constraints", at =>
            from row in new (string Key, string Words, Comparison? Comparison)[]
            {
                ("freeShares", "the same levels with any shares", at.Result.Constraints?.AgainstFreeShares),
                ("freeDoses", "any doses in the range", at.Result.Constraints?.AgainstFreeDoses),
            }
            where row.Comparison is not null
            select (At: at, row.Key, row.Words, Comparison: row.Comparison!))
        .Titled(row => $"What the constraints cost{(row.At.Result.Trial is null ? "" : " the optimal design")}")
        .Field("against", row => row.Key)
        .Label("Against", row => row.Words)
        .Comparing(row => row.Comparison, row => row.At.Scenario.TotalPatients);

    private static Table<Plan, TRow> Comparing<TRow>(
        this Table<Plan, TRow> table, Func<TRow, Comparison> comparison, Func<TRow, int?> patients) => table
        .Fields(comparison)
        .Number("Efficiency", row => Percent(comparison(row).Efficiency))
        .Number("Extra patients", row => DesignText.Extra(comparison(row)))
        .Number("Patients needed", row => patients(row) is { } n ? Fixed(DesignText.Total(comparison(row), n), 0) : "");
}
