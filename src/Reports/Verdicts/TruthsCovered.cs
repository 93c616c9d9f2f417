using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>Says what was simulated, and so what the verdict cannot speak for.</summary>
internal sealed class TruthsCovered(Evidence evidence)
{
    private const int MostNamed = 8;

    /// <summary>Whether every truth with an effect is the planning curve, in a study that is fully simulated.</summary>
    public bool OnlyTheGuess { get; } = IsOnlyTheGuess(evidence);

    /// <summary>The sentence that the headline ends with, where only the guess was simulated.</summary>
    public string? Limit() => OnlyTheGuess
        ? "Only the planning guess was simulated, so this says nothing about any other curve."
        : null;

    public Remark Describe() => new(Trials(), Phrases.Join(OtherCurves(), NoFlatCurve()));

    private static bool IsOnlyTheGuess(Evidence evidence)
    {
        ScenarioResult[] effective =
        [
            .. evidence.Scenarios.Where(each => StrategyRun.Of(each, each.Result.Strategies.First().Value).HasEffect)
                .Select(each => each.Result)
                .DistinctBy(result => string.Join('\n', result.Settings.Where(ShapesCurves).Select(each => each.Json))),
        ];
        return evidence.Scenarios.Count == evidence.Campaign.Study.ScenarioCount && effective.Length > 0
            && effective.All(result => IsTheGuess(evidence.Campaign.Study.ScenarioAt(result.Index).Scenario));
    }

    private static bool ShapesCurves(Studies.Setting setting) =>
        setting.Path.Split('.') is ["model" or "candidates", ..] or ["simulation"] or ["simulation", "truth", ..];

    private static bool IsTheGuess(Scenario scenario) => TruthText.CurveOf(scenario) is { } truth
        && truth.Type == scenario.Model.Type
        && truth.Parameters.All(pair => scenario.Model.Parameters.TryGetValue(pair.Key, out double planned)
            && Math.Abs(pair.Value - planned) <= 1e-9 * Math.Abs(planned));

    private string Trials()
    {
        long[] trials = [.. evidence.Scenarios.Select(scenario => scenario.Result.Trials)];
        int all = evidence.Campaign.Study.ScenarioCount;
        string which = (trials.Length < all ? $"{Count(trials.Length)} of " : "") + $"the {Count(all)} scenarios";
        string basis = trials.Distinct().ToArray() switch
        {
            [var each] when all == 1 => Count(each, "simulated trial"),
            [var each] => $"{Count(each, "simulated trial")} in {(trials.Length > 1 ? "each of " : "")}{which}",
            _ => $"a total of {Count(trials.Sum(), "simulated trial")} over {which}",
        };
        string[] departures =
        [
            .. TruthText.Departures(evidence.First)
                .Where(departure => !evidence.Campaign.Study.Varied.Any(varied => departure.IsSetBy(varied.Path)))
                .Select(departure => departure.Words),
        ];
        return $"This rests on {basis}{(departures.Length > 0 ? $", with {List(departures)}" : "")}"
            + (evidence.Campaign.Complete ? "." : ", and may change: the campaign is not complete.");
    }

    private string? OtherCurves()
    {
        IReadOnlyList<(string Name, Model Model)> candidates = evidence.First.CandidateCurves();
        string truths = candidates.Count is > 1 and <= MostNamed
            ? $"as in vary: {{simulation.truth: [{string.Join(", ", candidates.Select(each => each.Name))}]}}"
            : "by varying simulation.truth";
        return OnlyTheGuess ? $"Simulate other curves before you choose a design, {truths}." : null;
    }

    private string? NoFlatCurve()
    {
        StrategyRun[] runs = [.. evidence.RunsOf(evidence.Own)];
        bool isWhole = evidence.Scenarios.Count == evidence.Campaign.Study.ScenarioCount;
        return isWhole && runs.Any(run => run.Result.Test is not null) && !runs.Any(run => run.IsFlat)
            ? $"The type I error is not shown: for that, add the truth {Simulation.Flat}."
            : null;
    }
}
