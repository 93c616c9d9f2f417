using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>The sums of one strategy's trials. All but the series lie in one array, since they only ever add.</summary>
internal sealed class StrategyTally(int estimands, int candidates, int cells)
{
    private static readonly int EstimateSize = Marshal.SizeOf<EstimateSums>() / sizeof(double);
    private static readonly int CellSize = Marshal.SizeOf<CellSums>() / sizeof(double);
    private static readonly int RivalSize = Marshal.SizeOf<RivalSums>() / sizeof(double);
    private static readonly int OutcomeCount = DiagnosticNames.All.Length;

    private readonly double[] sums =
        new double[OutcomeCount + RivalSize + candidates + (estimands * EstimateSize) + (cells * CellSize)];

    /// <summary>Of the efficiency less 1.</summary>
    public Series Efficiency { get; } = new();

    /// <summary>Of each estimate less its centre.</summary>
    public Series[] Errors { get; } = [.. Enumerable.Range(0, estimands).Select(_ => new Series())];

    /// <summary>By bit of <see cref="Diagnostics"/>.</summary>
    public Span<double> Outcomes => sums.AsSpan(0, OutcomeCount);

    public ref RivalSums Rival => ref MemoryMarshal.Cast<double, RivalSums>(sums.AsSpan(OutcomeCount, RivalSize))[0];

    public Span<double> Selections => sums.AsSpan(OutcomeCount + RivalSize, candidates);

    public Span<EstimateSums> Estimates =>
        MemoryMarshal.Cast<double, EstimateSums>(
            sums.AsSpan(OutcomeCount + RivalSize + candidates, estimands * EstimateSize));

    public Span<CellSums> Cells => MemoryMarshal.Cast<double, CellSums>(sums.AsSpan(sums.Length - (cells * CellSize)));

    private IEnumerable<Series> AllSeries => Errors.Prepend(Efficiency);

    public static StrategyTally Read(BinaryReader reader)
    {
        var tally = new StrategyTally(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        for (int i = 0; i < tally.sums.Length; i++)
        {
            tally.sums[i] = reader.ReadBoolean() ? reader.ReadDouble() : 0;
        }

        foreach (Series series in tally.AllSeries)
        {
            series.Read(reader);
        }

        return tally;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(estimands);
        writer.Write(candidates);
        writer.Write(cells);
        foreach (double sum in sums)
        {
            writer.Write(sum != 0);
            if (sum != 0)
            {
                writer.Write(sum);
            }
        }

        foreach (Series series in AllSeries)
        {
            series.Write(writer);
        }
    }

    public void Merge(StrategyTally other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.sums.Length, sums.Length, nameof(other));
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += other.sums[i];
        }

        foreach ((Series own, Series theirs) in AllSeries.Zip(other.AllSeries))
        {
            own.Merge(theirs);
        }
    }
}

/// <summary>
/// An estimand's intervals, and its squared errors paired with the planned strategy's in the same trial.
/// </summary>
internal struct EstimateSums
{
    public double Intervals;
    public double Covered;
    public double Pairs;
    public double Planned;
    public double Own;
    public double PlannedSquares;
    public double OwnSquares;
    public double Products;
}

internal struct CellSums
{
    public double Patients;
    public double Squares;
    public double Doses;
}

internal struct RivalSums
{
    public double Tested;
    public double Rejected;
    public double Compared;
    public double ModelPicked;
}
