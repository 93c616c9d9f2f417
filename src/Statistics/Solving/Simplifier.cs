namespace DoseGrain.Statistics;

/// <summary>Among equally good designs, finds a plain one: no crumbs of weight, no twin doses, plateaus at their ends.</summary>
internal sealed class Simplifier(Solver solver, Objective objective, Points earlier)
{
    /// <summary>The efficiency that a plainer design may lose.</summary>
    private const double Slack = 1e-9;

    /// <returns>The value of the design as it is left.</returns>
    public double Run(Points design, double value)
    {
        if (solver.Grid.Region.MinShare is not null)
        {
            return value;
        }

        design.RemoveEmpty();
        double floor = value - (objective.IsSmooth ? Slack : 1e3 * Slack);
        while (Alternatives(design).FirstOrDefault(other => solver.ValueOf(objective, earlier, other) >= floor) is { } plainer)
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

    /// <summary>Each has fewer points, or more of them at the ends, so the search ends.</summary>
    private IEnumerable<Points> Alternatives(Points design)
    {
        DoseGrid grid = solver.Grid;
        int last = design.Count - 1;
        if (design.Doses[0] > grid.Points.Doses[0] && design.Doses[0] < grid.Points.Doses[^1])
        {
            yield return Moved(design, 0, grid.Points.Doses[0]);
        }

        if (design.Doses[last] < grid.Points.Doses[^1] && design.Doses[last] > grid.Points.Doses[0])
        {
            yield return Moved(design, last, grid.Points.Doses[^1]);
        }

        for (int i = 0; i < last; i++)
        {
            yield return i == 0 ? Moved(design, 1, design.Doses[0]) : Moved(design, i, design.Doses[i + 1]);
            if (design.Doses[i + 1] - design.Doses[i] < grid.Cell(design.Doses[i]) && !grid.IsDiscrete)
            {
                Points merged = design.Scaled();
                merged.MergeWithNext(i);
                yield return Polished(merged);
            }
        }

        foreach (double crumb in (double[])[1e-3, 1e-6])
        {
            if (Without(design, crumb) is { } pruned)
            {
                yield return pruned;
                Points polished = Polished(pruned.Scaled());
                yield return polished.SupportSize < design.Count ? polished : pruned;
            }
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
        solver.Polish(objective, earlier, design);
        return design;
    }
}
