namespace DoseGrain.Statistics;

/// <summary>Ranges of some of a model's parameters, addressed by positions from 0 to 1.</summary>
internal sealed class ParameterBox
{
    public const string Key = "robust.ranges";

    private readonly Model model;

    public ParameterBox(Scenario scenario)
    {
        model = scenario.Model;
        IReadOnlyDictionary<string, Interval> ranges = scenario.Robust!.Ranges;
        Parameters = [.. ranges.Keys.Select(name => model.IndexOf(name, Key)).Order()];
        Axes =
            [.. Parameters.Select(k => ranges[model.Names[k]]).Select(range => Axis.Ratio(range.Low, range.High, 2))];
    }

    public int[] Parameters { get; }

    /// <summary>Logarithmic where a range keeps one sign, since information is smoother on that scale.</summary>
    public Axis[] Axes { get; }

    public int Dimensions => Axes.Length;

    public IEnumerable<double[]> Corners => Grid(2);

    /// <summary>The positions of a lattice with this many points along each axis.</summary>
    public IEnumerable<double[]> Grid(int points)
    {
        var lattice = new Lattice([.. Axes.Select(_ => points)]);
        return Enumerable.Range(0, lattice.Count)
            .Select(point => Enumerable.Range(0, Dimensions).Select(axis => lattice.Position(point, axis)).ToArray());
    }

    /// <summary>All the model's values at a position.</summary>
    public double[] Values(double[] position)
    {
        double[] values = [.. model.Values];
        for (int a = 0; a < Dimensions; a++)
        {
            values[Parameters[a]] = Axes[a].Value(position[a]);
        }

        return Require.Under(Key, () => model.KeepingTerms(values, Parameters));
    }

    public Model ModelAt(double[] position) => model.AtEstimates(Values(position));

    /// <summary>Such as "ed50 = 5, hill = 2".</summary>
    public string Describe(double[] position) => string.Join(
        ", ",
        Parameters.Select((k, a) => Invariant($"{model.Names[k]} = {Axes[a].Value(position[a]):G6}")));

    /// <summary>Moves an objective to a position, or blames the ranges if the criterion has no meaning there.</summary>
    public Objective Place(LocalObjective local, double[] position)
    {
        Obstacle obstacle = local.Examine(Values(position));
        return obstacle == Obstacle.None
            ? local.Objective
            : throw obstacle.Fault(Key, local.Culprit, $" at {Describe(position)} in {Key}");
    }

    /// <summary>The local scenario at each position.</summary>
    public IEnumerable<(string Name, Scenario Scenario)> Parts(Scenario scenario, IEnumerable<double[]> positions) =>
        positions.Select(at => (Describe(at), scenario with { Model = ModelAt(at), Robust = null }))
            .DistinctBy(part => part.Item1);
}
