using System.Collections.Concurrent;

namespace DoseGrain.Statistics;

/// <summary>
/// The null trials of a protocol's calibrated test, at nodes that stand for standard deviations or rates. They depend
/// on the protocol alone, and on no setting of the scenario's simulation. A node's null distribution is simulated on
/// first use, unless <see cref="Adopt"/> has supplied it. The class is thread-safe.
/// </summary>
public sealed class Calibration
{
    /// <summary>
    /// A node's overall number is its number within its protocol, plus this many times the protocol's number.
    /// </summary>
    private const int NodesOfProtocol = 100_000;

    private readonly Scenario scenario;
    private readonly Dictionary<int, (Protocol Protocol, ConcurrentStack<NullRunner> Idle)> protocols;
    private readonly NullScale scale;
    private readonly ConcurrentDictionary<int, NullTally> distributions = new();
    private readonly Lock simulating = new();

    /// <param name="protocols">The protocols with their numbers. The study's own protocol has the number 0.</param>
    internal Calibration(Scenario scenario, IEnumerable<(int Number, Protocol Protocol)> protocols)
    {
        this.scenario = scenario with { Simulation = null };
        this.protocols = protocols.DistinctBy(one => one.Number).ToDictionary(
            one => one.Number,
            one => (one.Protocol.WithoutStopping(), new ConcurrentStack<NullRunner>()));
        scale = new NullScale(this.scenario);
        Blocks = Blocks.Of(TrialCost.AsNullTrials(this.scenario, scale.Trials));
    }

    /// <summary>How the null trials of each node are cut into blocks.</summary>
    public Blocks Blocks { get; }

    internal NullScale Scale => scale;

    /// <summary>The number of threads that simulate a null distribution on first use.</summary>
    internal int Threads { get; init; } = 1;

    /// <summary>Called with the number of null trials in each block that is simulated on first use.</summary>
    internal Action<int>? Simulated { get; init; }

    /// <summary>Runs some of a node's null trials: a pure function of the protocol, the node and the range.</summary>
    public NullTally Run(int node, long firstTrial, int count, CancellationToken cancellation = default)
    {
        int number = (int)Math.Round((double)node / NodesOfProtocol);
        (Protocol protocol, ConcurrentStack<NullRunner> idle) = protocols[number];
        NullRunner runner = idle.TryPop(out NullRunner? free) ? free : new NullRunner(scenario, protocol, scale);
        NullTally tally = runner.Run(node, node - NodeOf(number, 0), firstTrial, count, cancellation);
        idle.Push(runner);
        return tally;
    }

    /// <summary>Whether a node's complete null distribution is available.</summary>
    public bool Has(int node) => distributions.ContainsKey(node);

    /// <summary>
    /// Takes a node's null distribution, merged from all its blocks, so that it need not be simulated here.
    /// </summary>
    public void Adopt(NullTally law)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(law.Trials, Blocks.Trials, nameof(law));
        _ = distributions.TryAdd(law.Node, law);
    }

    /// <summary>The number of a node among those of all protocols.</summary>
    internal static int NodeOf(int protocol, int node) => node + (protocol * NodesOfProtocol);

    /// <summary>The null distributions of one protocol.</summary>
    internal INullDistributions Of(int protocol) => new OfProtocol(this, protocol);

    private NullTally At(int node, CancellationToken cancellation) =>
        distributions.TryGetValue(node, out NullTally? tally) ? tally : SimulateOnce(node, cancellation);

    /// <summary>
    /// Only one thread simulates at a time. The others wait, and take over if that thread is cancelled.
    /// </summary>
    private NullTally SimulateOnce(int node, CancellationToken cancellation)
    {
        lock (simulating)
        {
            return distributions.GetOrAdd(node, _ => Simulate(node, cancellation));
        }
    }

    private NullTally Simulate(int node, CancellationToken cancellation)
    {
        var whole = new NullTally(node);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation };
        Parallel.For(0, Blocks.Count, options, block =>
        {
            NullTally part = Run(node, Blocks.FirstTrial(block), Blocks.TrialsIn(block), cancellation);
            lock (whole)
            {
                whole.Merge(part);
                Simulated?.Invoke(Blocks.TrialsIn(block));
            }
        });
        return whole;
    }

    private sealed class OfProtocol(Calibration all, int protocol) : INullDistributions
    {
        public NullScale Scale => all.scale;

        public NullTally At(int node, CancellationToken cancellation) => all.At(NodeOf(protocol, node), cancellation);
    }
}
