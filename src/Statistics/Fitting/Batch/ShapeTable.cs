namespace DoseGrain.Statistics;

/// <summary>
/// A shape f at every node of a grid and every level above the lowest, less its value at the lowest, which keeps the
/// digits of a nearly flat shape.
/// </summary>
internal sealed class ShapeTable
{
    /// <summary>Below this, products of f with patients and outcomes stay finite.</summary>
    private const double GreatestShape = 1e100;

    public ShapeTable(FitSpace space, Nodes nodes, ScaledShape shape, DesignMeasure doses)
    {
        Width = Math.Max(doses.Count - 1, LaneMath.Group);
        Nodes = nodes.Vectors * LaneArray.Width;
        Shapes = new double[Nodes * Width];
        Floors = new double[Nodes];
        double[] levels = doses.Doses.ToArray();
        Predictor predictor = space.WithoutLinearTerms();
        for (int v = 0; v < nodes.Vectors; v++)
        {
            nodes.Load(predictor, v);
            Fill(v * LaneArray.Width, [.. levels.Select(dose => predictor.DerivativeAt(dose, 0, shape.Scale))]);
        }

        Squares = Array.ConvertAll(Shapes, f => f * f);
    }

    /// <summary>The number of nodes, with the last repeated to fill its vector.</summary>
    public int Nodes { get; }

    /// <summary>The entries of a node: its levels, and zeros if those fill no group.</summary>
    public int Width { get; }

    /// <summary>Whether f is finite everywhere. If not, even a level without patients would spoil the sums.</summary>
    public bool IsFinite => Shapes.All(f => Math.Abs(f) < GreatestShape);

    /// <summary>f by node, and within that by level.</summary>
    public double[] Shapes { get; }

    public double[] Squares { get; }

    /// <summary>By node, the variance of f per patient below which the shape counts as flat.</summary>
    public double[] Floors { get; }

    private void Fill(int first, Lanes[] byLevel)
    {
        for (int lane = 0; lane < LaneArray.Width; lane++)
        {
            double origin = byLevel[0][lane];
            Floors[first + lane] = (ShapeGridSearch.FlatShape * origin * origin) + ShapeGridSearch.LeastVariation;
            for (int level = 1; level < byLevel.Length; level++)
            {
                Shapes[((first + lane) * Width) + level - 1] = byLevel[level][lane] - origin;
            }
        }
    }
}
