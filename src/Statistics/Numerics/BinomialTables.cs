namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="RandomStream.Binomial"/> by tables of the distribution function, for the few numbers of patients and
/// chances that a study's trials meet again and again. A draw then counts the entries below a uniform number, without
/// a branch.
/// </summary>
internal sealed class BinomialTables
{
    /// <summary>2 to this power is the number of tables that are kept.</summary>
    private const int SlotBits = 10;

    /// <summary>A table ends where less probability is left than a uniform number can resolve.</summary>
    private const double LeastMass = 1e-17;

    private Table[]? tables;

    public int Draw(ref RandomStream random, int count, double chance)
    {
        double lesser = Math.Min(chance, 1 - chance);
        if (!(count * lesser <= RandomStream.MostInverted))
        {
            return random.Binomial(count, chance);
        }

        ulong key = RandomKey.Scramble(BitConverter.DoubleToUInt64Bits(lesser) + (ulong)count);
        ref Table table = ref (tables ??= new Table[1 << SlotBits])[key >> (64 - SlotBits)];
        if (table.Count != count || table.Chance != lesser)
        {
            Fill(ref table, count, lesser);
        }

        int successes = LaneMath.CountBelow(table.Sums.Slice(0, table.Vectors), random.Uniform());
        return chance > 0.5 ? count - successes : successes;
    }

    private static void Fill(ref Table table, int count, double chance)
    {
        (double odds, double mass) = (chance / (1 - chance), Math.Pow(1 - chance, count));
        (double sum, int length) = (0, 0);
        for (; length < count && (mass > LeastMass || sum < 0.5); length++)
        {
            if (length % LaneArray.Width == 0)
            {
                LaneArray.Reserve(ref table.Sums, (length / LaneArray.Width) + 1);
                table.Sums[length / LaneArray.Width] = Lanes.One;
            }

            table.Sums.Scalars[length] = sum += mass;
            mass *= odds * (count - length) / (length + 1);
        }

        (table.Count, table.Chance, table.Vectors) = (count, chance, LaneArray.VectorsFor(length));
    }

    /// <summary>The chances of at most 0, 1, 2 … successes. Spare lanes hold 1.</summary>
    private struct Table
    {
        public int Count;
        public double Chance;
        public int Vectors;
        public LaneArray Sums;
    }
}
