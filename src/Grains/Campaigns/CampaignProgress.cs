using System.Diagnostics;
using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Grains;

/// <summary>A running campaign's count of its scenarios, trials and time, from a stored record onwards.</summary>
/// <param name="since">The <see cref="Stopwatch"/> timestamp at which it was submitted or woken.</param>
internal sealed class CampaignProgress(CampaignRecord start, long since)
{
    /// <summary>Rates are taken over this many checkpoints, so that they follow a cluster that changes.</summary>
    private const int RateSamples = 30;

    private readonly Dictionary<int, long> open = new(start.Counts.Open);
    private readonly Queue<int> resumed = new(start.Counts.Open.Keys.Order());
    private readonly Queue<CampaignRecord> samples = new([start]);
    private readonly Dictionary<string, CalibrationProgress> openCalibrations = new(start.Calibrations.Open);

    /// <summary>The protocols whose calibration was under way at the start, or has begun since.</summary>
    private readonly HashSet<string> protocols = [.. start.Calibrations.Open.Keys.Select(ProtocolOf)];
    private int protocolsBegun = start.Calibrations.Begun;
    private long nullTrials = start.Calibrations.Trials;
    private int started = start.Counts.Started;
    private long trials = start.Counts.Trials;
    private long spared = start.Counts.Spared;

    /// <summary>Null unless the campaign is a search.</summary>
    public SearchStatus? Search { get; set; } = start.Search;

    /// <summary>The scenario to start next, those that were under way first; null when there is none.</summary>
    public int? TakeNext()
    {
        if (resumed.TryDequeue(out int index))
        {
            return index;
        }

        if (started == start.Scenarios)
        {
            return null;
        }

        open[started] = 0;
        return started++;
    }

    public void Report(int scenario, long storedTrials)
    {
        if (open.TryGetValue(scenario, out long known))
        {
            open[scenario] = Math.Max(known, storedTrials);
        }
    }

    /// <summary>A distribution's null trials are counted once, however many scenarios ask for it.</summary>
    public void Report(string distribution, CalibrationProgress progress)
    {
        if (progress.Done < progress.Trials)
        {
            openCalibrations[distribution] = progress;
            protocolsBegun += start.Calibrations.Protocols > 0 && protocols.Add(ProtocolOf(distribution)) ? 1 : 0;
        }
        else if (openCalibrations.Remove(distribution))
        {
            nullTrials += progress.Trials;
        }
    }

    public void Finish(int scenario, ScenarioEnd end)
    {
        open.Remove(scenario);
        trials += end.Trials;
        spared += end.Spared;
    }

    /// <summary>A search counts its own trials, and at its end those that it has left unspent.</summary>
    public void Count(long spent, long unspent = 0) => (trials, spared) = (spent, unspent);

    /// <summary>Goes through every scenario again. Those that are stored as done answer at once.</summary>
    public void RestartCount() => (started, trials, spared) = (0, 0, 0);

    public CampaignRecord Snapshot()
    {
        CampaignRecord now = start with
        {
            Counts = new ScenarioCounts(started, new Dictionary<int, long>(open), trials, spared),
            Calibrations = start.Calibrations with
            {
                Open = openCalibrations.ToDictionary(),
                Trials = nullTrials,
                Begun = protocolsBegun,
            },
            Search = Search,
            Seconds = start.Seconds + Stopwatch.GetElapsedTime(since).TotalSeconds,
        };
        CampaignRecord then = samples.Count < RateSamples ? samples.Peek() : samples.Dequeue();
        samples.Enqueue(now);
        double seconds = now.Seconds - then.Seconds;
        double gained = now.WorkDone - then.WorkDone;
        long newTrials = Math.Max(0, now.Counts.TrialsDone - then.Counts.TrialsDone);
        return now with
        {
            TrialsPerSecond = now.Counts.TrialsDone > 0 ? newTrials / seconds : null,
            SecondsLeft = gained > 0 ? (now.Work - now.WorkDone) * seconds / gained : null,
        };
    }

    /// <summary>A distribution's name is its protocol's, a slash and its node.</summary>
    private static string ProtocolOf(string distribution) => distribution.Split('/')[0];
}
