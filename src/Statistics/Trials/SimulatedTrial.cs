namespace DoseGrain.Statistics;

/// <summary>A place in a batch: one simulated trial, and what it came to. The next batch overwrites it.</summary>
internal sealed class SimulatedTrial(int responses, int estimands, int measures) : Trial(new StagedData(responses))
{
    public RandomKey Key { get; private set; }

    /// <summary>That of its whole patients under the truth; NaN where the criterion has no meaning there.</summary>
    public double Efficiency { get; set; }

    /// <summary>The model's free parameters, then the targets.</summary>
    public Estimate[] Estimates { get; } = new Estimate[estimands];

    /// <summary>Its value of each of the experiment's measures; NaN where it has none.</summary>
    public double[] Measures { get; } = new double[measures];

    /// <summary>The candidate that the final analysis selected, or −1.</summary>
    public int Selected { get; set; }

    public void Begin(RandomKey key)
    {
        Key = key;
        Data.Clear();
        Diagnostics = Diagnostics.None;
    }
}
