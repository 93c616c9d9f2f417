using DoseGrain.Statistics;

namespace DoseGrain.Reports;

/// <summary>Looks up in a result what its tables show. A dose that a design lacks has none of its patients.</summary>
internal static class Amounts
{
    public static int PatientsAt(this Design design, double dose) =>
        design.Patients!.Where((_, i) => design.Doses[i] == dose).Sum();

    public static double ShareAt(this Design design, double dose) =>
        design.Weights.Where((_, i) => design.Doses[i] == dose).Sum();

    /// <summary>Every target. One that is no dose has NaN for it, and is listed only for its standard error.</summary>
    public static (string Name, double Dose, double? Error)[] TargetRows(this Plan plan) =>
    [
        .. plan.Targets.Keys.Union(plan.StandardErrors?.Keys ?? []).Select(name => (
            name,
            plan.Targets.GetValueOrDefault(name, double.NaN),
            plan.StandardErrors?.GetValueOrDefault(name, double.NaN))),
    ];
}
