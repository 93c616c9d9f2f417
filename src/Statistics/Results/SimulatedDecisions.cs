namespace DoseGrain.Statistics;

// Effects here are over the control, on the link's scale, and positive in the direction of benefit.

/// <summary>One arm in a strategy's simulated trials.</summary>
/// <param name="Dose">Null for a comparator.</param>
/// <param name="Patients">The mean number enrolled.</param>
public sealed record SimulatedArm(string Name, double? Dose, double Patients)
{
    /// <summary>With a dose rule: the chance of a go with this arm's dose.</summary>
    public Rate? Chosen { get; init; }

    /// <summary>With a rule that closes arms: the chance that an interim closes this arm.</summary>
    public Rate? Closed { get; init; }
}

/// <summary>The decisions of those trials whose true largest effect, drawn from the prior, lies in a range.</summary>
/// <param name="Low">Infinite for the first range.</param>
/// <param name="High">Infinite for the last range.</param>
/// <param name="Effect">The mean of the trials' true largest effects.</param>
public sealed record DecisionsAtEffect(double Low, double High, double Effect, Rate Go, Rate Consider, Rate Stop);

/// <summary>What a scenario's one true curve means for the decision.</summary>
/// <param name="Largest">The largest effect among the doses; if none helps, the most harmful.</param>
/// <param name="Arms">Each arm's effect, in the order of <see cref="StrategyResult.Arms"/>.</param>
public sealed record TrueEffectSummary(double Largest, IReadOnlyList<double> Arms)
{
    /// <summary>The arms with the least dose whose effect exceeds the dose rule's: several if regimens tie.</summary>
    public IReadOnlyList<string> RightArms { get; init; } = [];
}
