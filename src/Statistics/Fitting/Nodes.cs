namespace DoseGrain.Statistics;

/// <summary>
/// The values of the searched parameters at which a grid search evaluates the deviance, eight to a vector.
/// </summary>
/// <param name="axes">The searched parameters that the lattice's leading axes stand for.</param>
internal sealed class Nodes(FitSpace space, Lattice lattice, int[] axes)
{
    /// <summary>The most nodes: room for two axes at their full resolution.</summary>
    private const int Budget = 2400;

    /// <summary>Without linear terms to solve for, a node costs about this many times less.</summary>
    private const int Cheapness = 5;

    /// <summary>Beyond this many axes, the budget leaves a lattice under three points on each.</summary>
    private const int MostLatticeAxes = 7;

    /// <summary>Halton points have no neighbours to rule them out as starts, so there are fewer.</summary>
    private const int HaltonPoints = Budget / 4;

    /// <summary>The points on each axis of a curve that maps the unit cube itself.</summary>
    private const int PlacedPoints = 32;

    /// <summary>The points of a slice along one axis, which is cheap enough to be finer than any lattice.</summary>
    private const int SweepPoints = 64;

    private readonly LaneArray values = new(LaneArray.VectorsFor(lattice.Count) * space.Searched.Length);
    private readonly double cell = lattice.Cell(0);
    private double[]? places;

    public Lattice Lattice { get; } = lattice;

    public int Vectors { get; } = LaneArray.VectorsFor(lattice.Count);

    /// <summary>Whether some axis has fewer points than it needs.</summary>
    public bool IsThinned { get; private init; }

    /// <summary>A lattice over all searched parameters, thinned if need be; beyond seven axes, Halton points.</summary>
    public static Nodes Cover(FitSpace space)
    {
        Component[] placed = [.. space.Model.Components.Where(component => IsPlaced(space, component))];
        int[] own = [.. space.Searched.Where(k => !placed.Any(component => component.Holds(k)))];
        int[] wanted =
            [.. own.Select(k => space.AxisOf(k)!.Points), .. Enumerable.Repeat(PlacedPoints, placed.Sum(c => c.Count))];
        int[] sizes = [.. wanted];
        bool isLattice = sizes.Length <= MostLatticeAxes;
        int budget = space.Linear.Length == 0 ? Cheapness * Budget : Budget;
        while (isLattice && sizes.Aggregate(1.0, (product, size) => product * size) > budget)
        {
            sizes[Array.IndexOf(sizes, sizes.Max())]--;
        }

        int[] leading = isLattice ? [.. own.Select(k => Array.IndexOf(space.Searched, k))] : [];
        var nodes = new Nodes(space, new Lattice(isLattice ? sizes : [HaltonPoints]), leading)
        {
            IsThinned = !isLattice || !sizes.SequenceEqual(wanted),
        };
        double[] position = new double[sizes.Length];
        double[] theta = [.. space.Model.Values];
        for (int node = 0; node < nodes.Vectors * LaneArray.Width; node++)
        {
            int point = Math.Min(node, nodes.Lattice.Count - 1);
            for (int a = 0; a < position.Length; a++)
            {
                position[a] = isLattice ? nodes.Lattice.Position(point, a) : Halton.At(point, a);
            }

            Map(space, own, placed, position, theta);
            nodes.Set(node, theta);
        }

        return nodes;
    }

    /// <summary>
    /// Finer lattices over a few axes each: a response's own, where it has one or two, or else single axes.
    /// </summary>
    public static IEnumerable<Nodes> Slices(FitSpace space) =>
        from component in space.Model.Components
        let own = Enumerable.Range(0, space.Searched.Length).Where(a => component.Holds(space.Searched[a])).ToArray()
        from axes in own.Chunk(own.Length == 2 && space.Searched.Length > 2 ? 2 : 1)
        select Slice(space, axes);

    /// <summary>Moves a slice so that it passes through the given parameters.</summary>
    public void PassThrough(Span<double> theta)
    {
        for (int node = 0; node < Vectors * LaneArray.Width; node++)
        {
            for (int i = 0; i < axes.Length; i++)
            {
                theta[space.Searched[axes[i]]] =
                    space.Axes[axes[i]].Value(Lattice.Position(Math.Min(node, Lattice.Count - 1), i));
            }

            Set(node, theta);
        }
    }

    /// <summary>Writes a node's values among all parameters.</summary>
    /// <param name="offset">Cells further along the lattice's first axis, where that is a parameter's own.</param>
    public void Get(int node, double offset, Span<double> theta)
    {
        for (int a = 0; a < space.Searched.Length; a++)
        {
            theta[space.Searched[a]] = offset != 0 && axes.Length > 0 && a == axes[0]
                ? space.Axes[a].Value(Lattice.Position(node, 0) + (offset * cell))
                : Entry(node, a);
        }
    }

    /// <summary>Like <see cref="Get"/>, but as positions along the axes. Not for a slice, which moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GetPositions(int node, double offset, Span<double> positions)
    {
        places ??= [.. Places()];
        for (int a = 0; a < positions.Length; a++)
        {
            positions[a] = places[(node * positions.Length) + a];
        }

        if (axes.Length > 0)
        {
            positions[axes[0]] = double.ClampNative(positions[axes[0]] + (offset * cell), 0, 1);
        }
    }

    /// <summary>Gives a predictor one node in each lane.</summary>
    public void Load(Predictor predictor, int vector)
    {
        int[] searched = space.Searched;
        for (int a = 0; a < searched.Length; a++)
        {
            predictor.ByLane[searched[a]] = values[(vector * searched.Length) + a];
        }
    }

    /// <summary>Gives a predictor nodes that lie a step apart. Beyond the last node, it takes that one.</summary>
    public void Load(Predictor predictor, int first, int step)
    {
        for (int a = 0; a < space.Searched.Length; a++)
        {
            for (int lane = 0; lane < LaneArray.Width; lane++)
            {
                int node = Math.Min(first + (lane * step), Lattice.Count - 1);
                LaneMask.At(ref predictor.ByLane[space.Searched[a]], lane) = Entry(node, a);
            }
        }
    }

    /// <summary>
    /// With two responses: the length of a row of nodes, if every row repeats the same parameters of the first
    /// response, with those of the second held constant.
    /// </summary>
    /// <returns>0 if the nodes form no such rows.</returns>
    public int RowOfPairs()
    {
        if (space.Model.Components is not [Component first, Component second])
        {
            return 0;
        }

        bool Same(Component response, int one, int other) => space.Searched.Index()
            .All(axis => !response.Holds(axis.Item) || Entry(one, axis.Index) == Entry(other, axis.Index));
        IEnumerable<int> all = Enumerable.Range(0, Lattice.Count);
        int row = all.TakeWhile(node => Same(second, node, 0)).Count();
        bool repeats = all.All(node => Same(first, node, node % row) && Same(second, node, node - (node % row)));
        return repeats && Lattice.Count % row == 0 ? row : 0;
    }

    /// <summary>Whether two vectors of nodes give a response the same parameters, wherever a slice moves.</summary>
    public bool Agree(int one, int other, Component response) => space.Searched.Index().All(axis =>
        !response.Holds(axis.Item)
        || values[(one * space.Searched.Length) + axis.Index] == values[(other * space.Searched.Length) + axis.Index]);

    private static Nodes Slice(FitSpace space, int[] axes)
    {
        var lattice = new Lattice([.. axes.Select(a => axes.Length == 1 ? SweepPoints : space.Axes[a].Points)]);
        var slice = new Nodes(space, lattice, axes);
        slice.PassThrough([.. space.Model.Values]);
        return slice;
    }

    private static bool IsPlaced(FitSpace space, Component component) =>
        Enumerable.Range(component.Offset, component.Count)
            .Any(k => space.AxisOf(k) is not null && !space.HasOwnBounds[k])
        && component.Curve.Place(new double[component.Count], space.Doses, new double[component.Count]);

    private static void Map(
        FitSpace space,
        int[] own,
        Component[] placed,
        ReadOnlySpan<double> position,
        double[] theta)
    {
        for (int a = 0; a < own.Length; a++)
        {
            theta[own[a]] = space.AxisOf(own[a])!.Value(position[a]);
        }

        position = position[own.Length..];
        foreach (Component component in placed)
        {
            _ = component.Curve.Place(position[..component.Count], space.Doses, theta.AsSpan(component.Range));
            position = position[component.Count..];
        }
    }

    private IEnumerable<double> Places() =>
        from node in Enumerable.Range(0, Lattice.Count)
        from a in Enumerable.Range(0, space.Axes.Length)
        let own = Array.IndexOf(axes, a)
        select own >= 0 ? Lattice.Position(node, own) : space.Axes[a].Position(Entry(node, a));

    private void Set(int node, ReadOnlySpan<double> theta)
    {
        for (int a = 0; a < space.Searched.Length; a++)
        {
            Entry(node, a) = Math.Clamp(theta[space.Searched[a]], space.Axes[a].Low, space.Axes[a].High);
        }
    }

    private ref double Entry(int node, int axis) =>
        ref values.Scalars[LaneArray.PlaceOf(node, axis, space.Searched.Length)];
}
