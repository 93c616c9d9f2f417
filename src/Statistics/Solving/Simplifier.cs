namespace DoseGrain.Statistics;

/// <summary>
/// Among equally good designs, finds a plain one: no crumbs of weight, no twin doses, plateaus at their ends.
/// </summary>
internal sealed class Simplifier(Solver solver, Objective objective, Points earlier)
{
    /// <summary>The efficiency that a plainer design may lose.</summary>
    private const double Slack = 1e-9;

    /// <returns>The value of the design as it is left.</returns>
    public double Run(Points design, double value)
    {
        // What softness is left hardly shows in the value, but it does in ψ at a light point.
        Points sharp = design.Scaled();
        solver.Polish(objective, earlier, sharp, soft: !objective.IsSmooth);
        if (solver.ValueOf(objective, earlier, sharp) is double sharper && sharper > value - 1e-13)
        {
            design.CopyFrom(sharp);
            value = sharper;
        }

        if (solver.Grid.Region.MinShare is not null)
        {
            return value;
        }

        design.RemoveEmpty();
        double floor = value - (objective.IsSmooth ? Slack : 1e3 * Slack);
        bool IsAsGood(Points other) => solver.ValueOf(objective, earlier, other) >= floor;
        while (Alternatives(design).FirstOrDefault(IsAsGood) is { } plainer)
        {
            design.CopyFrom(plainer);
            design.RemoveEmpty();
        }

        return solver.ValueOf(objective, earlier, design);
    }

    private static Points Moved(Points design, int point, double dose)
    {
        Points moved = design.Scaled();
        moved.RemoveAt(point);
        moved.Pool(dose, design.Weights[point]);
        return moved;
    }

    /// <summary>
    /// Each has fewer points, or more of them at the ends, at 0 or at earlier doses, so the search ends.
    /// </summary>
    private IEnumerable<Points> Alternatives(Points design) =>
        Snapped(design).Concat(Merged(design)).Concat(Pruned(design));

    private IEnumerable<Points> Snapped(Points design)
    {
        double[] ends = [solver.Grid.Points.Doses[0], solver.Grid.Points.Doses[^1]];
        double[] used = solver.Grid.IsDiscrete
            ? []
            : [.. earlier.Doses, .. ends[0] < 0 && ends[1] > 0 ? [0] : Array.Empty<double>()];
        for (int i = 0; i < design.Count; i++)
        {
            double dose = design.Doses[i];
            if (ends.Contains(dose))
            {
                continue;
            }

            bool[] outermost = [i == 0, i == design.Count - 1];
            IEnumerable<double> near = used.Where(other => Math.Abs(other - dose) < solver.Grid.Cell(dose));
            foreach (double target in ends.Where((_, end) => outermost[end]).Concat(used.Contains(dose) ? [] : near))
            {
                yield return Moved(design, i, target);
            }
        }
    }

    private IEnumerable<Points> Merged(Points design)
    {
        for (int i = 0; i < design.Count - 1; i++)
        {
            yield return i == 0 ? Moved(design, 1, design.Doses[0]) : Moved(design, i, design.Doses[i + 1]);
            if (design.Doses[i + 1] - design.Doses[i] < solver.Grid.Cell(design.Doses[i]) && !solver.Grid.IsDiscrete)
            {
                Points merged = design.Scaled();
                merged.MergeWithNext(i);
                yield return Polished(merged);
            }
        }
    }

    private IEnumerable<Points> Pruned(Points design)
    {
        foreach (Points pruned in ((double[])[1e-3, 1e-6]).Select(crumb => Without(design, crumb)).OfType<Points>())
        {
            yield return pruned;
            yield return Polished(pruned.Scaled());
        }

        // Where many designs are optimal, the solver stops at one with all the points that it started from.
        for (int i = 0; objective is Estimation && design.Count > 4 && i < design.Count; i++)
        {
            Points fewer = design.Scaled();
            fewer.RemoveAt(i);
            fewer.Prune(0);
            solver.Polish(objective, earlier, fewer, soft: false);
            yield return fewer;
        }
    }

    private static Points? Without(Points design, double crumb)
    {
        Points pruned = design.Scaled();
        pruned.Prune(crumb);
        return pruned.Count < design.Count ? pruned : null;
    }

    private Points Polished(Points design)
    {
        solver.Polish(objective, earlier, design, soft: true);
        return design;
    }
}
