using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>What was simulated, and the operating characteristics that it shows.</summary>
internal static class SimulationSection
{
    /// <summary>More scenarios than these would fill many pages. results.json has all.</summary>
    private const int MostScenarios = 60;

    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        if (draft.Campaign is not { } campaign)
        {
            return
            [
                new HeadingBlock("Operating characteristics"),
                new ParagraphBlock("The study has no simulation, so its operating characteristics were not estimated."),
            ];
        }

        var sweep = new Sweep(campaign);
        return
        [
            new HeadingBlock("Verdict"),
            .. Blocks(campaign.Verdict?.PassageWithoutAdvice ?? campaign.Opening),
            .. Methods(draft, sweep),
            new HeadingBlock("Operating characteristics"),
            new ParagraphBlock(
                "A number in brackets is a Monte Carlo standard error, for a percentage in percentage points.",
                campaign.Scenarios.Count > MostScenarios
                    ? $"The tables show the first {Count(MostScenarios)} scenarios, and results.json has all."
                    : null),
            .. Tables(campaign).Select(grid => new TableBlock(grid)),
            .. from ranked in campaign.Verdict?.ByMetric.Take(1) ?? []
               where sweep.Contenders.Count > 1 || ranked.Metric is not Verdicts.ErrorMetric
               from axis in SweepFigures.Varying(sweep).Take(1)
               select new FigureBlock(SweepFigures.Slice(sweep.AtRealSize(ranked), axis)),
        ];
    }

    /// <summary>A result's opening. Its notices are among the draft's warnings.</summary>
    public static IEnumerable<Block?> Blocks(Passage passage) =>
    [
        new ParagraphBlock(passage.Lead),
        .. passage.Paragraphs.Select(paragraph => new ParagraphBlock(paragraph)),
        passage.Table is null ? null : new TableBlock(passage.Table),
        passage.Cautions.Count > 0 ? new ParagraphBlock("These cautions apply:") : null,
        new ListBlock(passage.Cautions),
    ];

    private static IEnumerable<Block?> Methods(ProtocolDraft draft, Sweep sweep)
    {
        Scenario example = sweep.ScenarioOf(sweep.Example);
        string aims = SimulationProtocol.Aims(sweep, example);
        TableBlock scenarios = ScenarioTable(sweep);
        var strategies = new TableBlock(new Grid(
            "Simulated strategies",
            [new("Strategy", false), new("Allocation", false)],
            [
                .. sweep.Contenders.Select(each => (Cell[])
                [
                    each.Name,
                    each.Name == draft.Request.OwnStrategy
                        ? "the trial of this protocol"
                        : SimulationProtocol.Strategy(each.Name, example),
                ]),
            ]));
        return
        [
            new HeadingBlock("Aims and methods"),
            new ParagraphBlock(
                $"The aim was {char.ToLowerInvariant(aims[0])}{aims[1..]}",
                new TableReference(scenarios, "gives what was true in each scenario."),
                sweep.Contenders.Count > 1
                    ? new TableReference(strategies, "lists the strategies, which shared their random numbers.")
                    : $"The strategy {Phrases.Quoted(draft.Request.OwnStrategy)} is the trial of this protocol.",
                "Each simulated trial was analysed by the same code as the real trial will be"
                    + (InterimSection.MayStop(draft.Trial) ? ", and obeyed the rules for stopping." : "."),
                draft.Trial.Fit.AllCovariates.Count > 0 ? "Simulated patients have no covariates." : null,
                "No trial was dropped or drawn again. Monte Carlo standard errors follow Morris, White and Crowther "
                    + "(2019)."),
            scenarios,
            sweep.Contenders.Count > 1 ? strategies : null,
        ];
    }

    /// <summary>What all scenarios share goes into the note, so that the rows show how they differ.</summary>
    private static TableBlock ScenarioTable(Sweep sweep)
    {
        ScenarioResult[] results = [.. sweep.Scenarios.Take(MostScenarios)];
        Scenario[] scenarios = [.. results.Select(sweep.ScenarioOf)];
        (string Title, string[] Texts) Column(string title, Func<Scenario, string> text) =>
            (title, Array.ConvertAll(scenarios, scenario => text(scenario)));
        (string Title, string[] Texts)[] facts =
        [
            Column("Outcomes", each => ResponseText.Describe(each.Simulation!.Response ?? each.Response)),
            Column("Dropout", CalendarText.Dropout),
            Column("Departures from the plan's assumptions", each =>
                List(TruthText.Departures(each).Select(departure => departure.Words).DefaultIfEmpty("none"))),
        ];
        var byVarying = facts.ToLookup(fact => fact.Texts.Distinct().Count() > 1);
        (string Title, string[] Texts)[] columns =
            [Column("Specification of the true curve", TruthText.Describe), .. byVarying[true]];
        var names = new ScenarioNames(sweep.Document.Study);
        return new TableBlock(new Grid(
            "Simulated scenarios",
            [.. names.Headers, .. columns.Select(column => new Header(column.Title, false)), new("Trials", true)],
            [
                .. results.Select((result, i) => (Cell[])
                    [.. names.Cells(result.Index), .. columns.Select(column => column.Texts[i]), Count(result.Trials)]),
            ])
        {
            Keys = names.Headers.Length,
            Note = Phrases.Join(byVarying[false].Select(fact => $"{fact.Title}: {fact.Texts[0]}.")),
        });
    }

    private static IEnumerable<Grid> Tables(CampaignDocument campaign)
    {
        Subject<SimulationResult>[] shown = [.. campaign.Simulations.Take(MostScenarios)];
        var names = new ScenarioNames(campaign.Study);
        return
        [
            .. campaign.Verdict?.Tabulate(MostScenarios) ?? [],
            .. SimulationTables.All.Show(shown, names, Detail.Brief),
            .. SimulatedDecisionTables.ByTrueEffect.Show(shown, names, Detail.Full),
        ];
    }
}
