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

    internal string[] CandidateNames => Candidate.NamesOf(Candidates);
}

/// <summary>
/// A candidate curve. Weights are relative; the name defaults to the curve's type, numbered if need be.
/// </summary>
public sealed record Candidate(Model Model, double Weight = 1, string? Name = null)
{
    /// <summary>Bounds of its fit by parameter name, in place of the scenario's and the defaults.</summary>
    public IReadOnlyDictionary<string, Interval>? Bounds { get; init; }

    internal static string[] NamesOf(IEnumerable<Candidate> candidates) =>
        Names.Distinct(candidates.Select(one => one.Name ?? one.Model.Type));
}
