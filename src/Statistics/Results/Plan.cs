namespace DoseGrain.Statistics;

// In every result, NaN stands for a number that does not exist, and the warnings say why.
// A null property does not apply to the scenario.

/// <summary>Doses in ascending order, their shares, and whole patients where the total is known.</summary>
public sealed record Design(IReadOnlyList<double> Doses, IReadOnlyList<double> Weights, IReadOnlyList<int>? Patients)
{
    /// <summary>In a study with arms: the name of the arm at each dose. A comparator's dose is NaN.</summary>
    public IReadOnlyList<string>? Arms { get; init; }
}

/// <summary>Proof of optimality: no design is better by more than the factor 1 / bound.</summary>
public sealed record Certificate(double EfficiencyBound, bool Certified);

/// <summary>The efficiency under one part of a compound or robust criterion, against that part's own optimum.</summary>
public sealed record Part(string Name, double Efficiency);

/// <summary>A design's efficiency against the best one-stage design, and the extra patients that it needs.</summary>
public sealed record Comparison(double Efficiency, double ExtraPatientsPercent)
{
    /// <summary>The design's efficiencies under the parts of the criterion, where there are several.</summary>
    public IReadOnlyList<Part>? Parts { get; init; }

    /// <summary>The study's test, if any, under the compared design.</summary>
    public DesignTest? Test { get; init; }

    public static Comparison Of(double efficiency) =>
        new(efficiency, efficiency > 0 ? 100 * ((1 / efficiency) - 1) : double.NaN);
}

/// <summary>What the dose levels and share bounds cost: the design against the optimum without them.</summary>
/// <param name="AgainstFreeShares">Against the same levels with any shares; null without share bounds.</param>
/// <param name="AgainstFreeDoses">Against any doses in the range, with any shares.</param>
public sealed record ConstraintCost(Comparison? AgainstFreeShares, Comparison AgainstFreeDoses);

/// <summary>The patients that give every target at most the wanted asymptotic standard error.</summary>
/// <param name="Target">The target that needs the most patients.</param>
public sealed record SampleSize(double StandardError, double Patients, string Target);

/// <summary>The optimal design of a scenario at its planning values.</summary>
public sealed record Plan
{
    /// <summary>The stage being chosen.</summary>
    public required Design Design { get; init; }

    /// <summary>The chosen stage pooled with any earlier stages.</summary>
    public Design? Overall { get; init; }

    /// <summary>The criterion's information, for the pooled design.</summary>
    public required double Value { get; init; }

    public required Certificate Certificate { get; init; }

    /// <summary>Target doses at the planning values, such as edp50, med and bestDose.</summary>
    public required IReadOnlyDictionary<string, double> Targets { get; init; }

    /// <summary>The targets' asymptotic standard errors, where the number of patients is known.</summary>
    public IReadOnlyDictionary<string, double>? StandardErrors { get; init; }

    public required IReadOnlyList<Part> Parts { get; init; }

    public required IReadOnlyDictionary<string, Comparison> Compare { get; init; }

    public ConstraintCost? Constraints { get; init; }

    public SampleSize? SampleSize { get; init; }

    /// <summary>The study's test, if any, for the whole trial with this design and no adaptation.</summary>
    public DesignTest? Test { get; init; }

    /// <summary>The test under the study's own stages, where all have fixed doses.</summary>
    public DesignTest? StagesTest { get; init; }

    /// <summary>
    /// The team's own trial: that of a study with arms, or with doses whose stages all have theirs. With arms,
    /// <see cref="Design"/> and <see cref="Test"/> describe it too, and there is no certificate.
    /// </summary>
    public TrialPlan? Trial { get; init; }

    /// <summary>Beside a <see cref="Trial"/>, where the study states a criterion: the optimal shares.</summary>
    public OptimalAdvice? Optimal { get; init; }

    /// <summary>Where the study has a prior or a decision: what the prior assumes.</summary>
    public PriorSummary? Prior { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}

/// <summary>
/// The sensitivity function over the dose region. With free shares a design is optimal exactly when the function
/// nowhere exceeds 1.
/// </summary>
public sealed record SensitivityCurve(IReadOnlyList<double> Doses, IReadOnlyList<double> Values)
{
    /// <summary>In a study with arms: the name of the arm at each dose. A comparator's dose is NaN.</summary>
    public IReadOnlyList<string>? Arms { get; init; }
}
