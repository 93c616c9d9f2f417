using DoseGrain.Reports;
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
            table.Add([Number(dose, digits), .. Cells(design, dose), .. Cells(overall, dose)]);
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

    /// <summary>"+35.2%".</summary>
    public static string Extra(Comparison comparison) =>
        (comparison.ExtraPatientsPercent >= 0.05 ? "+" : "") + Percent(comparison.ExtraPatientsPercent / 100);

    private static string[] Cells(Design? design, double dose) =>
    [
        design?.Patients is null ? "" : Count(design.PatientsAt(dose)),
        design is null ? "" : Percent(design.ShareAt(dose)),
    ];
}
