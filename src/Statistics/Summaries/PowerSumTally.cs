namespace DoseGrain.Statistics;

/// <summary>Reads a strategy's tally in the first format, which held raw power sums and no named measures.</summary>
internal static class PowerSumTally
{
    private const int Diagnostics = 9;

    public static StrategyTally Read(BinaryReader reader, long trials)
    {
        string[] measures = [RivalRejectedMeasure.RivalRejected.Info.Name, ModelPickedMeasure.ModelPicked.Info.Name];
        var tally = new StrategyTally(measures, reader.ReadLength(), reader.ReadLength(), reader.ReadLength());
        for (int bit = 0; bit < Diagnostics; bit++)
        {
            tally.Diagnostics[bit] = (long)ReadSum(reader);
        }

        tally.Measures[0] = ReadRate(reader);
        tally.Measures[1] = ReadRate(reader);
        for (int candidate = 0; candidate < tally.Selections.Length; candidate++)
        {
            tally.Selections[candidate] = (long)ReadSum(reader);
        }

        foreach (EstimateTally estimate in tally.Estimates)
        {
            estimate.Covered = ReadRate(reader);
            estimate.SquaredErrors = ReadPairs(reader);
        }

        for (int cell = 0; cell < tally.CellPatients.Length; cell++)
        {
            tally.CellPatients[cell] = Moments.OfPowerSums(trials, ReadSum(reader), ReadSum(reader));
            tally.CellDoses[cell] = ReadSum(reader);
        }

        ReadDistribution(reader, tally.Efficiency);
        Array.ForEach(tally.Estimates, estimate => ReadDistribution(reader, estimate.Errors));
        return tally;
    }

    private static double ReadSum(BinaryReader reader) => reader.ReadBoolean() ? reader.ReadDouble() : 0;

    private static Moments ReadRate(BinaryReader reader)
    {
        double count = ReadSum(reader);
        double hits = ReadSum(reader);
        return Moments.OfPowerSums(count, hits, hits);
    }

    private static PairedMoments ReadPairs(BinaryReader reader)
    {
        double count = ReadSum(reader);
        double planned = ReadSum(reader);
        double own = ReadSum(reader);
        return new PairedMoments(
            Moments.OfPowerSums(count, planned, ReadSum(reader)),
            Moments.OfPowerSums(count, own, ReadSum(reader)),
            ReadSum(reader) - (count > 0 ? planned * own / count : 0));
    }

    private static void ReadDistribution(BinaryReader reader, Distribution distribution)
    {
        double count = reader.ReadDouble();
        double sum = reader.ReadDouble();
        double squares = reader.ReadDouble();
        double fourths = reader.ReadDouble();
        distribution.Read(
            reader,
            Moments.OfPowerSums(count, sum, squares),
            Moments.OfPowerSums(count, squares, fourths));
    }
}
