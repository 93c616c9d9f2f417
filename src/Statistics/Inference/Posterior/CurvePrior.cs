namespace DoseGrain.Statistics;

/// <summary>
/// The prior of the arms' means, e₀ + Δ g(θ): a candidate by its weight, its shape g, the largest effect Δ, and the
/// control's mean e₀. It holds workspaces, and is not thread-safe.
/// </summary>
internal sealed class CurvePrior
{
    /// <summary>The default standard deviation of Δ, as a multiple of the candidates' largest effect.</summary>
    private const double DefaultSpread = 2;

    /// <summary>The microseconds of a candidate's posterior in a usual trial, by its uncertain parameters.</summary>
    private static readonly double[] CostByAxes = [0.5, 1.5, 20, 800];

    private readonly Lanes[] scores;
    private readonly Lanes[] shape;

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    /// <param name="further">Keys beyond those that the scenario names.</param>
    public CurvePrior(Scenario scenario, params IEnumerable<double> further)
    {
        PriorSettings settings = scenario.Prior ?? new PriorSettings();
        IReadOnlyList<Candidate> candidates = scenario.TestCandidates;
        var effects = new CandidateEffects(scenario);
        Doses = new PosteriorDoses(scenario, further);
        Direction = effects.Direction;
        EffectMean = settings.EffectMean;
        EffectSd = settings.EffectSd
            ?? (DefaultSpread * effects.Means.Max(means => means.Max(mean => Math.Abs(mean - means[0]))));
        Weights = [.. candidates.Select(one => one.Weight / candidates.Sum(each => each.Weight))];
        Shapes = [.. candidates.Select(candidate => new CandidateShape(scenario, candidate, Doses))];
        Control = settings.Control is { } history ? new ControlPrior(scenario, history) : null;
        scores = new Lanes[Shapes.Max(own => own.Axes.Length)];
        shape = new Lanes[Doses.Count];
    }

    public PosteriorDoses Doses { get; }

    /// <summary>1 if a higher response is the benefit, and −1 if a lower one is.</summary>
    public int Direction { get; }

    public double EffectMean { get; }

    public double EffectSd { get; }

    /// <summary>The candidates' prior probabilities.</summary>
    public double[] Weights { get; }

    public CandidateShape[] Shapes { get; }

    /// <summary>Null for a flat prior.</summary>
    public ControlPrior? Control { get; }

    /// <summary>
    /// A rough guess of the microseconds that one trial's posterior takes. A larger trial has a narrower posterior,
    /// which needs more cells.
    /// </summary>
    public double CostOf(int patients) => Shapes.Sum(own => CostByAxes[own.Axes.Length]) * (Control?.Parts.Length ?? 1)
        * Math.Clamp(Math.Sqrt(patients / 300.0), 1, 100);

    /// <summary>Draws a curve's effects, positive in the direction of benefit.</summary>
    /// <param name="effects">Gets them by row.</param>
    /// <returns>The largest effect, Δ.</returns>
    public double DrawEffects(ref RandomStream random, Span<double> effects)
    {
        double largest = EffectMean + (EffectSd * random.Normal());
        int candidate = 0;
        for (double rest = random.Uniform(); candidate < Weights.Length - 1 && (rest -= Weights[candidate]) >= 0;)
        {
            candidate++;
        }

        ShapeAxis[] axes = Shapes[candidate].Axes;
        for (int a = 0; a < axes.Length; a++)
        {
            scores[a] = Lanes.Of(axes[a].Quantile(random.Uniform()));
        }

        _ = Shapes[candidate].Evaluate(scores, shape);
        for (int row = 0; row < shape.Length; row++)
        {
            effects[row] = largest * shape[row].ToScalar();
        }

        return largest;
    }
}
