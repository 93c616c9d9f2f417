using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>A design in a table, a cell or a sentence.</summary>
internal static class DesignText
{
    /// <summary>The stage by dose, beside all stages together where there are several.</summary>
    public static TextTable Table(Design design, Design? overall)
    {
        double[] doses = [.. design.Doses.Union(overall?.Doses ?? []).Order()];
        int digits = DigitsFor(doses, 5);
        var table = new TextTable(0, "Dose", "Patients", "Share", "Patients overall", "Share overall");
        foreach (double dose in doses)
        {
            table.Add([Number(dose, digits), .. Amounts(design, dose), .. Amounts(overall, dose)]);
        }

        return table;
    }

    /// <summary>"0 (75), 18.75 (150), 150 (75)", with shares where the patients are not known.</summary>
    public static string Brief(Design design)
    {
        int digits = DigitsFor(design.Doses);
        string Amount(int i) => design.Patients is { } all ? Count(all[i]) : Percent(design.Weights[i], 0);
        return string.Join(", ", design.Doses.Select((dose, i) => $"{Number(dose, digits)} ({Amount(i)})"));
    }

    public static string Proof(Certificate certificate) => certificate.Certified
        ? $"Proved optimal: its efficiency is at least {PercentAtLeast(certificate.EfficiencyBound)}."
        : $"Not proved optimal: its efficiency may be as low as {PercentAtLeast(certificate.EfficiencyBound)}.";

    /// <summary>"+35.2%".</summary>
    public static string Extra(Comparison comparison) =>
        (comparison.ExtraPatientsPercent >= 0.05 ? "+" : "") + Percent(comparison.ExtraPatientsPercent / 100);

    private static string[] Amounts(Design? design, double dose)
    {
        int[] places = [.. (design?.Doses ?? []).Index().Where(pair => pair.Item == dose).Select(pair => pair.Index)];
        return
        [
            design?.Patients is { } patients ? Count(places.Sum(i => patients[i])) : "",
            design is null ? "" : Percent(places.Sum(i => design.Weights[i])),
        ];
    }
}
