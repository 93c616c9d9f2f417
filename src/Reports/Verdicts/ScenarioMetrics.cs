using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Verdicts;

/// <summary>A simulated scenario with the metrics by which its trials are judged.</summary>
/// <param name="Metrics">The main one first.</param>
/// <param name="Level">The confidence level of its intervals.</param>
internal sealed record JudgedScenario(ScenarioResult Result, IReadOnlyList<Metric> Metrics, double Level)
{
    /// <summary>Whether each trial draws its truth from the prior.</summary>
    public bool DrawsTruths { get; init; }

    /// <summary>With a decision: the least effect that is worth having.</summary>
    public double? Minimum { get; init; }

    /// <summary>The metric of the criterion's targets, if it has any.</summary>
    public EstimationError? Targets => Metrics.OfType<EstimationError>().FirstOrDefault(each => each.Aim == "targets");

    /// <summary>The summaries of the metrics' estimands that have a true value.</summary>
    public IEnumerable<EstimateSummary> Estimates(StrategyResult strategy) => Metrics
        .SelectMany(metric => metric.Estimands)
        .Select(name => strategy.Estimates[name])
        .Where(summary => !double.IsNaN(summary.Truth));
}

/// <summary>Finds each scenario's metrics: the power of its test, and those that its criterion calls for.</summary>
internal sealed class ScenarioMetrics(Study study)
{
    /// <summary>Building a scenario takes far longer than judging it, and most sweeps keep their metrics.</summary>
    private readonly Dictionary<string, JudgedScenario> known = [];

    public JudgedScenario Of(ScenarioResult result)
    {
        string[] estimands = [.. result.Strategies.Take(1).SelectMany(pair => pair.Value.Estimates.Keys)];
        IEnumerable<string> settings = result.Settings
            .Where(setting => setting.Path.Split('.') is ["criterion" or "fit" or "candidates" or "doses", ..]
                or ["arms" or "test"] or ["arms", _] or ["arms", _, "dose"])
            .Select(setting => setting.Json);
        string key = string.Join('\n', estimands.Concat(settings));
        if (!known.TryGetValue(key, out JudgedScenario? like))
        {
            Scenario scenario = study.ScenarioAt(result.Index).Scenario;
            like = known[key] = new(result, [.. Of(scenario, estimands)], scenario.Fit.Level);
        }

        if (result.Plan.Prior is not null)
        {
            Scenario own = study.ScenarioAt(result.Index).Scenario;
            like = like with { DrawsTruths = own.DrawsTruths, Minimum = own.Decision?.Minimum };
        }

        TestPower power = like.DrawsTruths ? TestPower.Assurance : TestPower.Instance;
        bool hasPower = result.Strategies.Any(pair => TestPower.Exists(pair.Value));
        return like with { Result = result, Metrics = hasPower ? [power, .. like.Metrics] : like.Metrics };
    }

    /// <summary>Whether a study asks only for its power or its decisions: it has arms, and no criterion.</summary>
    public static bool IsOnlyAboutPower(Scenario scenario) =>
        scenario is { StatesCriterion: false } and ({ Test: not null } or { Decision: not null });

    private static IEnumerable<Metric> Of(Scenario scenario, string[] estimands)
    {
        if (IsOnlyAboutPower(scenario))
        {
            yield break;
        }

        string[] targets = [.. estimands.Intersect(scenario.TargetNames)];
        Criterion[] parts = [.. Parts(scenario.Criterion)];
        if (targets.Length > 0)
        {
            yield return EstimationError.OfTargets(targets, new Interval(scenario.Doses.Min, scenario.Doses.Max));
        }

        // Where the analysis chooses among curves, the parameters of one of them say little of what it achieved.
        string[] free = [.. estimands.Except(targets)];
        string[] parameters = [.. parts.SelectMany(part => Parameters(part, free)).Intersect(free)];
        bool chooses = scenario.Candidates.Count > 1;
        if (parts.Any(part => part is EffectsCriterion) || (chooses && parameters.Length > 0))
        {
            yield return EffectError.Instance;
        }

        if (parameters.Length > 0 && !chooses)
        {
            yield return EstimationError.OfParameters(parameters);
        }

        if (parts.Any(part => part is TCriterion or DtCriterion))
        {
            yield return RivalRejection.Instance;
        }
    }

    private static IEnumerable<Criterion> Parts(Criterion criterion) => criterion is CompoundCriterion compound
        ? compound.Parts.SelectMany(part => Parts(part.Criterion))
        : [criterion];

    private static IEnumerable<string> Parameters(Criterion part, string[] free) => part switch
    {
        DCriterion { Parameters: { } some } => some,
        TCriterion or TargetCriterion or EffectsCriterion => [],
        _ => free,
    };
}
