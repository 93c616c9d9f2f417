using DoseGrain.Statistics;
using DoseGrain.Studies;
using static System.FormattableString;
using static DoseGrain.Silo.Web.Pages.StatusText;

namespace DoseGrain.Client;

/// <summary>Tells the user, before any work, that a study's scenarios will take long.</summary>
internal static class LongRun
{
    private const double LongSeconds = 600;

    /// <summary>A sweep's time is judged from this many of its scenarios, evenly spread.</summary>
    private const int Sampled = 7;

    /// <param name="workers">The computing threads; null on a cluster, where their number is not known yet.</param>
    public static IEnumerable<string> Warnings(Study study, int? workers)
    {
        RunTime[] times =
        [
            .. Enumerable.Range(0, Sampled).Select(
                i => (int)((study.ScenarioCount - 1L) * i / (Sampled - 1))).Distinct()
                .Select(index => RunTime.Of(study.ScenarioAt(index).Scenario)),
        ];

        // Scenarios that differ only in what is simulated share their null trials.
        double protocols = study.Varied.Where(axis => !axis.Path.StartsWith("simulation", StringComparison.Ordinal))
            .Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        double seconds = ((study.ScenarioCount * times.Average(time => time.TrialSeconds))
            + (protocols * times.Average(time => time.CalibrationSeconds))) / (workers ?? 1);
        if (seconds > LongSeconds)
        {
            string key = times.MaxBy(time => time.TrialSeconds + time.CalibrationSeconds)!.CostliestKey;
            string threads = workers is null or 1 ? "one worker" : Invariant($"{workers} workers");
            Simulation? simulation = study.ScenarioAt(0).Scenario.Simulation;
            string time = (simulation is { Precision: not null } or { PrecisionOf.Count: > 0 } ? "up to " : "")
                + Duration(Math.Round(seconds / 60) * 60);
            yield return $"By a rough estimate this study takes {time} on {threads}"
                + (study.ScenarioCount > 1 ? Invariant($", over its {study.ScenarioCount:N0} scenarios") : "")
                + $". The setting that costs most is {key}. An interrupted campaign resumes where it stopped.";
        }
    }
}
