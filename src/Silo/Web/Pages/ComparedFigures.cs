using DoseGrain.Reports;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>One number of a campaign. Two campaigns' figures are paired by their scenario, strategy and name.</summary>
/// <param name="Mcse">Its Monte Carlo standard error; 0 for a number that is not simulated.</param>
internal sealed record Figure(string Scenario, string Strategy, string Name, double Value, double Mcse, bool IsRate);

/// <summary>The numbers by which campaigns are compared.</summary>
internal static class ComparedFigures
{
    /// <summary>A study with arms calls this strategy "trial", and one with doses "adaptive".</summary>
    private const string OwnStrategy = "the trial as written";

    public static IEnumerable<Figure> Of(Document results) => (results switch
    {
        CampaignDocument campaign => campaign.Scenarios.SelectMany(scenario => Of(campaign.Study, scenario)),
        SearchDocument search => Of(search),
        StressDocument stress => stress.Result.Departures.Values.SelectMany(each => each.Scenarios).Select(Of),
        _ => [],
    }).Where(figure => double.IsFinite(figure.Value));

    private static IEnumerable<Figure> Of(Study study, ScenarioResult result)
    {
        string scenario = string.Join(
            ", ",
            result.Settings.OrderBy(each => each.Path, StringComparer.Ordinal).Select(x => $"{x.Path} = {x.Label}"));
        if (result.Plan.TestsOwnFirst() is [{ Test: var test }, ..]
            && (test.Simulated is { } simulated ? simulated.SampleSize : test.SampleSize) is { } size)
        {
            yield return new(scenario, "the plan", "Sample size", size.Patients, 0, IsRate: false);
        }

        Scenario assumed = study.ScenarioAt(result.Index).Scenario;
        foreach ((string name, StrategyResult strategy) in result.Strategies)
        {
            string called = name is "trial" or "adaptive" ? OwnStrategy : name;
            foreach ((string figure, double value, double mcse, bool isRate) in Of(strategy, assumed))
            {
                yield return new(scenario, called, figure, value, mcse, isRate);
            }
        }
    }

    private static IEnumerable<(string, double, double, bool)> Of(StrategyResult result, Scenario scenario)
    {
        foreach ((string name, Rate mean) in result.Measures)
        {
            MeasureInfo measure = Measures.Find(name);
            string title = (name, result.Test) switch
            {
                (TestPower.Key, _) when scenario.DrawsTruths => "Assurance",
                (TestPower.Key, { } test) => TestPower.NameOf(test),
                _ => measure.Title,
            };
            yield return (title, mean.Value, mean.Mcse, measure.IsRate);
        }

        string[] targets = [.. scenario.TargetNames];
        foreach ((string name, EstimateSummary estimate) in result.Estimates.Where(each => targets.Contains(each.Key)))
        {
            double found = (double)estimate.Count / result.Trials;
            yield return ($"{Target(name)} found", found, Math.Sqrt(found * (1 - found) / result.Trials), true);
            yield return ($"{Target(name)} bias, where found", estimate.Bias, estimate.BiasMcse, false);
            yield return ($"{Target(name)} RMSE, where found", estimate.Rmse, estimate.RmseMcse, false);
            yield return ($"{Target(name)} coverage", estimate.Coverage, estimate.CoverageMcse, true);
        }

        if (result.Efficiency.Count > 0)
        {
            yield return ("Mean large-sample efficiency", result.Efficiency.Mean, result.Efficiency.Mcse, true);
        }
    }

    private static IEnumerable<Figure> Of(SearchDocument search)
    {
        SearchResult result = search.Result;
        string goal = Capitalise(SearchSentences.Name(result.Objective, search.Study.ScenarioCount > 1));
        (string Name, ProtocolResult? Protocol)[] protocols =
            [("the winner", result.Best), ("the best one-stage design", result.OneStage), (OwnStrategy, result.Start)];
        return from each in protocols
               where each.Protocol is not null
               select new Figure("Search", each.Name, goal, each.Protocol.Value, each.Protocol.Mcse, IsRate: false);
    }

    private static Figure Of(StressRate rate) => new(
        rate.Condition, $"truth {rate.Truth}", rate.FlatTruth ? "Type I error" : "Power", rate.Value, rate.Mcse, true);
}
