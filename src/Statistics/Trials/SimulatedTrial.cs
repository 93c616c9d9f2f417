namespace DoseGrain.Statistics;

/// <summary>One simulated trial of a batch, with its results. The next batch reuses the object.</summary>
internal sealed class SimulatedTrial(int responses, int estimands, int measures) : Trial(new StagedData(responses))
{
    public RandomKey Key { get; private set; }

    /// <summary>Has a meaning only where the scenario has a calendar.</summary>
    public Timeline Timeline { get; } = new();

    /// <summary>
    /// The efficiency of the trial's allocation under the truth; NaN where the criterion has no meaning there.
    /// </summary>
    public double Efficiency { get; set; }

    /// <summary>Whether each estimate's interval holds the truth; null where it has none.</summary>
    public bool?[] Covered { get; } = new bool?[estimands];

    /// <summary>Its value of each of the experiment's measures; NaN where it has none.</summary>
    public double[] Measures { get; } = new double[measures];

    /// <summary>Whether its test rejected a flat curve.</summary>
    public bool Rejected { get; set; }

    /// <summary>The true effects, where the scenario has a posterior.</summary>
    public TrueEffects? Truth { get; set; }

    /// <summary>Its decision; null without decision rules, or without a posterior.</summary>
    public Conclusion? Conclusion { get; set; }

    /// <summary>The posterior probability that the largest effect exceeds its true value; NaN without one.</summary>
    public double AboveTruth { get; set; }

    /// <summary>Resets a batch to consecutive trials with no patients yet.</summary>
    public static void Begin(ReadOnlySpan<SimulatedTrial> batch, RandomKey seed, long first)
    {
        for (int t = 0; t < batch.Length; t++)
        {
            SimulatedTrial trial = batch[t];
            trial.Key = seed.Then(first + t);
            trial.Data.Clear();
            trial.Timeline.Clear();
            trial.Diagnostics = Diagnostics.None;
            trial.Decision.Stop = trial.Decision.NoDoseLeft = false;
            (trial.Decision.Early, trial.Decision.Closed) = (null, default);
        }
    }
}
