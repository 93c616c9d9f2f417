using DoseGrain.Statistics;
using static DoseGrain.Reports.Csv.Cells;

namespace DoseGrain.Reports.Csv;

internal static class PlanTables
{
    public static readonly string[] DesignColumns = ["design", "dose", "weight", "patients"];

    public static TableKind<Plan>[] All { get; } =
    [
        new("design", DesignColumns, plan => Designs(plan.Design, plan.Overall)),
        new("plan", ["value", "efficiencyBound", "certified", "sampleSize"], Summary),
        new("targets", ["target", "dose", "se"], Targets),
        new("parts", ["design", "part", "efficiency"], Parts),
        new("compare", ["design", .. Fields.Comparison.Names()], Compared),
        new("constraints", ["against", .. Fields.Comparison.Names()], Constraints),
    ];

    public static IEnumerable<object?[]> Designs(Design stage, Design? overall) =>
        Doses("stage", stage).Concat(overall is null ? [] : Doses("overall", overall));

    private static IEnumerable<object?[]> Doses(string name, Design design) =>
        design.Doses.Select((dose, i) => Row(name, dose, design.Weights[i], design.Patients?[i]));

    private static IEnumerable<object?[]> Summary(Plan plan) =>
        [Row(plan.Value, plan.Certificate.EfficiencyBound, plan.Certificate.Certified, plan.SampleSize?.Patients)];

    private static IEnumerable<object?[]> Targets(Plan plan) =>
        plan.TargetRows().Select(target => Row(target.Name, target.Dose, target.Error));

    private static IEnumerable<object?[]> Parts(Plan plan) => plan.Compare
        .Select(design => (Name: design.Key, Parts: design.Value.Parts ?? []))
        .Prepend((Name: "optimal", plan.Parts))
        .SelectMany(design => design.Parts.Select(part => Row(design.Name, part.Name, part.Efficiency)));

    private static IEnumerable<object?[]> Compared(Plan plan) =>
        plan.Compare.Select(design => Fields.Comparison.Row(design.Value, design.Key));

    private static IEnumerable<object?[]> Constraints(Plan plan)
    {
        if (plan.Constraints?.AgainstFreeShares is { } shares)
        {
            yield return Fields.Comparison.Row(shares, "freeShares");
        }

        if (plan.Constraints?.AgainstFreeDoses is { } doses)
        {
            yield return Fields.Comparison.Row(doses, "freeDoses");
        }
    }
}
