using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Reports.Csv;

/// <summary>A simulated trial's visits as a data file, with a row for each patient and visit.</summary>
internal static class VisitRows
{
    /// <summary>A patient has the same ID in the data of every interim and of the whole trial.</summary>
    public static CsvTable Of(Scenario scenario, TrialData data)
    {
        Visits visits = scenario.Visits!;
        bool isStaged = data.Stages is not null && scenario.Stages.Count > 1;
        IEnumerable<(PatientVisits Patient, int Stage)> patients = (isStaged ? data.Stages! : [data])
            .SelectMany((stage, number) => (stage.Visits ?? []).Select(patient => (patient, number)));
        static T[] If<T>(bool applies, T value) => applies ? [value] : [];
        static object? Cell(double? value) => value is null or double.NaN ? null : value;
        IEnumerable<object?[]> rows =
            from one in patients.Index()
            let patient = one.Item.Patient
            from visit in visits.Times.Zip(patient.Outcomes)
            select (object?[])
            [
                Invariant($"P{one.Index + 1}"),
                ArmLabel.OfKey(scenario, patient.Dose).Name ?? (object)patient.Dose,
                visit.First,
                .. If(visits.Baseline, Cell(patient.Baseline)),
                Cell(visit.Second),
                "simulated",
                .. If<object?>(isStaged, one.Item.Stage),
            ];
        string[] columns =
        [
            "subject", "dose", "visit", .. If(visits.Baseline, "baseline"), scenario.Model.Responses[0], "origin",
            .. If(isStaged, "stage"),
        ];
        return new CsvTable("patients.csv", columns, rows);
    }
}
