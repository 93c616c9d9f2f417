namespace DoseGrain.Statistics;

public enum RobustMethod
{
    /// <summary>Maximise the prior mean of the log information.</summary>
    Bayesian,

    /// <summary>Maximise the least efficiency.</summary>
    Maximin,
}

/// <summary>Uncertainty about the curve: ranges of the model's parameters, or candidate curves, but not both.</summary>
public sealed record Robustness(RobustMethod Method)
{
    public IReadOnlyDictionary<string, Interval> Ranges { get; init; } = new Dictionary<string, Interval>();

    public IReadOnlyList<Candidate> Candidates { get; init; } = [];

    internal string[] CandidateNames => Names.Distinct(Candidates.Select(one => one.Name ?? one.Model.Type));
}

/// <summary>
/// A candidate curve. Weights are relative; the name defaults to the curve's type, numbered if need be.
/// </summary>
public sealed record Candidate(Model Model, double Weight = 1, string? Name = null);
