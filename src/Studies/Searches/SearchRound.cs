using System.Security.Cryptography;
using System.Text;
using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Syntax;
using static System.FormattableString;

namespace DoseGrain.Studies.Searches;

/// <summary>
/// Some protocols, each to be run in every scenario. A scenario's random numbers are common to the protocols, and no
/// other scenario or round has them.
/// </summary>
/// <param name="replicates">The runs, each with its own random numbers, that share a scenario's trials.</param>
internal sealed class SearchRound(
    SearchProblem problem, SearchPhase phase, IReadOnlyList<Protocol> protocols, long trials, int replicates = 1)
{
    /// <summary>The fewest trials of a run, since a Monte Carlo error needs two.</summary>
    public const int FewestTrials = 2;

    /// <summary>A power then has about as much error from its critical value as from its own trials.</summary>
    private const int NullTrialsPerTrial = 2;

    /// <summary>The coarsest calibration has this many null trials beyond its critical value.</summary>
    private const int FewestExceedances = 10;

    /// <summary>Beyond this, a round's calibration is the study's own.</summary>
    private const long MostCoarseNullTrials = 100_000;

    private readonly Score?[] runs = new Score?[protocols.Count * problem.Scenarios * replicates];

    public SearchPhase Phase => phase;

    public IReadOnlyList<Protocol> Protocols => protocols;

    /// <summary>The protocol that leads as it begins. The round's trials therefore do not flatter that one.</summary>
    public Protocol? Leader { get; init; }

    /// <summary>The trials of each protocol in each scenario.</summary>
    public long Trials => TrialsOfRun * replicates;

    public long TrialsOfRun => Math.Max(trials / replicates, FewestTrials);

    /// <summary>The round's number in the search, which seeds its random numbers.</summary>
    public int Number { get; set; }

    /// <summary>The number of runs. They are ordered by protocol, then by scenario, then by replicate.</summary>
    public int Count => runs.Length;

    /// <summary>One for each protocol, once the round is over.</summary>
    public IReadOnlyList<Score> Scores { get; set; } = [];

    /// <summary>Tells whether stored scores belong to this round.</summary>
    public string Hash => Convert.ToHexStringLower(SHA256.HashData(
        Encoding.UTF8.GetBytes(Invariant($"{Trials} {Count}\n{string.Join('\n', protocols.Select(p => p.Json))}"))));

    /// <summary>A run's scenario, as <see cref="ScenarioJson.Read"/> takes it.</summary>
    /// <exception cref="InvalidScenarioException">The protocol does not fit the scenario.</exception>
    public string ScenarioAt(int run)
    {
        (int protocol, int scenario) = Math.DivRem(run / replicates, problem.Scenarios);
        Mapping tree = ScenarioBuilder.Resolve(protocols[protocol].TreeAt(problem.Simulated[scenario]))
            .Without("compare");
        var strategies = new Sequence(0, [.. Strategies(tree).Select(name => new Scalar(0, name))]);
        Mapping simulation = ((Mapping)tree["simulation"]!).Without("precision")
            .With(Whole("trials", TrialsOfRun))
            .With(Whole("seed", Draws.Seed(problem.Seed, Number, scenario, run % replicates)))
            .With(new Entry("strategies", 0, strategies));
        tree = WithoutUnusedPower(tree.With(new Entry("simulation", 0, simulation)));
        return ScenarioBuilder.Resolve(Coarsened(tree)).ToJson();
    }

    /// <summary>Once the round is over; null for a protocol that had no part in it.</summary>
    public Score? ScoreOf(Protocol? protocol) =>
        protocols.Zip(Scores).FirstOrDefault(each => each.First.Json == protocol?.Json).Second;

    public void Enter(int run, SimulationResult result)
    {
        StrategyResult strategy = result.Strategies.GetValueOrDefault(StrategyNames.Trial)
            ?? result.Strategies.GetValueOrDefault(StrategyNames.Adaptive)
            ?? result.Strategies[StrategyNames.Planned];
        int scenario = run / replicates % problem.Scenarios;
        runs[run] = Score.Of(problem, scenario, strategy) with
        {
            Warnings = phase == SearchPhase.Confirmation
                ? [.. problem.WarningsAbout(scenario, result, strategy), .. result.Warnings.Where(IsAboutProtocol)]
                : null,
        };
    }

    public void Refuse(int run, Fault fault) => runs[run] = Score.Refused(fault);

    /// <summary>The protocols' scores, after every run has been entered or refused.</summary>
    public Score[] Total() =>
        [.. runs.Chunk(problem.Scenarios * replicates).Select(own => Score.Over(problem, own!))];

    private static Entry Whole(string key, long value) => new(key, 0, new Scalar(0, Invariant($"{value}")));

    /// <summary>That the planned strategy is left out is the search's own doing.</summary>
    private static bool IsAboutProtocol(string warning) =>
        !warning.StartsWith("There are no relative efficiencies", StringComparison.Ordinal);

    private IEnumerable<string> Strategies(Mapping tree)
    {
        string own = tree["arms"] is not null ? StrategyNames.Trial
            : tree["stages"]?.Items.Count > 0 ? StrategyNames.Adaptive
            : StrategyNames.Planned;
        bool relative = problem.Goals.Any(each => each.Goal.Path.Split('.')[^1] == "relativeEfficiency");
        return relative && own != StrategyNames.Planned ? [own, StrategyNames.Planned] : [own];
    }

    /// <summary>With test.power, every run would simulate further trials to confirm a sample size.</summary>
    private Mapping WithoutUnusedPower(Mapping tree) =>
        tree["test"] is Mapping test && !problem.Goals.Any(each => KeyPath.Leads("test.sampleSize", each.Goal.Path))
            ? tree.With(new Entry("test", 0, test.Without("power")))
            : tree;

    private Mapping Coarsened(Mapping tree)
    {
        if (phase == SearchPhase.Confirmation || tree["test"] is not Mapping test
            || test["method"]!.AsChoice<TestMethod>() != TestMethod.Calibrated)
        {
            return tree;
        }

        double fewest = Math.Ceiling(FewestExceedances / test["alpha"]!.AsNumber());
        double coarse = Math.Max(NullTrialsPerTrial * Trials, fewest);
        return coarse < (test["trials"]?.AsWhole() ?? MostCoarseNullTrials)
            ? tree.With(new Entry("test", 0, test.With(Whole("trials", (long)coarse))))
            : tree;
    }
}
