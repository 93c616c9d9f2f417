namespace DoseGrain.Statistics;

/// <summary>The random numbers of one <see cref="RandomKey"/>, by SplitMix64.</summary>
internal struct RandomStream(ulong state)
{
    /// <summary>Up to this mean, a binomial count is found by inversion.</summary>
    public const double MostInverted = 40;

    private const int Layers = 256;
    private const double Tail = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;

    /// <summary>The right edges of the ziggurat's layers, from the base up.</summary>
    private static readonly double[] Edges = BuildEdges();

    /// <summary>Strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => UniformOf(Next());

    /// <summary>The bits of as many <see cref="Uniform"/> numbers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Fill(Span<ulong> bits)
    {
        RandomStream own = this;
        foreach (ref ulong next in bits)
        {
            next = own.Next();
        }

        this = own;
    }

    /// <summary>The <see cref="Uniform"/> number that these bits give. It rises with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double UniformOf(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>
    /// By the ziggurat (Marsaglia and Tsang 2000), with separate bits for the layer and the position.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        double x = PointInLayer(Next(), out int layer);
        return Math.Abs(x) < Edges[layer + 1] ? x : NormalAtEdge(x, layer);
    }

    /// <summary>The first <see cref="Normal"/> of a key's stream, which nearly always stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FirstNormal(RandomKey key)
    {
        double x = PointInLayer(RandomKey.Scramble(key.Hash + RandomKey.Step), out int layer);
        return Math.Abs(x) < Edges[layer + 1] ? x : NormalOf(key);
    }

    public double ChiSquare(int degrees) => degrees switch
    {
        0 => 0,
        1 => Math.Pow(Normal(), 2),
        _ => 2 * Gamma(0.5 * degrees),
    };

    /// <summary>
    /// Large counts are halved at the median order statistic, which is exact; small ones are inverted.
    /// </summary>
    public int Binomial(int count, double chance)
    {
        int successes = 0;
        while (count * Math.Min(chance, 1 - chance) > MostInverted)
        {
            int rank = (count + 1) / 2;
            double left = Gamma(rank);
            double median = left / (left + Gamma(count + 1 - rank));
            (successes, count, chance) = median <= chance
                ? (successes + rank, count - rank, (chance - median) / (1 - median))
                : (successes, rank - 1, chance / median);
        }

        return successes + (chance > 0.5 ? count - Invert(count, 1 - chance) : Invert(count, chance));
    }

    private static double Density(double x) => Math.Exp(-0.5 * x * x);

    private static double[] BuildEdges()
    {
        double[] edges = new double[Layers + 1];
        edges[0] = LayerArea / Density(Tail);
        edges[1] = Tail;
        for (int layer = 2; layer < Layers; layer++)
        {
            edges[layer] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[layer - 1]) + Density(edges[layer - 1])));
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next() => RandomKey.Scramble(state += RandomKey.Step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PointInLayer(ulong bits, out int layer)
    {
        layer = (int)(bits & (Layers - 1));
        return ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double NormalOf(RandomKey key) => key.Stream().Normal();

    /// <summary>For the one point in a hundred that the layer above does not cover.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NormalAtEdge(double x, int layer)
    {
        if (layer == 0)
        {
            return Math.CopySign(BeyondTail(), x);
        }

        double below = Density(Edges[layer]);
        return below + (Uniform() * (Density(Edges[layer + 1]) - below)) < Density(x) ? x : Normal();
    }

    private double BeyondTail()
    {
        while (true)
        {
            double excess = -Math.Log(Uniform()) / Tail;
            if (-2 * Math.Log(Uniform()) > excess * excess)
            {
                return Tail + excess;
            }
        }
    }

    /// <summary>For a shape of 1 or more (Marsaglia and Tsang 2000).</summary>
    public double Gamma(double shape)
    {
        double d = shape - (1.0 / 3);
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = Normal();
            double root = 1 + (c * x);
            double v = root * root * root;
            double u = Uniform();
            if (v > 0
                && (u < 1 - (0.0331 * x * x * x * x) || Math.Log(u) < (0.5 * x * x) + (d * (1 - v + Math.Log(v)))))
            {
                return d * v;
            }
        }
    }

    private int Invert(int count, double chance)
    {
        double odds = chance / (1 - chance);
        double mass = Math.Pow(1 - chance, count);
        double rest = Uniform();
        int successes = 0;
        while (rest > mass && successes < count && mass > 0 && chance > 0)
        {
            rest -= mass;
            mass *= odds * (count - successes) / ++successes;
        }

        return successes;
    }
}
