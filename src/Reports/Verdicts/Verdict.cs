using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;

namespace DoseGrain.Reports.Verdicts;

/// <summary>
/// What a campaign's simulated trials show, in a few sentences and one table: how the trial as written does over all
/// the truths, whether its look pays, and whether another design is better. The terminal, the report, the dashboard
/// and the JSON all open with it.
/// </summary>
internal sealed class Verdict
{
    private readonly Evidence evidence;
    private readonly DecisionVerdict? decisions;
    private readonly ILookup<int, Ranking> rankings;
    private readonly Remark coverage;

    private Verdict(Evidence evidence)
    {
        this.evidence = evidence;
        rankings = ByMetric.SelectMany(ranked => ranked.Rankings).ToLookup(ranking => ranking.Scenario.Index);
        var own = new OwnTrial(evidence);
        var truths = new TruthsCovered(evidence);
        LookComparison? look = LookComparison.Of(evidence);
        var others = new OtherDesigns(evidence, look);
        string[] unranked = [.. Unranked.Describe(evidence.Unranked, evidence.Scenarios.Count)];
        decisions = DecisionVerdict.Of(evidence);
        string? headline = decisions?.Headline(own.Subject()) ?? own.Headline(own.Subject());
        Headline = headline is null ? unranked[0] : Phrases.Join(headline, truths.Limit())!;
        OfTest = decisions is null ? null : own.Headline(decisions.SubjectOfTest);
        coverage = truths.Describe();
        IEnumerable<string?> findings =
        [
            decisions?.Further(),
            Phrases.Join([OfTest, own.Further(), own.SampleSize(), .. unranked.Skip(headline is null ? 1 : 0)]),
            Describe(look),
            Phrases.Join(decisions?.OtherDesigns(), others.Describe(truths.OnlyTheGuess)),
            decisions?.History(),
            coverage.ToString(),
        ];
        Findings = [.. findings.OfType<string>()];
        Cautions = [.. decisions?.Cautions() ?? [], .. new Cautions(evidence, [evidence.Own, .. others.Better]).All()];
    }

    public string Headline { get; }

    /// <summary>The power and the type I error, where the headline is about the decision; otherwise null.</summary>
    public string? OfTest { get; }

    /// <summary>Which further truths to simulate, if any.</summary>
    public string? Advice => coverage.Advice;

    /// <inheritdoc cref="Evidence.Own"/>
    public string Own => evidence.Own;

    /// <summary>The paragraphs that follow the headline.</summary>
    public IReadOnlyList<string> Findings { get; }

    /// <summary>Poor coverage, frequent fits at a bound, and the like.</summary>
    public IReadOnlyList<string> Cautions { get; }

    public Passage Passage => new(Headline, Findings)
    {
        Notices = Phrases.Given(evidence.First.PoolingCaution),
        Table = new SummaryTable(evidence, decisions).Show(),
        Cautions = Cautions,
    };

    public Passage PassageWithoutAdvice => Passage with { Paragraphs = [.. Findings.SkipLast(1), coverage.Finding] };

    /// <inheritdoc cref="Evidence.ByMetric"/>
    public IReadOnlyList<MetricRankings> ByMetric => evidence.ByMetric;

    /// <summary>Null without simulated trials.</summary>
    public static Verdict? Of(CampaignDocument campaign)
    {
        var metrics = new ScenarioMetrics(campaign.Study);
        JudgedScenario[] scenarios = [.. campaign.Scenarios.Where(result => result.Trials > 0).Select(metrics.Of)];
        return scenarios.Any(each => each.Metrics.Count > 0 || each.Minimum is not null
            || each.Result.Strategies.First().Value.Test is not null)
            ? new Verdict(new Evidence(campaign, scenarios))
            : null;
    }

    public IEnumerable<Ranking> RankingsOf(ScenarioResult scenario) => rankings[scenario.Index];

    /// <summary>The figures behind the verdict's table, scenario by scenario.</summary>
    public IEnumerable<Grid> Tabulate(int mostScenarios) => decisions is null ? ByScenario(mostScenarios) :
    [
        .. SimulatedDecisionTables.All
            .Show([.. evidence.Campaign.Simulations.Take(mostScenarios)], evidence.Names, Detail.Full),
        .. ByScenario(mostScenarios),
    ];

    /// <summary>With a decision, a look that ends trials or closes arms is judged by the decisions.</summary>
    private string? Describe(LookComparison? look) => (look, decisions) switch
    {
        (null, _) or (_, null) => look?.Describe(),
        _ when DecisionText.ActsAtInterims(evidence.First) || ByMetric.Count == 0 || look.Stops =>
            new DecisionLook(evidence).Describe(),
        _ => Phrases.Join(look.Describe(), new DecisionLook(evidence).Changes()),
    };

    /// <summary>A single scenario needs none of these tables.</summary>
    private IEnumerable<Grid> ByScenario(int mostScenarios) => evidence.Scenarios.Count == 1 ? [] :
    [
        .. OperatingTable.Show(evidence.Campaign, evidence.Scenarios.Take(mostScenarios)).Select(grid => grid with
        {
            Note = Phrases.Join(grid.Note, Phrases.Omitted(evidence.Scenarios.Count, mostScenarios, "scenarios")),
        }),
        .. ByMetric.Where(AddsToOperatingTable).Select(ranked => ranked.Tabulate(mostScenarios)),
    ];

    private bool AddsToOperatingTable(MetricRankings ranked) => ranked.Metric is not TestPower
        && (evidence.First.Test is null || ranked.Metric.Aim != "targets" || evidence.Strategies.Count() > 1);
}
