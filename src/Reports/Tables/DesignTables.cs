using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>A stage by dose, beside all stages together where there are several.</summary>
internal static class DesignTables
{
    public static ITable<T> Records<T>(Func<T, (Design Stage, Design? Overall)> designs) => Table<T>
        .Of("design", at => Doses("stage", designs(at.Result).Stage)
            .Concat(Doses("overall", designs(at.Result).Overall)))
        .Field("design", row => row.Name)
        .Field("dose", row => row.Design.Doses[row.Index])
        .Field("weight", row => row.Design.Weights[row.Index])
        .Field("patients", row => row.Design.Patients?[row.Index]);

    public static Grid Show(Design stage, Design? overall)
    {
        double[] doses = [.. stage.Doses.Union(overall?.Doses ?? []).Order()];
        int digits = Wording.DigitsFor(doses, 5);
        string[] titles = ["Dose", "Patients", "Share", "Patients overall", "Share overall"];
        Cell[] Row(double dose) => [Number(dose, digits), .. Cells(stage, dose), .. Cells(overall, dose)];
        return new Grid("", [.. titles.Select(title => new Header(title, IsNumber: true))], [.. doses.Select(Row)])
        {
            Keys = 1,
        };
    }

    public static Grid Show(Plan plan) =>
        Show(plan.Design, plan.Overall) with { Note = $"The criterion's value is {Number(plan.Value, 6)}." };

    private static IEnumerable<(string Name, Design Design, int Index)> Doses(string name, Design? design) =>
        design?.Doses.Select((_, i) => (name, design, i)) ?? [];

    private static Cell[] Cells(Design? design, double dose) =>
    [
        design?.Patients is null ? "" : Count(design.PatientsAt(dose)),
        design is null ? "" : Percent(design.ShareAt(dose)),
    ];
}
