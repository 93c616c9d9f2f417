namespace DoseGrain.Statistics;

/// <summary>
/// A design for the stage being chosen, with the value and upper bound of the pooled design, per patient.
/// </summary>
internal sealed record Optimum(DesignMeasure Design, Solution Solution);

/// <summary>
/// What is assumed of the true curve before any data, and the designs that follow from it. A local design is that of a
/// one-point prior; a maximin design maximises the least efficiency over the prior's support. An interim makes it a
/// <see cref="RefittedPrior"/>. It solves nothing until it is asked, and is not thread-safe.
/// </summary>
internal abstract class Prior(Scenario scenario, CancellationToken cancellation)
{
    protected const double Tolerance = 1e-9;

    /// <summary>
    /// No design can be more efficient than this relative to a certified optimum, even a maximin one.
    /// </summary>
    private const double GreatestExcess = 1.001;

    private readonly RivalAudit audit = new();
    private (string Name, Prior? Prior)[]? parts;

    /// <summary>The scenario's criterion under this prior.</summary>
    public Objective Objective => field ??= CreateObjective();

    /// <summary>The form of each curve that a posterior weighs.</summary>
    public abstract IEnumerable<Model> Support { get; }

    public Scenario Scenario => scenario;

    public bool IsMaximin => scenario.Robust?.Method == RobustMethod.Maximin;

    public Solver Solver { get; } = new(scenario.Doses, fine: true) { Cancellation = cancellation };

    public List<string> Warnings { get; } = [];

    /// <summary>The best design for a single stage.</summary>
    public Optimum OneStage => field ??= Audited(DesignMeasure.None);

    protected Problem Problem { get; } = new(scenario);

    protected CancellationToken Cancellation => cancellation;

    public static Prior Of(Scenario scenario, CancellationToken cancellation) => scenario.Robust switch
    {
        null => new PointPrior(scenario, cancellation),
        { Candidates.Count: > 0 } => new CandidatePrior(scenario, cancellation),
        { Method: RobustMethod.Bayesian } => new UniformPrior(scenario, cancellation),
        _ => new MaximinBox(scenario, cancellation),
    };

    /// <summary>The best stage to add to earlier ones, whose weights are relative to it.</summary>
    public Optimum After(DesignMeasure earlier) => earlier.Count == 0 ? OneStage : Audited(earlier);

    /// <summary>ln φ of a design whose weights sum to 1.</summary>
    public virtual double Value(DesignMeasure design) => Objective.Exact(design);

    /// <summary>A design's efficiency relative to the best one-stage design.</summary>
    public double Efficiency(DesignMeasure design)
    {
        double efficiency = Math.Exp(Value(design) - OneStage.Solution.Value);

        // A design that beats the optimum by less than the certificate allows is that optimum.
        bool isOptimum = efficiency is > 1 and < GreatestExcess && efficiency * OneStage.Solution.Bound < 1 + Tolerance;
        return isOptimum ? 1 : efficiency;
    }

    /// <summary>Warnings where a design's value depends on a rival's default bounds.</summary>
    /// <param name="name">The design in words.</param>
    public string[] RivalWarnings(DesignMeasure design, string name) => audit.Warnings(Objective, design, name);

    /// <summary>A design's efficiencies under the parts of the criterion, each against its own optimum.</summary>
    public IReadOnlyList<Part> Parts(DesignMeasure design)
    {
        parts ??= [.. PartScenarios().Select(part => (part.Name, PartPrior(part.Name, part.Scenario)))];
        return [.. parts.Select(part => new Part(part.Name, part.Prior?.Efficiency(design) ?? double.NaN))];
    }

    /// <summary>Weighs the curves of the <see cref="Support"/> by a fit, relative to each other.</summary>
    public abstract void FindWeights(IInterimFit fit, Span<double> weights);

    /// <summary>After <see cref="FindWeights"/>: the parameters of one of those curves.</summary>
    public abstract ReadOnlySpan<double> ValuesOf(IInterimFit fit, int curve);

    protected abstract Objective CreateObjective();

    protected abstract IEnumerable<(string Name, Scenario Scenario)> PartScenarios();

    protected virtual Optimum Optimize(DesignMeasure earlier) => Solve(earlier, new DesignMeasure(), Tolerance);

    /// <param name="design">A start, or empty. It becomes the optimum's design.</param>
    protected Optimum Solve(DesignMeasure earlier, DesignMeasure design, double tolerance)
    {
        Solution solution = Solver.Solve(Objective, earlier, design, tolerance);
        Require.That(
            solution.Exists,
            "doses",
            "No design on these doses, within their share bounds, has any information for this criterion.",
            "Offer more doses or a wider range, or mark parameters as fixed.");
        double value = new Simplifier(Solver, Objective, earlier).Run(design, solution.Value);
        double size = Math.Log(1 + earlier.Total);
        return new Optimum(design, new Solution(value - size, solution.UpperBound - size));
    }

    private Optimum Audited(DesignMeasure earlier)
    {
        Optimum optimum = Optimize(earlier);
        Warnings.AddRange(audit.Approve(Objective, DesignMeasure.Pooled(earlier, optimum.Design)));
        return optimum;
    }

    private PointPrior? PartPrior(string name, Scenario part)
    {
        try
        {
            var prior = new PointPrior(part, cancellation);
            _ = prior.OneStage;
            return prior;
        }
        catch (InvalidScenarioException fault)
        {
            Warnings.Add($"The part {name} has no efficiency. {fault.Problem}");
            return null;
        }
    }
}
