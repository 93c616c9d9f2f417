using DoseGrain.Statistics;

namespace DoseGrain.Reports.Check;

/// <summary>How the script refers to a study's arms and regimens: by numbers, so that their names stay data.</summary>
internal sealed class ArmNumbers(Scenario scenario)
{
    /// <summary>A single null where the study has only one curve.</summary>
    public IReadOnlyList<string?> Regimens { get; } =
        scenario.TrialArms.Where(arm => arm.Dose is not null && !arm.IsControl).Select(arm => arm.Regimen).Distinct()
            .ToArray() is [_, _, ..] several ? several : [null];

    /// <summary>Counted from 1. The control, and every dose of a single curve, are in the first.</summary>
    public int NumberOf(string? regimen) => Math.Max(Regimens.ToList().IndexOf(regimen), 0) + 1;

    /// <summary>The key of an arm that a result gives by its name and dose.</summary>
    public double KeyOf(string name, double? dose) =>
        scenario.TrialArms.FirstOrDefault(arm => arm.Name == name)?.Key ?? dose!.Value;

    /// <summary>The name of something that each regimen has, such as <c>ed50/QD</c>.</summary>
    public static string Qualify(string name, string? regimen) => regimen is null ? name : $"{name}/{regimen}";
}
