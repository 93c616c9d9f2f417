using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>Several curves, weighted by the data: averaged if Bayesian, and each guarded if maximin.</summary>
internal abstract class RobustBelief : Belief
{
    /// <summary>Curves with less than this share of all weight make no difference to a Bayesian design.</summary>
    private const double Negligible = 1e-6;

    private readonly LocalObjective[] members;
    private readonly Combination combination;
    private readonly Solver solver;
    private readonly DesignMeasure design = new();

    protected RobustBelief(Scenario scenario, IEnumerable<Model> models)
        : base(scenario)
    {
        IsMaximin = scenario.Robust!.Method == RobustMethod.Maximin;
        members = [.. models.Select(model => new LocalObjective(Problem, model))];
        IEnumerable<Objective> objectives = members.Select(member => member.Objective);
        double[] weights = new double[members.Length];
        combination = IsMaximin ? new SoftMinimum(objectives, weights) : new Product(objectives, weights);
        solver = new Solver(scenario.Doses, fine: false);
    }

    public override Objective Objective => combination;

    protected bool IsMaximin { get; }

    /// <summary>Weighs the curves, relative to each other. A maximin design guards those of positive weight.</summary>
    protected abstract void Weigh(Analyst analyst, Span<double> weights);

    protected abstract ReadOnlySpan<double> ValuesOf(Analyst analyst, int member);

    /// <summary>
    /// Curves under which the criterion has no meaning drop out, unless they hold most of the weight.
    /// </summary>
    protected override bool Adopt(Analyst analyst)
    {
        Span<double> weights = CollectionsMarshal.AsSpan(combination.Weights);
        Weigh(analyst, weights);
        double total = 0;
        double usable = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        for (int k = 0; k < weights.Length; k++)
        {
            bool counts = weights[k] > Negligible * total && members[k].Examine(ValuesOf(analyst, k)) == Obstacle.None;
            usable += weights[k] = counts ? weights[k] : 0;
        }

        design.Clear();
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = weights[k] == 0 ? 0 : IsMaximin ? Standard(members[k].Objective) : weights[k] / usable;
        }

        return usable > 0.5 * total;
    }

    /// <summary>The factor that turns a member's φ into its efficiency.</summary>
    private double Standard(Objective member)
    {
        Solution own = solver.Solve(member, DesignMeasure.None, design, 1e-5);
        return own.Exists ? Math.Exp(-own.Value) : 0;
    }
}
