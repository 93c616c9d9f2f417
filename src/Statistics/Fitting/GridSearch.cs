namespace DoseGrain.Statistics;

/// <summary>
/// The profile deviance at every node, with one node in each lane. For a curve η(x) = f₀(x; θ) + Σ βⱼ fⱼ(x; θ), that
/// is D(θ) = the least deviance over β (Golub and Pereyra 1973). The terms f at a dose do not depend on the data, so
/// they are tabulated once and kept while that dose stays in use.
/// </summary>
/// <param name="width">The vectors in a dose's table for each vector of nodes.</param>
internal abstract class GridSearch(FitSpace space, Nodes nodes, int width)
{
    /// <summary>Room for this many doses beyond a sample's own.</summary>
    private const int Spare = 24;

    private double[] doses = [];
    private long[] lastUse = [];
    private int[] slots = [];
    private int known;
    private long clock;
    private LaneArray tables;
    private AdjustedGridSearch? adjusted;

    public Nodes Nodes => nodes;

    /// <summary>
    /// Whether its deviances are those that the fit ends with, so that the least one rules others out.
    /// </summary>
    public virtual bool IsExact => false;

    /// <summary>Whether even the nodes that cannot hold the least deviance need more than a rough value.</summary>
    public bool NeedsEveryNode { get; set; }

    /// <summary>The model with its linear parameters at 0.</summary>
    protected Predictor Predictor { get; } = space.WithoutLinearTerms();

    /// <summary>The tables of all doses in use.</summary>
    protected Span<Lanes> Tables => tables.Slice(0, tables.Length);

    /// <summary>Where in <see cref="Tables"/> each dose of the sample starts.</summary>
    protected ReadOnlySpan<int> Offsets => slots;

    public static GridSearch For(FitSpace space, Family family, Nodes nodes)
    {
        int[] shapes = [.. Enumerable.Range(0, family.Responses).Select(r => ScaledShape.Of(space, r)?.Scale ?? -1)];
        int row = nodes.RowOfPairs();
        return (family, shapes) switch
        {
            (LogitFamily, [>= 0 and int only]) => new LinkedShapeGridSearch<LogitLoss>(space, nodes, only),
            (CountFamily, [>= 0 and int only]) => new LinkedShapeGridSearch<CountLoss>(space, nodes, only),
            (NormalFamily normal, [>= 0 and int only]) => new ShapeGridSearch(space, normal, nodes, only),
            (NormalFamily normal, _) when !shapes.Contains(-1) => row >= LaneArray.Width
                ? new PairGridSearch(space, normal, nodes, shapes, row)
                : new MultivariateShapeGridSearch(space, normal, nodes, shapes),
            _ => new GeneralGridSearch(space, family, nodes),
        };
    }

    /// <summary>Forgets the tables, after the nodes have changed.</summary>
    public virtual void Forget()
    {
        known = 0;
        adjusted?.Forget();
    }

    public void Run(Sample sample, Span<Lanes> deviances)
    {
        if (sample.Adjusted is not null && this is not AdjustedGridSearch)
        {
            (adjusted ??= new AdjustedGridSearch(space, nodes)).Run(sample, deviances);
            return;
        }

        ReadOnlySpan<double> wanted = sample.Points.Doses;
        LaneArray.Reserve(ref slots, wanted.Length);
        clock++;
        for (int i = 0; i < wanted.Length; i++)
        {
            // Trials mostly meet their doses in the order in which the first one tabulated them.
            int slot = i < known && doses[i] == wanted[i] ? i : doses.AsSpan(0, known).IndexOf(wanted[i]);
            slot = slot >= 0 ? slot : Admit(wanted[i], wanted.Length + Spare);
            lastUse[slot] = clock;
            slots[i] = slot * nodes.Vectors * width;
        }

        Measure(sample, deviances);
    }

    /// <summary>Fills the table of one dose: by default with the linear terms and the rest of the curve.</summary>
    protected virtual void Tabulate(double dose, Span<Lanes> table)
    {
        Lanes lanes = Lanes.Of(dose);
        for (int v = 0; v < nodes.Vectors; v++)
        {
            nodes.Load(Predictor, v);
            Predictor.Linearize(lanes, space.Linear, table.Slice(v * width, width));
        }
    }

    protected abstract void Measure(Sample sample, Span<Lanes> deviances);

    private int Admit(double dose, int capacity)
    {
        int slot = known < capacity ? known++ : ScalarMath.IndexOfLeast<long>(lastUse.AsSpan(0, known));
        LaneArray.Reserve(ref doses, known);
        LaneArray.Reserve(ref lastUse, known);
        LaneArray.Reserve(ref tables, known * nodes.Vectors * width);
        doses[slot] = dose;
        Tabulate(dose, tables.Slice(slot * nodes.Vectors * width, nodes.Vectors * width));
        return slot;
    }
}
