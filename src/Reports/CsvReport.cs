using DoseGrain.Reports.Csv;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports;

/// <summary>Results as tidy tables.</summary>
public static class CsvReport
{
    /// <summary>The document's tables that have rows.</summary>
    public static IReadOnlyList<CsvTable> Tables(Document document) =>
        [.. AllTables(document).Where(table => !table.IsEmpty)];

    /// <summary>
    /// A simulated trial's data, one row for each patient, as <c>fit</c> and <c>interim</c> read them.
    /// </summary>
    public static CsvTable Patients(Scenario scenario, TrialData data)
    {
        var rows = new PatientRows(data, scenario.Model.Responses.Count);
        IEnumerable<object?[]> patients = scenario.Response is BinaryResponse ? rows.Binary() : rows.Normal();
        return new CsvTable(
            "patients.csv",
            ["dose", .. scenario.Model.Responses, "origin"],
            patients.Select(row => Cells.Row([.. row, "simulated"])));
    }

    /// <summary>Single trials, which are simulated as the table is written.</summary>
    /// <param name="count">By default, up to the last that a campaign counts.</param>
    /// <exception cref="StudyException">A scenario cannot be simulated.</exception>
    public static CsvTable Trials(Study study, IReadOnlyList<int> scenarios, long first, long? count)
    {
        var rows = new TrialRows([.. scenarios.SelectMany(index => study.SimulatorAt(index).Estimands).Distinct()]);
        var kind = new TableKind<int>("trials", rows.Columns, index =>
        {
            Simulator simulator = study.SimulatorAt(index);
            Simulation simulation = study.ScenarioAt(index).Scenario.Simulation!;

            // Where a precision ends the campaign early, only running it shows how many trials it counts.
            long end = count is null && simulation.Precision is not null
                ? simulator.Run().Strategies.Values.First().Trials
                : simulation.Trials;
            return rows.Of(simulator, first, Math.Clamp(end - first, 0, count ?? long.MaxValue));
        });
        return kind.Of(study, scenarios.Select(index => (index, index)));
    }

    /// <summary>The file name and the own columns of every table that any document has.</summary>
    internal static IEnumerable<(string FileName, string[] Columns)> Layouts() =>
    [
        .. PlanTables.All.Select(kind => kind.Layout),
        .. SimulationTables.All.Select(kind => kind.Layout),
        .. FitTables.Fit.Select(kind => kind.Layout),
        .. FitTables.Interim.Select(kind => kind.Layout),
        .. FitTables.Replay.Select(kind => kind.Layout),
        FitTables.Groups.Layout,
    ];

    private static IEnumerable<CsvTable> AllTables(Document document) => document switch
    {
        DesignDocument design => PlanTables.All.Select(kind => kind.Of(design.Study, design.Plan)),
        CampaignDocument campaign => Of(campaign),
        FitDocument fit => Of(fit.Study, fit.Data, fit.Fit),
        InterimDocument interim => FitTables.Interim
            .Select(kind => kind.Of(interim.Study, interim.Interim))
            .Concat(Of(interim.Study, interim.Data, interim.Interim.Fit)),
        ReplayDocument replay =>
            FitTables.Replay.Select(kind => kind.Of(replay.Study, [(replay.Scenario.Index, replay)])),
        _ => [],
    };

    private static IEnumerable<CsvTable> Of(CampaignDocument campaign) =>
    [
        .. PlanTables.All.Select(kind => kind.Of(campaign.Study, campaign.Scenarios.Select(s => (s.Index, s.Plan)))),
        .. SimulationTables.All.Select(kind => kind.Of(campaign.Study, campaign.Scenarios.Select(s => (s.Index, s)))),
    ];

    private static IEnumerable<CsvTable> Of(Study study, DataFile data, FitResult fit) =>
        [.. FitTables.Fit.Select(kind => kind.Of(study, fit)), FitTables.Groups.Of(study, data)];
}
