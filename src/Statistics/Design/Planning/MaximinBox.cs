namespace DoseGrain.Statistics;

/// <summary>
/// The least efficiency over a box of parameters. The design is solved for a finite set of curves; the whole box is
/// then searched for curves under which it does worse, and those join the set.
/// </summary>
internal sealed class MaximinBox(Scenario scenario, CancellationToken cancellation) : RangePrior(scenario, cancellation)
{
    /// <summary>
    /// The search ends once no curve in the box is worse than the set's worst by more than this, in ln φ.
    /// </summary>
    private const double Gap = 2e-5;
    private const int MostRounds = 25;

    /// <summary>The tolerances of the set's design and of a curve's own optimum, both well within the gap.</summary>
    private const double SetTolerance = 1e-6;
    private const double OwnTolerance = 1e-7;

    /// <summary>The most local minima of the lattice that are refined by a local search.</summary>
    private const int MostMinima = 10;

    /// <summary>A compass search ends at a step of this share of the ranges, or after so many rounds.</summary>
    private const double LeastStep = 5e-4;
    private const int MostMoves = 60;

    /// <summary>The search lattice's points along each axis, by the number of axes.</summary>
    private static readonly int[] Resolution = [0, 33, 13, 7, 5, 4, 3];

    private readonly Solver localSolver = new(scenario.Doses, fine: false) { Cancellation = cancellation };
    private readonly DesignMeasure localDesign = new();
    private readonly SoftMinimum minimum = new([], []);
    private readonly Dictionary<string, double> optima = [];
    private double[]? worst;

    public override double Value(DesignMeasure design) => WorstCases(design).Min(one => one.Value);

    protected override Objective CreateObjective()
    {
        foreach (double[] position in Box.Grid(Box.Dimensions < 3 ? 3 : 2))
        {
            AddCurve(position);
        }

        return minimum;
    }

    protected override IEnumerable<(string Name, Scenario Scenario)> PartScenarios() =>
        Box.Parts(Scenario, worst is null ? Box.Corners : Box.Corners.Append(worst));

    protected override Optimum Optimize(DesignMeasure earlier)
    {
        Optimum? best = null;
        double upperBound = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            Optimum found = Solve(earlier, new DesignMeasure(), SetTolerance);
            (double[] Position, double Value)[] worstCases =
                [.. WorstCases(DesignMeasure.Pooled(earlier, found.Design, asChoice: true))];
            (double[] position, double value) = worstCases.MinBy(one => one.Value);
            value = Math.Min(value, found.Solution.Value);
            upperBound = Math.Min(upperBound, found.Solution.UpperBound);
            if (best is null || value > best.Solution.Value)
            {
                best = found with { Solution = new Solution(value, upperBound) };
                worst = earlier.Count == 0 || round == 0 ? position : worst;
            }

            if (value > found.Solution.Value - Gap)
            {
                break;
            }

            foreach ((double[] worse, _) in worstCases.Where(one => one.Value < found.Solution.Value - (0.1 * Gap)))
            {
                AddCurve(worse);
            }
        }

        return best! with { Solution = best.Solution with { UpperBound = upperBound } };
    }

    private void AddCurve(double[] position)
    {
        minimum.Members.Add(Box.Place(new LocalObjective(Problem, Scenario.Model), position));
        minimum.Weights.Add(Math.Exp(-OwnOptimum(minimum.Members[^1], position)));
    }

    private double OwnOptimum(Objective local, double[] position)
    {
        string key = string.Join(' ', position.Select(BitConverter.DoubleToInt64Bits));
        if (!optima.TryGetValue(key, out double value))
        {
            Solution solution = localSolver.Solve(local, DesignMeasure.None, localDesign, OwnTolerance);
            Require.That(
                solution.Exists,
                ParameterBox.Key,
                $"No design has any information at {Box.Describe(position)}.",
                "Narrow the ranges.");
            optima[key] = value = solution.Value;
        }

        return value;
    }

    private double LogEfficiency(DesignMeasure design, double[] position)
    {
        Objective local = Box.Place(Probe, position);
        return local.Exact(design) - OwnOptimum(local, position);
    }

    /// <summary>The lowest local minima of a design's efficiency on a lattice, each followed downhill.</summary>
    private (double[] Position, double Value)[] WorstCases(DesignMeasure design)
    {
        int points = Resolution[Box.Dimensions];
        var lattice = new Lattice([.. Box.Axes.Select(_ => points)]);
        double[][] positions = [.. Box.Grid(points)];

        // Rounding makes an axis that does not matter exactly flat, so that it gives one local minimum and not many.
        double[] values = [.. positions.Select(position => Math.Round(LogEfficiency(design, position), 6))];
        return
        [
            .. Enumerable.Range(0, values.Length)
                .Where(point => lattice.IsMinimum(values, point))
                .OrderBy(point => values[point])
                .Take(MostMinima)
                .Select(point => Descend(design, positions[point], 0.5 / (points - 1))),
        ];
    }

    /// <summary>Compass search.</summary>
    private (double[] Position, double Value) Descend(DesignMeasure design, double[] position, double step)
    {
        double value = LogEfficiency(design, position);
        for (int round = 0; round < MostMoves && step > LeastStep && double.IsFinite(value); round++)
        {
            double before = value;
            for (int move = 0; move < 2 * Box.Dimensions; move++)
            {
                double[] next = [.. position];
                next[move / 2] = Math.Clamp(next[move / 2] + (move % 2 == 0 ? step : -step), 0, 1);
                double there = next[move / 2] == position[move / 2] ? value : LogEfficiency(design, next);
                (position, value) = there < value - (2 * OwnTolerance) ? (next, there) : (position, value);
            }

            step = value < before ? step : step / 2;
        }

        return (position, value);
    }
}
