namespace DoseGrain.Statistics;

/// <summary>Eight least-squares problems at once, one in each lane, by their sums of products.</summary>
/// <param name="columns">The number of terms, and one more for the response, which comes last.</param>
internal sealed class NormalEquations(int columns)
{
    /// <summary>
    /// Sums of products lose half the digits, so a term counts as dependent unless it keeps this share of its sum of
    /// squares, given the earlier terms.
    /// </summary>
    public const double RankTolerance = 1e-11;
    private const double Underflow = 1e-280;

    private readonly LaneArray products = new(BatchLdl.Entries(columns));
    private readonly BatchLdl ldl = new(columns);

    /// <summary>The sum of products of two columns, the later one first.</summary>
    public ref Lanes this[int row, int column] => ref products[BatchLdl.Entries(row) + column];

    /// <summary>1 over a term's pivot, or 0 for a dependent term, which then drops out of the fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Inverse(Lanes pivot, Lanes diagonal) =>
        (pivot > Underflow + (RankTolerance * diagonal)) & (1 / pivot);

    /// <returns>The residual sum of squares, which is the response's pivot.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Eliminate()
    {
        if (columns == 3)
        {
            return EliminateTwo();
        }

        ldl.Factor<Dropping>(products.Vectors, []);
        return ldl.Pivots[^1];
    }

    /// <summary>Once after <see cref="Eliminate"/>, adds the solution to the coefficients.</summary>
    public void AddSolution(Span<Lanes> coefficients)
    {
        Span<Lanes> lower = ldl.NegatedLower;
        Span<Lanes> negated = lower[BatchLdl.Entries(columns - 1)..^1];
        for (int a = negated.Length - 1; a >= 0; a--)
        {
            for (int b = a + 1; b < negated.Length; b++)
            {
                negated[a] += lower[BatchLdl.Entries(b) + a] * negated[b];
            }

            coefficients[a] -= negated[a];
        }
    }

    /// <summary>The closed form for two terms, which most curves have. It takes 5% off a binary trial.</summary>
    [MethodImpl(Kernel.Options)]
    private Lanes EliminateTwo()
    {
        ReadOnlySpan<Lanes> m = products.Slice(0, 6);
        Span<Lanes> lower = ldl.NegatedLower[..6];
        Lanes first = -Inverse(m[0], m[0]);
        Lanes between = lower[1] = m[1] * first;
        Lanes onFirst = lower[3] = m[3] * first;
        Lanes left = m[4] + (m[3] * between);
        Lanes onSecond = lower[4] = -left * Inverse(m[2] + (m[1] * between), m[2]);
        return m[5] + (m[3] * onFirst) + (left * onSecond);
    }

    private readonly struct Dropping : BatchLdl.IRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Invert(Lanes pivot, Lanes diagonal) => Inverse(pivot, diagonal);

        /// <summary>Fusing these would change the last bits of every grid search, and so of the fits.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => (a * b) + c;
    }
}
