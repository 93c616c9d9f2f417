namespace DoseGrain.Statistics.Tests;

public sealed class BlockTests
{
    [Theory]
    [InlineData(1, false, 1)]
    [InlineData(23, false, 1)]
    [InlineData(1000, false, 16)]
    [InlineData(100_003, true, 512)]
    public void Batches_cover_every_block_once_and_are_single_blocks_at_both_ends(int count, bool early, int largest)
    {
        var blocks = new Blocks((100L * count) - 7, 100) { StopsEarly = early, LargestBatch = early ? 512 : 16 };

        (long First, int Size)[] batches = [.. BatchesOf(blocks)];

        Assert.Equal(count, batches.Sum(batch => batch.Size));
        Assert.Equal((1, largest, 1), (batches[0].Size, batches.Max(batch => batch.Size), batches[^1].Size));
    }

    [Fact]
    public void A_batch_overshoots_a_precision_by_at_most_a_thirty_second()
    {
        Scenario study = Studies.ByKind["levels"] with { Simulation = new() { Trials = 50_000_000, Precision = 1e-5 } };

        var blocks = Blocks.Of(study);

        long[] starts = [.. BatchesOf(blocks).Select(batch => blocks.FirstTrial(batch.First))];

        Assert.All(starts.Zip(starts[1..]), batch =>
            Assert.InRange(batch.Second - batch.First, 1, Math.Max(blocks.Size, batch.First / 32)));
        Assert.InRange(starts.Length, 1, blocks.Trials / blocks.Size / 100);
    }

    [Fact]
    public void Blocks_that_double_cover_every_trial_once() => Assert.All(Enumerable.Range(1, 2500), trials =>
    {
        var blocks = new Blocks(trials, Size: 3) { Doublings = 3 };
        long covered = 0;
        for (long block = 0; block < blocks.Count; block++)
        {
            Assert.Equal(covered, blocks.FirstTrial(block));
            Assert.InRange(blocks.TrialsIn(block), 1, 24);
            covered += blocks.TrialsIn(block);
        }

        Assert.Equal(trials, covered);
    });

    [Theory]
    [InlineData(0.0005)]
    [InlineData(0.0002)]
    public void A_precision_stops_at_the_first_batch_that_meets_it(double precision)
    {
        Scenario study = Studies.ByKind["levels"] with { Simulation = new() { Precision = precision } };
        var blocks = Blocks.Of(study.Simulating(10_000_000, "adaptive"));

        StrategyResult result = study.Result("adaptive", blocks.Trials);

        long last = BatchesOf(blocks).Single(each => blocks.FirstTrial(each.First + each.Size) == result.Trials).First;
        Assert.InRange(result.Efficiency.Mcse, 0, precision);
        Assert.InRange(study.Result("adaptive", blocks.FirstTrial(last)).Efficiency.Mcse, precision, 1);
    }

    private static IEnumerable<(long First, int Size)> BatchesOf(Blocks blocks)
    {
        for (long first = 0; first < blocks.Count; first += blocks.BatchAt(first))
        {
            yield return (first, blocks.BatchAt(first));
        }
    }
}
