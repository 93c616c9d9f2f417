using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// A prior's curves, refitted and weighted by interim data, and the criterion under them: their mean if Bayesian, and
/// their worst case if maximin. It keeps nothing from one fit to the next.
/// </summary>
internal sealed class RefittedPrior
{
    /// <summary>Curves with less than this share of all weight make no difference to a Bayesian design.</summary>
    private const double Negligible = 1e-6;

    /// <summary>A curve's own optimum only scales its efficiency, which a maximin design needs to about 1e-4.</summary>
    private const double OwnTolerance = 1e-5;

    private readonly Prior prior;

    /// <summary>Separate from the prior's problem, since its family gets the estimated nuisance parameters.</summary>
    private readonly Problem problem;
    private readonly LocalObjective[] members;
    private readonly Combination combination;
    private readonly Solver solver;
    private readonly DesignMeasure design = new();

    public RefittedPrior(Prior prior)
    {
        this.prior = prior;
        problem = new Problem(prior.Scenario);
        members = [.. prior.Support.Select(model => new LocalObjective(problem, model))];
        IEnumerable<Objective> objectives = members.Select(member => member.Objective);
        double[] weights = new double[members.Length];
        combination = prior.IsMaximin ? new SoftMinimum(objectives, weights) : new Product(objectives, weights);
        solver = new Solver(problem.Doses, fine: false) { WorkLimit = Solver.TrialWorkLimit };
    }

    public Objective Objective => prior is PointPrior ? members[0].Objective : combination;

    /// <summary>Moves the criterion to a fit that has not failed.</summary>
    /// <returns>Why the criterion has no meaning there, if it has none.</returns>
    public Obstacle Update(IInterimFit fit)
    {
        if (!fit.Leading.SetNuisanceOf(problem.Family))
        {
            return Obstacle.NoCovariance;
        }

        // One curve needs no examination: if no design has information under it, the solver finds that out.
        return prior is PointPrior ? members[0].MoveTo(prior.ValuesOf(fit, 0)) : Reweigh(fit);
    }

    /// <summary>Curves under which the criterion has no meaning drop out, unless they hold half the weight.</summary>
    private Obstacle Reweigh(IInterimFit fit)
    {
        Span<double> weights = CollectionsMarshal.AsSpan(combination.Weights);
        prior.FindWeights(fit, weights);
        double total = ScalarMath.Sum(weights);
        double usable = DropUnusable(fit, weights, Negligible * total, out Obstacle mainObstacle);
        design.Clear();
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = weights[k] == 0 ? 0
                : prior.IsMaximin ? EfficiencyFactor(members[k].Objective)
                : weights[k] / usable;
        }

        return usable > 0.5 * total ? Obstacle.None : mainObstacle;
    }

    /// <param name="mainObstacle">Why the criterion has no meaning under the dropped curve of greatest weight.</param>
    /// <returns>The weight that is left.</returns>
    private double DropUnusable(IInterimFit fit, Span<double> weights, double least, out Obstacle mainObstacle)
    {
        double usable = 0;
        double dropped = 0;
        mainObstacle = Obstacle.NotFinite;
        for (int k = 0; k < weights.Length; k++)
        {
            bool matters = weights[k] > least;
            Obstacle obstacle = matters ? members[k].Examine(prior.ValuesOf(fit, k)) : Obstacle.None;
            if (obstacle != Obstacle.None && weights[k] > dropped)
            {
                dropped = weights[k];
                mainObstacle = obstacle;
            }

            weights[k] = matters && obstacle == Obstacle.None ? weights[k] : 0;
            usable += weights[k];
        }

        return usable;
    }

    /// <summary>The factor that turns a member's φ into its efficiency.</summary>
    private double EfficiencyFactor(Objective member)
    {
        Solution own = solver.Solve(member, DesignMeasure.None, design, OwnTolerance);
        return own.Exists ? Math.Exp(-own.Value) : 0;
    }
}
