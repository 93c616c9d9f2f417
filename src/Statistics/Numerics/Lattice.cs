namespace DoseGrain.Statistics;

/// <summary>A regular grid on the unit cube, numbered with the first axis changing fastest.</summary>
internal sealed class Lattice
{
    private readonly int[] sizes;
    private readonly int[] strides;

    /// <summary>For each point, two bits an axis: whether it has a neighbour below, and one above.</summary>
    private readonly ushort[] neighbours;

    public Lattice(IReadOnlyList<int> sizes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sizes.Count, 8);
        this.sizes = [.. sizes];
        strides = new int[sizes.Count];
        Count = 1;
        for (int axis = 0; axis < sizes.Count; axis++)
        {
            strides[axis] = Count;
            Count *= sizes[axis];
        }

        neighbours = new ushort[Count];
        for (int point = 0; point < Count; point++)
        {
            for (int axis = 0; axis < sizes.Count; axis++)
            {
                int step = Step(point, axis);
                int sides = (step > 0 ? 1 : 0) | (step < sizes[axis] - 1 ? 2 : 0);
                neighbours[point] |= (ushort)(sides << (2 * axis));
            }
        }
    }

    public int Count { get; }

    public int Dimensions => sizes.Length;

    /// <summary>The points along the first axis.</summary>
    public int Width => sizes[0];

    public double Position(int point, int axis) => Step(point, axis) / (sizes[axis] - 1.0);

    public double Cell(int axis) => 1 / (sizes[axis] - 1.0);

    /// <summary>The neighbour below, or the point itself at the edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int point, int axis) => (neighbours[point] >> (2 * axis) & 1) != 0 ? point - strides[axis] : point;

    /// <summary>The neighbour above, or the point itself at the edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Above(int point, int axis) => (neighbours[point] >> (2 * axis) & 2) != 0 ? point + strides[axis] : point;

    /// <summary>Whether no neighbour is lower. Of equal neighbours, the first counts.</summary>
    public bool IsMinimum(ReadOnlySpan<double> values, int point)
    {
        for (int axis = 0; axis < Dimensions; axis++)
        {
            int below = Below(point, axis);
            if ((below != point && values[below] <= values[point]) || values[Above(point, axis)] < values[point])
            {
                return false;
            }
        }

        return true;
    }

    private int Step(int point, int axis) => point / strides[axis] % sizes[axis];
}
