namespace DoseGrain.Statistics;

/// <summary>
/// A design for the stage being chosen, with the value and upper bound of the pooled design, per patient.
/// </summary>
internal sealed record Optimum(DesignMeasure Design, Solution Solution);

/// <summary>
/// A scenario's criterion under what is assumed before any data: one curve, candidates, a prior or a box.
/// </summary>
internal abstract class Outlook(Scenario scenario, CancellationToken cancellation)
{
    protected const double Tolerance = 1e-9;

    private readonly RivalAudit audit = new();
    private Optimum? oneStage;
    private (string Name, Outlook? Outlook)[]? parts;

    public abstract Objective Objective { get; }

    public Solver Solver { get; } = new(scenario.Doses, fine: true) { Cancellation = cancellation };

    public List<string> Warnings { get; } = [];

    /// <summary>The best design for a single stage.</summary>
    public Optimum OneStage => oneStage ??= Audited(DesignMeasure.None);

    protected Scenario Scenario => scenario;

    protected Problem Problem { get; } = new(scenario);

    protected CancellationToken Cancellation => cancellation;

    public static Outlook Of(Scenario scenario, CancellationToken cancellation) => scenario.Robust switch
    {
        null => new LocalOutlook(scenario, cancellation),
        { Candidates.Count: > 0 } => new CandidateOutlook(scenario, cancellation),
        { Method: RobustMethod.Bayesian } => new PriorOutlook(scenario, cancellation),
        _ => new BoxOutlook(scenario, cancellation),
    };

    /// <summary>The best stage to add to earlier ones, whose weights are relative to it.</summary>
    public Optimum After(DesignMeasure earlier) => earlier.Count == 0 ? OneStage : Audited(earlier);

    /// <summary>ln φ of a design whose weights sum to 1.</summary>
    public virtual double Value(DesignMeasure design) => Objective.Exact(design);

    /// <summary>Against the best one-stage design.</summary>
    public double Efficiency(DesignMeasure design)
    {
        double efficiency = Math.Exp(Value(design) - OneStage.Solution.Value);

        // A design that beats the optimum by less than the certificate allows is that optimum.
        return efficiency is > 1 and < 1.001 && efficiency * OneStage.Solution.Bound < 1 + 1e-9 ? 1 : efficiency;
    }

    /// <summary>Where the value of a design rests on a rival's default bounds.</summary>
    /// <param name="name">The design in words.</param>
    public string[] RivalWarnings(DesignMeasure design, string name) => audit.Warnings(Objective, design, name);

    /// <summary>A design's efficiencies under the parts of the criterion, each against its own optimum.</summary>
    public IReadOnlyList<Part> Parts(DesignMeasure design)
    {
        parts ??= [.. PartScenarios().Select(part => (part.Name, PartOutlook(part.Name, part.Scenario)))];
        return [.. parts.Select(part => new Part(part.Name, part.Outlook?.Efficiency(design) ?? double.NaN))];
    }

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

    private LocalOutlook? PartOutlook(string name, Scenario part)
    {
        try
        {
            var outlook = new LocalOutlook(part, cancellation);
            _ = outlook.OneStage;
            return outlook;
        }
        catch (InvalidScenarioException fault)
        {
            Warnings.Add($"The part {name} has no efficiency. {fault.Problem}");
            return null;
        }
    }
}
