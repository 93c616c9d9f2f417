using DoseGrain.Reports.Csv;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Stress;
using DoseGrain.Reports.Tables;
using DoseGrain.Reports.Verdicts;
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
    /// A simulated trial's data, as <c>fit</c> and <c>interim</c> read them: one row for each patient or, with visits,
    /// for each patient and visit.
    /// </summary>
    public static CsvTable Patients(Scenario scenario, TrialData data)
    {
        if (data.Visits is not null)
        {
            return VisitRows.Of(scenario, data);
        }

        object?[] pending = new object?[scenario.Model.Responses.Count];
        object DoseCell(double key) => ArmLabel.OfKey(scenario, key).Name ?? (object)key;
        IEnumerable<object?[]> Rows(TrialData some, params object[] last) =>
            from arm in some.Groups.Zip(scenario.Response.OutcomesOf(some))
            from outcomes in arm.Second.Select(values => values.Cast<object?>())
                .Concat(Enumerable.Repeat(pending, arm.First.Enrolled - arm.First.Observed))
            select (object?[])[DoseCell(arm.First.Dose), .. outcomes, "simulated", .. last];

        string[] columns = ["dose", .. scenario.Model.Responses, "origin"];
        return data.Stages is { } stages && scenario.Stages.Count > 1
            ? new CsvTable("patients.csv", [.. columns, "stage"], stages.SelectMany((stage, i) => Rows(stage, i)))
            : new CsvTable("patients.csv", columns, Rows(data));
    }

    /// <summary>Single trials, which are simulated as the table is written.</summary>
    /// <param name="count">The number of trials; by default all that a campaign would count from the first on.</param>
    /// <exception cref="StudyException">A scenario cannot be simulated.</exception>
    public static CsvTable Trials(Study study, IReadOnlyList<int> scenarios, long first, long? count)
    {
        (IReadOnlyList<string> Estimands, IReadOnlyList<string> Measures)[] names =
            [.. scenarios.Select(study.SimulatorAt).Select(simulator => (simulator.Estimands, simulator.Measures))];
        var rows = new TrialRows(
            [.. names.SelectMany(each => each.Estimands).Distinct()],
            [.. names.SelectMany(each => each.Measures).Distinct()]);
        IEnumerable<object?[]> Rows(int index)
        {
            Simulator simulator = study.SimulatorAt(index);
            Scenario scenario = study.ScenarioAt(index).Scenario;

            // A campaign that stops at a target precision must be run, to learn its number of trials.
            long end = count is null && Blocks.Of(scenario).StopsEarly
                ? simulator.Run().Strategies.Values.First().Trials
                : scenario.Simulation!.Trials;
            return rows.Of(simulator, first, Math.Clamp(end - first, 0, count ?? long.MaxValue));
        }

        return CsvTable.ByScenario("trials.csv", study, rows.Columns, scenarios.Select(index => (index, Rows(index))));
    }

    /// <summary>The file name and the own columns of every table that any document has.</summary>
    internal static IEnumerable<(string FileName, IReadOnlyList<string> Columns)> Layouts() =>
    [
        .. PlanTables.All.Layouts,
        .. SimulationTables.All.Layouts,
        .. SimulationTables.Rankings.Layouts,
        .. SimulationTables.Departures.Layouts,
        .. SimulatedDecisionTables.All.Layouts,
        .. SimulatedDecisionTables.ByTrueEffect.Layouts,
        .. PosteriorTables.All.Layouts,
        .. PosteriorTables.Replay.Layouts,
        .. DesignTables.List.Layouts,
        .. ArmTables.Final.Layouts,
        .. VisitTables.All.Layouts,
        .. AuditTables.All.Layouts,
        .. FitTables.Fit.Layouts,
        .. FitTables.Data.Layouts,
        .. FitTables.Interim.Layouts,
        .. FitTables.Replay.Layouts,
        .. TestTables.Test.Layouts,
        .. TestTables.Futility.Layouts,
        .. SearchTables.All.Layouts,
        .. StressTables.All.Layouts,
    ];

    private static IEnumerable<CsvTable> AllTables(Document document) => document switch
    {
        DesignDocument design =>
            [.. PlanTables.All.Csv(design.Subject), .. DesignTables.List.Csv(design.Subject.With(design.List))],
        CampaignDocument campaign => Of(campaign),
        FitDocument fit =>
        [
            .. PosteriorTables.All.Csv(PosteriorFindings.Of(fit.Subject)),
            .. TestTables.Test.Csv(fit.Subject.With(fit.Fit.Test)),
            .. Of(fit.Subject, fit.Data),
        ],
        InterimDocument { Subject: var at } interim =>
        [
            .. FitTables.Interim.Csv(at),
            .. PosteriorTables.All.Csv(PosteriorFindings.Of(at)),
            .. DesignTables.List.Csv(at.With(interim.List)),
            .. TestTables.Futility.Csv(at.With(interim.Interim.Futility)),
            .. Of(at.With(interim.Interim.Fit), interim.Data),
        ],
        SearchDocument search => SearchTables.All.Csv(search.Subject),
        StressDocument stress => StressTables.All.Csv(stress.Subject),
        ReplayDocument replay =>
        [
            .. FitTables.Replay.Csv(replay.Study, [replay.Subject]),
            .. PosteriorTables.Replay.Csv(replay.Study, [replay.Subject]),
        ],
        _ => [],
    };

    private static IEnumerable<CsvTable> Of(CampaignDocument campaign)
    {
        IEnumerable<Subject<IEnumerable<Ranking>>> rankings = campaign.Scenarios.Select(scenario =>
            campaign.SubjectOf(scenario, campaign.Verdict?.RankingsOf(scenario) ?? []));
        return
        [
            .. PlanTables.All.Csv(campaign.Study, campaign.Plans),
            .. SimulationTables.Rankings.Csv(campaign.Study, rankings),
            .. SimulationTables.All.Csv(campaign.Study, campaign.Simulations),
            .. SimulatedDecisionTables.All.Csv(campaign.Study, campaign.Simulations),
            .. SimulatedDecisionTables.ByTrueEffect.Csv(campaign.Study, campaign.Simulations),
            .. HasDepartures(campaign) ? SimulationTables.Departures.Csv(campaign.Study, campaign.Simulations) : [],
        ];
    }

    /// <summary>Looks at the study's keys, since building every scenario of a large sweep would be slow.</summary>
    private static bool HasDepartures(CampaignDocument campaign) =>
        campaign.Simulations.Take(1).Any(first => TruthText.Settings(first.Scenario).Any())
        || campaign.Study.Varied.Any(varied => varied.Path.Split('.') is ["simulation", "drift" or "controlShift", ..]
            or ["simulation", "response", "sdByArm" or "errors", ..]);

    private static IEnumerable<CsvTable> Of(Subject<FitResult> fit, DataFile data) =>
    [
        .. ArmTables.Final.Csv(fit),
        .. VisitTables.All.Csv(fit),
        .. AuditTables.All.Csv(fit),
        .. FitTables.Fit.Csv(fit),
        .. FitTables.Data.Csv(fit.With(data.Data)),
    ];
}
