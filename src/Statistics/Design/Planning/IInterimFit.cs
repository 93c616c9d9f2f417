namespace DoseGrain.Statistics;

/// <summary>What a prior learns from at a look: the curves fitted to the data so far.</summary>
internal interface IInterimFit
{
    /// <summary>The fit of the scenario's model.</summary>
    Estimator Main { get; }

    /// <summary>The fit that decisions rest on: the selected candidate's, or else the model's.</summary>
    Estimator Leading { get; }

    /// <summary>The selected candidate, or −1.</summary>
    int Selected { get; }

    Estimator Candidate(int index);

    /// <summary>A candidate's weight in the light of the data.</summary>
    double WeightOf(int candidate);

    /// <summary>The model's free parameters with their standard errors. They last until the next call.</summary>
    ReadOnlySpan<Estimate> WaldEstimates();
}
