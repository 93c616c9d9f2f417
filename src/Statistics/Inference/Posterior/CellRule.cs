using MathNet.Numerics.Integration;

namespace DoseGrain.Statistics;

/// <summary>
/// The product Gauss–Legendre rule with eight nodes on each axis of the unit cube. The first axis runs along the lanes.
/// The rule estimates its own error from the integrand's Legendre coefficients of degrees 6 and 7 along each axis,
/// which are the highest that eight nodes can see.
/// </summary>
internal sealed class CellRule
{
    /// <summary>Each axis multiplies the work by about twenty, so no shape may have more.</summary>
    public const int MostAxes = 3;

    private const int Nodes = LaneArray.Width;

    private static readonly CellRule[] Rules =
        [.. Enumerable.Range(0, MostAxes + 1).Select(axes => new CellRule(axes))];

    private readonly Lanes[][] polynomials;

    private CellRule(int axes)
    {
        Axes = axes;
        Vectors = Math.Max(StrideOf(axes) / Nodes, 1);
        var line = new GaussLegendreRule(0, 1, Nodes);
        (double Position, double Weight)[] nodes = [.. line.Abscissas.Zip(line.Weights).Order()];
        Lanes[] Table(Func<int, double> valueAt) =>
        [
            .. Enumerable.Range(0, Vectors)
                .Select(v => Vector512.Create([.. Enumerable.Range(v * Nodes, Nodes).Select(valueAt)])),
        ];
        (double Position, double Weight) Along(int axis, int node) => nodes[node / StrideOf(axis) % Nodes];

        IEnumerable<int> all = Enumerable.Range(0, axes);
        Positions = [.. all.Select(axis => Table(node => Along(axis, node).Position))];
        Weights = Table(node => axes == 0 ? 1.0 / Nodes : all.Aggregate(1.0, (w, a) => w * Along(a, node).Weight));
        polynomials =
        [
            .. from axis in all
            from degree in (int[])[Nodes - 2, Nodes - 1]
            select Table(node => Legendre(degree, (2 * Along(axis, node).Position) - 1)),
        ];
    }

    public int Axes { get; }

    public int Vectors { get; }

    /// <summary>The nodes' coordinates, by axis and vector.</summary>
    public Lanes[][] Positions { get; }

    /// <summary>They sum to 1.</summary>
    public Lanes[] Weights { get; }

    public static CellRule Of(int axes) => Rules[axes];

    /// <summary>How far apart, among all nodes in their order, two neighbours along an axis are.</summary>
    public static int StrideOf(int axis) => 1 << (3 * axis);

    /// <summary>The greatest difference between the values at two neighbouring nodes along an axis.</summary>
    public static double GreatestStep(ReadOnlySpan<double> values, int axis)
    {
        int stride = StrideOf(axis);
        double greatest = 0;
        for (int node = stride; node < values.Length; node++)
        {
            if (((node >> (3 * axis)) & (Nodes - 1)) > 0)
            {
                greatest = double.MaxNative(greatest, Math.Abs(values[node] - values[node - stride]));
            }
        }

        return greatest;
    }

    /// <param name="terms">The integrand times the rule's weights.</param>
    /// <param name="sums">Gets the integral, and then two Legendre coefficients for each axis.</param>
    [MethodImpl(Kernel.Options)]
    public void Integrate(ReadOnlySpan<Lanes> terms, Span<double> sums)
    {
        Lanes sum = Lanes.Zero;
        foreach (ref readonly Lanes term in terms)
        {
            sum += term;
        }

        sums[0] = LaneMath.Sum(sum);
        for (int i = 0; i < polynomials.Length; i += 2)
        {
            (Lanes[] even, Lanes[] odd) = (polynomials[i], polynomials[i + 1]);
            (Lanes ofEven, Lanes ofOdd) = (Lanes.Zero, Lanes.Zero);
            for (int v = 0; v < terms.Length; v++)
            {
                ofEven = LaneMath.MultiplyAdd(terms[v], even[v], ofEven);
                ofOdd = LaneMath.MultiplyAdd(terms[v], odd[v], ofOdd);
            }

            (sums[1 + i], sums[2 + i]) = (LaneMath.Sum(ofEven), LaneMath.Sum(ofOdd));
        }
    }

    private static double Legendre(int degree, double x)
    {
        (double previous, double current) = (1, x);
        for (int n = 2; n <= degree; n++)
        {
            (previous, current) = (current, ((((2 * n) - 1) * x * current) - ((n - 1) * previous)) / n);
        }

        return current;
    }
}
