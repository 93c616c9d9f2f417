using DoseGrain.Statistics;

namespace DoseGrain.Studies;

/// <summary>The <see cref="RunTime"/> of a whole campaign on one worker, which is as rough as its parts.</summary>
/// <param name="CostliestKey">The study's key that accounts for most of the time.</param>
/// <param name="Scenarios">0 for a search, which has no list of scenarios.</param>
/// <param name="MayEndEarly">Whether a precision may end the trials before that time.</param>
internal sealed record CampaignTime(double Seconds, string CostliestKey, int Scenarios, bool MayEndEarly)
{
    /// <summary>The time is judged from this many scenarios, evenly spread.</summary>
    private const int Sampled = 7;

    public static CampaignTime Of(Study study) =>
        Of(study.ScenarioCount, study.ProtocolCount, index => study.ScenarioAt(index).Scenario);

    public static CampaignTime Of(StressTest stress) =>
        Of(stress.ScenarioCount, protocols: 1, index => ScenarioJson.Read(stress.ScenarioJsonAt(index)));

    /// <summary>A search spends its budget on protocols that cost about what the study's own does.</summary>
    public static CampaignTime Of(Search search)
    {
        Scenario first = search.Study.ScenarioAt(0).Scenario;
        string own = first.Arms.Count > 0 ? StrategyNames.Trial : StrategyNames.Adaptive;
        Simulation simulation =
            (first.Simulation ?? new Simulation()) with { Trials = search.Trials, Strategies = [own] };
        var time = RunTime.Of(first with { Simulation = simulation });
        string key = time.CostliestKey == "simulation.trials" ? "optimize.trials" : time.CostliestKey;
        return new CampaignTime(time.TrialSeconds + time.CalibrationSeconds, key, Scenarios: 0, MayEndEarly: true);
    }

    /// <param name="protocols">How many calibrations the scenarios share.</param>
    private static CampaignTime Of(int scenarios, int protocols, Func<int, Scenario> scenarioAt)
    {
        Scenario[] some =
        [
            .. Enumerable.Range(0, Sampled).Select(i => (int)((scenarios - 1L) * i / (Sampled - 1))).Distinct()
                .Select(scenarioAt),
        ];
        RunTime[] times = Array.ConvertAll(some, RunTime.Of);
        double trials = scenarios * times.Average(time => time.TrialSeconds);
        double nullTrials = protocols * times.Average(time => time.CalibrationSeconds);
        string key = times.MaxBy(time => time.TrialSeconds + time.CalibrationSeconds)!.CostliestKey;

        // In one scenario the null trials may cost most, and yet over all scenarios the trials.
        key = key == "test.trials" && trials > nullTrials ? "simulation.trials" : key;
        return new CampaignTime(trials + nullTrials, key, scenarios, Blocks.Of(some[0]).StopsEarly);
    }
}
