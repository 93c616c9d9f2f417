using System.Numerics;

namespace DoseGrain.Studies.Searches;

/// <summary>
/// Finds the best protocol of a space. A small space is raced whole, by successive halving (Karnin, Koren and Somekh
/// 2013). In a large one, generations of a <see cref="ProtocolProposer"/> find the field for that race, and
/// <see cref="SampleSizeGrid"/> finds the patients that the constraints need.
/// </summary>
/// <param name="allowance">The trials that the race may spend in each scenario.</param>
internal sealed class ProtocolRace(SearchProblem problem, ProtocolSpace space, SearchPhase phase, double allowance)
{
    /// <summary>Up to this many protocols are all tried; ten times as many if they come from lists alone.</summary>
    private const int MostRaced = 256;

    /// <summary>Fewer trials over all scenarios tell little, and cost less than solving the designs.</summary>
    private const int UsefulTrials = 300;

    /// <summary>No protocol gets more in a round than this many times the study's own trials.</summary>
    private const int MostRuns = 4;

    /// <summary>The generations' share of the trials. The race of their best has the rest.</summary>
    private const double GenerationsShare = 0.7;

    private const int MostGenerations = 10;
    private const int FewestGenerations = 3;

    /// <summary>A generation shrinks no further than this, at which its best quarter can still be averaged.</summary>
    private const int SmallestGeneration = 12;

    /// <summary>The first generation is this many times as large as the others.</summary>
    private const int FirstBreadth = 3;

    /// <summary>Each generation has more trials than the last, since its protocols differ less.</summary>
    private const double Growth = 1.25;

    /// <summary>The steps shrink by a constant factor, to 2% of a range in the tenth generation.</summary>
    private const double FirstSpread = 0.2;
    private const double Shrinkage = 0.75;

    /// <summary>A protocol leaves the race early if it trails by this many errors of the difference.</summary>
    private const double TrailingErrors = 4;

    /// <summary>How far a generation's grid of sample sizes reaches, in units of its spread: 53% at first.</summary>
    private const double GridReach = 8.0 / 3;

    /// <summary>The last grids, whose nearest sizes are 2.5% and 1% apart.</summary>
    private const double CoarseReach = 0.2;
    private const double FineReach = 0.08;

    /// <summary>Of the trials then left: the share of the race before those grids, and of the coarse one.</summary>
    private const double RaceShare = 0.25;
    private const double CoarseShare = 0.35;

    private readonly Standings standings = new(problem);
    private readonly SampleSizeGrid? sizes = SampleSizeGrid.For(problem, space);

    /// <summary>The trials of the allowance that are not yet spent.</summary>
    private double left = allowance;

    /// <summary>The protocols that have been simulated and are valid, the best first.</summary>
    public List<Protocol> Ranking { get; private set; } = [];

    public IEnumerable<SearchRound> Rounds()
    {
        double most = space.Choices.All(choice => choice is ListChoice) ? 10 * MostRaced : MostRaced;
        double fewest = Math.Max(UsefulTrials / 10.0 / problem.Scenarios, SearchRound.FewestTrials);
        bool prefersGrid = sizes is not null && problem.FindsSizesByGrid;
        bool whole = space.Count <= most
            && (space.Count <= MostRaced / 8
                || (!prefersGrid && space.Count * Halvings((int)space.Count) * fewest <= left));
        return whole ? Race([.. space.All().Select(space.Try).OfType<Protocol>()], share: 1) : Evolve();
    }

    private int Halvings(int count) => 2 + BitOperations.Log2((uint)Math.Max(1, (count - 1) / standings.Finalists));

    private IEnumerable<SearchRound> Evolve()
    {
        (int generations, int size, double trials) = Schedule();
        var proposer = new ProtocolProposer(space, new Draws(problem.Seed, phase), sizes);
        foreach (SearchRound round in Resize(sizes is { IsShared: true } ? sizes.FirstGrid() : [], trials))
        {
            yield return round;
        }

        sizes?.LowerForBetterProtocols();
        List<Protocol> protocols = proposer.FirstGeneration(FirstBreadth * size);
        double spread = FirstSpread;
        for (int generation = 1; protocols.Count > 0; generation++, trials *= Growth, spread *= Shrinkage)
        {
            SearchRound round = RoundOf(protocols, trials);
            yield return round;
            List<Protocol> order = [.. Record(round).Select(entrant => entrant.Protocol)];
            if (order.Count == 0)
            {
                yield break;
            }

            foreach (SearchRound resized in Resize(sizes?.GridAround(order[0], GridReach * spread) ?? [], trials))
            {
                yield return resized;
            }

            order = sizes is null ? order : proposer.AtPresentSize(order.Prepend(Ranking[0]));
            List<Protocol> elite = [.. order.Take(Math.Max(size / 4, standings.Finalists))];
            if (generation == generations)
            {
                IEnumerable<Protocol> guesses = proposer.Guesses(elite).Select(space.Try).OfType<Protocol>();
                protocols = [.. guesses, .. order.Take(Math.Max(size / 2, elite.Count))];
                break;
            }

            protocols = proposer.NextGeneration(elite, size, spread);
        }

        foreach (SearchRound round in sizes is null ? Race(protocols, share: 1) : RaceAndResize(protocols))
        {
            yield return round;
        }
    }

    /// <summary>One round, after which the size of its best protocol is the present one; none without sizes.</summary>
    private IEnumerable<SearchRound> Resize(List<Protocol> grid, double trials)
    {
        if (grid.Count > 0)
        {
            SearchRound round = RoundOf(grid, trials);
            yield return round;
            if (Record(round) is [var best, ..])
            {
                sizes!.Follow(best.Protocol);
            }
        }
    }

    /// <summary>Each of three steps gets more of what is left than the one before.</summary>
    private IEnumerable<SearchRound> RaceAndResize(List<Protocol> protocols)
    {
        List<Protocol> GridAround(double reach) => Ranking is [var best, ..] ? sizes!.GridAround(best, reach) : [];
        foreach (SearchRound round in Race(protocols, RaceShare))
        {
            yield return round;
        }

        foreach (SearchRound round in Resize(GridAround(CoarseReach), CoarseShare * left / SampleSizeGrid.MostSizes))
        {
            yield return round;
        }

        foreach (SearchRound round in Race(GridAround(FineReach), share: 1))
        {
            yield return round;
        }
    }

    /// <summary>As many generations and protocols as leave the first generation a useful number of trials.</summary>
    private (int Generations, int Size, double Trials) Schedule()
    {
        int size = Math.Clamp(8 + (4 * space.Choices.Sum(choice => choice.Width)), 16, 48);
        int generations = MostGenerations;
        int gridSizes = sizes is null ? 0 : SampleSizeGrid.MostSizes;
        double FirstTrials() => GenerationsShare * left
            / ((FirstBreadth * size) + (2 * gridSizes) + ((size + gridSizes) * LaterCost(generations)));
        bool MayShrink() => generations > FewestGenerations || size > SmallestGeneration;
        while (FirstTrials() * problem.Scenarios < UsefulTrials && MayShrink())
        {
            size = Math.Max(SmallestGeneration, size - 3);
            generations = Math.Max(FewestGenerations, generations - 1);
        }

        return (generations, size, FirstTrials());
    }

    /// <summary>The trials of a protocol in each generation after the first, in units of the first's.</summary>
    private static double LaterCost(int generations) =>
        Enumerable.Range(1, generations - 1).Aggregate(0.0, (sum, _) => Growth * (1 + sum));

    /// <param name="share">Of the trials that are left, what it may spend.</param>
    private IEnumerable<SearchRound> Race(List<Protocol> entered, double share)
    {
        double reserved = (1 - share) * left;
        List<Protocol> protocols = [.. entered.DistinctBy(protocol => protocol.Json)];
        for (int rounds = Halvings(protocols.Count); rounds > 0 && protocols.Count > 0; rounds--)
        {
            SearchRound round = RoundOf(protocols, (left - reserved) / rounds / protocols.Count);
            yield return round;
            List<Entrant> order = Record(round);
            protocols =
            [
                .. order.Take(Math.Max((protocols.Count + 1) / 2, standings.Finalists))
                    .Where(entrant => !TrailsClearly(entrant, order[0]))
                    .Select(entrant => entrant.Protocol),
            ];
            if (protocols.Count == 1)
            {
                break;
            }
        }
    }

    /// <summary>An error of 0 may only mean that a rare event has not been seen yet.</summary>
    private bool TrailsClearly(Entrant entrant, Entrant leader) => problem.Constraints.Count == 0
        && standings.Gain(leader.Score, entrant.Score) is { Mcse: > 0 } gain
        && gain.Value > TrailingErrors * gain.Mcse;

    private SearchRound RoundOf(List<Protocol> protocols, double trials)
    {
        double most = Math.Max(MostRuns * (double)problem.StudyTrials, UsefulTrials);
        return new SearchRound(problem, phase, protocols, (long)Math.Min(trials, most))
        {
            Leader = Ranking.FirstOrDefault() ?? space.Peek(space.Starts.First()),
        };
    }

    /// <summary>Takes note of a round's cost, its faults and its order.</summary>
    /// <returns>Its valid protocols, in the order in which they deserve more trials.</returns>
    private List<Entrant> Record(SearchRound round)
    {
        left -= round.Trials * round.Protocols.Count;
        foreach ((Protocol protocol, Score score) in round.Protocols.Zip(round.Scores))
        {
            if (score.Fault is { } fault)
            {
                space.PassOver(protocol, fault);
            }
        }

        HashSet<string> ran = [.. round.Protocols.Select(protocol => protocol.Json)];
        IEnumerable<Protocol> earlier = Ranking.Where(protocol => !ran.Contains(protocol.Json));
        Ranking = [.. standings.Of(round).Select(entrant => entrant.Protocol), .. earlier];
        return standings.Promising(round);
    }
}
