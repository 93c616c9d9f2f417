namespace DoseGrain.Statistics;

/// <summary>
/// What is believed about the curve before the trial. Effects are on the link's scale, and positive in the direction of
/// benefit. The candidates' weights are their prior probabilities.
/// </summary>
public sealed record PriorSettings
{
    /// <summary>The mean of the normal prior of the largest effect among the arms.</summary>
    public double EffectMean { get; init; }

    /// <summary>The standard deviation of that prior; by default twice the candidates' largest effect.</summary>
    public double? EffectSd { get; init; }

    /// <summary>
    /// The standard deviation of each shape parameter's logarithm about the candidate's value; by default 1 for a dose
    /// and 0.5 for an exponent. A 0 fixes the parameter.
    /// </summary>
    public double? ShapeSd { get; init; }

    /// <summary>In place of <see cref="ShapeSd"/>, for the parameters that it names.</summary>
    public IReadOnlyDictionary<string, double> ShapeSdOf { get; init; } = new Dictionary<string, double>();

    /// <summary>Without earlier controls, the control's mean has a flat prior.</summary>
    public HistoricalControls? Control { get; init; }
}

/// <summary>The control arms of earlier trials, from which the control's mean gets its prior.</summary>
public sealed record HistoricalControls(IReadOnlyList<HistoricalArm> History)
{
    /// <summary>
    /// The scale of the half-normal prior of the standard deviation between the trials' true means; by default half the
    /// standard deviation of one patient's outcome.
    /// </summary>
    public double? Heterogeneity { get; init; }

    /// <summary>The weight of a vague part, which takes over if the new control differs from the history.</summary>
    public double Robust { get; init; }
}

/// <summary>
/// One earlier control arm: a mean with its standard error, a mean with a standard deviation and patients, or
/// responders among patients.
/// </summary>
public sealed record HistoricalArm
{
    /// <summary>On the link's scale.</summary>
    public double? Mean { get; init; }

    public double? Se { get; init; }

    public double? Sd { get; init; }

    public int? Patients { get; init; }

    public int? Responders { get; init; }
}
