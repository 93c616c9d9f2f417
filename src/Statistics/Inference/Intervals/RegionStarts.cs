namespace DoseGrain.Statistics;

/// <summary>
/// Starting values spread over a confidence region, which may be curved or in several pieces. Among the grid's nodes in
/// the region, they are the outermost in each direction and the local minima.
/// </summary>
internal sealed class RegionStarts
{
    /// <summary>A flat profile has countless local minima, and any few of them will do.</summary>
    private const int MostMinima = 4;

    /// <summary>Of nodes that lie equally far out, this share of an axis favours the one that fits best.</summary>
    private const double TieBreak = 1e-3;

    private readonly GridSearch grid;
    private readonly LaneArray deviances;
    private readonly double[][] directions;

    /// <summary>For each node, how far out it lies in each direction.</summary>
    private readonly double[] extents;
    private readonly (int Node, double Extent)[] outermost;
    private readonly int[] nodes;

    public RegionStarts(FitSpace space, Family family)
    {
        grid = GridSearch.For(space, family, Nodes.Cover(space));
        grid.NeedsEveryNode = true;
        deviances = new LaneArray(grid.Nodes.Vectors);
        directions = [.. Directions(space.Searched.Length)];
        outermost = new (int, double)[directions.Length];
        nodes = new int[directions.Length + MostMinima];
        double[] theta = [.. space.Model.Values];
        extents = new double[grid.Nodes.Lattice.Count * directions.Length];
        for (int node = 0; node < grid.Nodes.Lattice.Count; node++)
        {
            Get(node, theta);
            double[] position = [.. space.Axes.Zip(space.Searched, (axis, k) => axis.Position(theta[k]))];
            for (int d = 0; d < directions.Length; d++)
            {
                extents[(node * directions.Length) + d] = ScalarMath.Dot(directions[d], position);
            }
        }
    }

    /// <summary>Writes a node's nonlinear parameters into the vector of all parameters.</summary>
    public void Get(int node, Span<double> theta) => grid.Nodes.Get(node, 0, theta);

    /// <param name="region">The least deviance, and the greatest in the region.</param>
    /// <param name="withBest">False if a search from the best fit has been made, which its node would repeat.</param>
    /// <returns>Distinct nodes. They last until the next call.</returns>
    public ReadOnlySpan<int> Find(Sample sample, Interval region, bool withBest)
    {
        grid.Run(sample, deviances.Slice(0, grid.Nodes.Vectors));
        ReadOnlySpan<double> values = deviances.Scalars[..grid.Nodes.Lattice.Count];
        Array.Fill(outermost, (-1, double.NegativeInfinity));
        int count = 0;
        int repeated = withBest ? -1 : ScalarMath.IndexOfLeast(values);
        for (int node = 0; node < values.Length; node++)
        {
            if (values[node] <= region.High)
            {
                Compare(node, TieBreak * (values[node] - region.Low) / (region.High - region.Low));
                if (count < MostMinima && node != repeated && grid.Nodes.Lattice.IsMinimum(values, node))
                {
                    nodes[count++] = node;
                }
            }
        }

        foreach ((int node, _) in outermost)
        {
            if (node >= 0 && !nodes.AsSpan(0, count).Contains(node))
            {
                nodes[count++] = node;
            }
        }

        return nodes.AsSpan(0, count);
    }

    /// <summary>Both ways along each axis, and along the diagonals of each two that follow each other.</summary>
    private static IEnumerable<double[]> Directions(int axes) =>
        from axis in Enumerable.Range(0, axes)
        from next in axis + 1 < axes ? (int[])[0, -1, 1] : [0]
        from sign in (double[])[-1, 1]
        select Enumerable.Range(0, axes).Select(a => sign * (a == axis ? 1 : a == axis + 1 ? next : 0)).ToArray();

    private void Compare(int node, double handicap)
    {
        for (int d = 0; d < outermost.Length; d++)
        {
            double extent = extents[(node * outermost.Length) + d] - handicap;
            outermost[d] = extent > outermost[d].Extent ? (node, extent) : outermost[d];
        }
    }
}
