using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>A strategy's result in one scenario.</summary>
internal sealed record StrategyRun(int Scenario, StrategyResult Result)
{
    /// <summary>As in the engine, an effect does not exceed the minimum by mere rounding.</summary>
    private const double Rounding = 1e-9;

    public bool IsFlat => Result.Test is { FlatTruth: true };

    public bool IsHarmful => Result.Test is { HarmfulTruth: true };

    /// <summary>True also in a study without a test or a posterior, which tells no kinds of truth apart.</summary>
    public bool HasEffect => !IsFlat && !IsHarmful && !(Result.Test is null && LargestEffect <= 0);

    /// <summary>Whether each trial draws its truth from the prior.</summary>
    public bool IsDrawn { get; private init; }

    /// <summary>With a posterior and one true curve: its largest effect, positive towards benefit.</summary>
    public double? LargestEffect { get; private init; }

    /// <summary>With a decision and one true curve: whether a go is correct.</summary>
    public bool? ExceedsMinimum { get; private init; }

    /// <summary>Whether some trial can go on with the right dose.</summary>
    public bool HasRightDose { get; private init; }

    /// <summary>The patients of a trial that runs to its end.</summary>
    public long PlannedPatients =>
        (long)Math.Round(Result.Allocation.Patients.Sum() + (Has(MeasureNames.PatientsSaved)
            ? this[MeasureNames.PatientsSaved].Value
            : 0));

    public Measured this[string measure] => Measured.Of(Result.Measures.GetValueOrDefault(measure));

    public bool Has(string measure) => Result.Measures.ContainsKey(measure);

    public static StrategyRun Of(JudgedScenario scenario, StrategyResult result)
    {
        TrueEffectSummary? truth = scenario.Result.Simulation!.TrueEffects;
        return new StrategyRun(scenario.Result.Index, result)
        {
            IsDrawn = scenario.DrawsTruths,
            LargestEffect = truth?.Largest,
            ExceedsMinimum = (truth, scenario.Minimum) is ({ Largest: var effect }, { } minimum)
                ? effect - minimum > Rounding * Math.Abs(minimum)
                : null,
            HasRightDose = scenario.DrawsTruths || truth?.RightArms.Count > 0,
        };
    }
}

/// <summary>A campaign's simulated results, ranked by each metric: what every part of the verdict reads.</summary>
internal sealed class Evidence
{
    private readonly ILookup<string, StrategyRun> runs;

    public Evidence(CampaignDocument campaign, JudgedScenario[] scenarios)
    {
        (Campaign, Scenarios) = (campaign, scenarios);
        Names = new ScenarioNames(campaign.Study);
        First = campaign.Study.ScenarioAt(scenarios[0].Result.Index).Scenario;
        runs = scenarios
            .SelectMany(each => each.Result.Strategies, (each, pair) => (Scenario: each, pair))
            .ToLookup(each => each.pair.Key, each => StrategyRun.Of(each.Scenario, each.pair.Value));
        Own = Strategies.MinBy(name => name switch
        {
            _ when name == (First.Arms.Count > 0 ? StrategyNames.Trial : StrategyNames.Adaptive) => 0,
            StrategyNames.Oracle => 2,
            _ => 1,
        })!;
        var attempts = scenarios
            .SelectMany(each => each.Metrics, (each, metric) => (each.Result, metric, Ranking: Rank(each, metric)))
            .ToArray();
        ByMetric =
        [
            .. attempts.Select(attempt => attempt.Ranking).OfType<Ranking>()
                .GroupBy(ranking => ranking.Metric.Aim)
                .Select(some => new MetricRankings([.. some], Names))
                .OrderBy(ranked => ranked.Metric is not TestPower),
        ];

        // A flat truth is simulated for the type I error, and nobody expects it to have a target.
        Unranked =
        [
            .. attempts
                .Where(each => each.Ranking is null
                    && !(ByMetric.Count > 0 && each.Result.Strategies.First().Value.Test is { FlatTruth: true })
                    && !(First.Decision is not null && each.Result.Simulation!.TrueEffects is null or { Largest: 0 }))
                .Select(each => (each.Result, each.metric)),
        ];
    }

    public CampaignDocument Campaign { get; }

    /// <summary>Those with simulated trials.</summary>
    public IReadOnlyList<JudgedScenario> Scenarios { get; }

    /// <summary>The first of them as the study states it.</summary>
    public Scenario First { get; }

    public ScenarioNames Names { get; }

    public IEnumerable<string> Strategies => runs.Select(group => group.Key);

    /// <summary>The strategy that the verdict is about: the trial as written, or else the first real one.</summary>
    public string Own { get; }

    /// <summary>Whether <see cref="Own"/> follows the study's own arms or stages.</summary>
    public bool IsAsWritten => Own == (First.Arms.Count > 0 ? StrategyNames.Trial : StrategyNames.Adaptive);

    /// <summary>One for each metric by which some scenario can be ranked, the power first.</summary>
    public IReadOnlyList<MetricRankings> ByMetric { get; }

    /// <summary>The scenarios that a metric of theirs cannot rank.</summary>
    public IReadOnlyList<(ScenarioResult Result, Metric Metric)> Unranked { get; }

    public IEnumerable<StrategyRun> RunsOf(string strategy) => runs[strategy];

    /// <summary>"3 truths", or "3 scenarios" where the study varies more than the truth.</summary>
    public string Counted(int scenarios) => Count(
        scenarios,
        Campaign.Study.Varied.All(varied => varied.Path.Split('.')[0] == "simulation") ? "truth" : "scenario");

    /// <summary>" (with true ed50 = 60)", or nothing where there is only one scenario.</summary>
    public string Where(int scenario) => Scenarios.Count > 1 ? $" ({Names.With(scenario).Trim()})" : "";

    /// <summary>"75 patients at dose 0, 150 at dose 18.75 and 75 at dose 150", of a design without a look.</summary>
    public string ArmsOf(string strategy)
    {
        StrategyRun[] all = [.. RunsOf(strategy)];
        StrategyRun shown = all.MaxBy(run => run.Scenario == Names.Centre)!;
        Allocation arms = shown.Result.Allocation;
        bool varies = all.Select(run => run.Result.Allocation).Any(other => !other.Doses.SequenceEqual(arms.Doses)
            || other.Patients.Zip(arms.Patients).Any(pair => Math.Abs(pair.First - pair.Second) > 0.5));
        return AllocationText.Describe(arms) + (varies ? Where(shown.Scenario) : "");
    }

    /// <summary>Targets that the truth lacks are left out, so that the others can still be judged.</summary>
    private static Ranking? Rank(JudgedScenario scenario, Metric metric)
    {
        StrategyResult any = scenario.Result.Strategies.First().Value;
        string[] known = [.. metric.Estimands.Where(name => !double.IsNaN(any.Estimates[name].Truth))];
        if (metric is EstimationError error && known.Length > 0 && known.Length < error.Estimands.Count)
        {
            metric = error.Of(known);
        }

        return Verdicts.Unranked.HasUnidentifiedParameters(scenario.Result, metric)
            ? null
            : Ranking.Of(scenario.Result, metric);
    }
}
