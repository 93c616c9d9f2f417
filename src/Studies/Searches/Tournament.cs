using System.Numerics;

namespace DoseGrain.Studies.Searches;

/// <summary>
/// Finds the best protocol of a space. A small space is raced whole, by successive halving (Karnin, Koren and Somekh
/// 2013). In a large one, generations of a <see cref="Breeder"/> find the field for that race.
/// </summary>
/// <param name="allowance">The trials that it may spend in each scenario.</param>
internal sealed class Tournament(SearchProblem problem, ProtocolSpace space, SearchPhase phase, double allowance)
{
    /// <summary>Up to this many protocols are all tried; ten times as many if they come from lists alone.</summary>
    private const int MostRaced = 256;

    /// <summary>Fewer trials over all scenarios tell little, and cost less than solving the designs.</summary>
    private const int UsefulTrials = 300;

    /// <summary>No protocol gets more in a round than this many times the study's own trials.</summary>
    private const int MostRuns = 4;

    private const double BreedingShare = 0.7;
    private const int MostGenerations = 10;
    private const int FewestGenerations = 3;

    /// <summary>The first generation is this many times as large as the others.</summary>
    private const int FirstBreadth = 3;

    /// <summary>Each generation has more trials than the last, since its protocols differ less.</summary>
    private const double Growth = 1.25;

    /// <summary>The steps shrink by a constant factor, to 2% of a range in the tenth generation.</summary>
    private const double FirstSpread = 0.2;
    private const double Shrinkage = 0.75;

    /// <summary>A protocol leaves the race early if it trails by this many errors of the difference.</summary>
    private const double HopelessErrors = 4;

    private readonly Standings standings = new(problem);

    /// <summary>The protocols that have been simulated and are valid, the best first.</summary>
    public List<Protocol> Ranking { get; private set; } = [];

    public IEnumerable<SearchRound> Rounds()
    {
        double most = space.Choices.All(choice => choice is ListChoice) ? 10 * MostRaced : MostRaced;
        bool whole = space.Count <= most && (space.Count <= MostRaced / 8
            || space.Count * Halvings((int)space.Count) * UsefulTrials / 10 <= allowance * problem.Scenarios);
        return whole ? Race([.. space.All().Select(space.Try).OfType<Protocol>()], allowance) : Evolve();
    }

    private int Halvings(int count) => 2 + BitOperations.Log2((uint)Math.Max(1, (count - 1) / standings.Finalists));

    private IEnumerable<SearchRound> Evolve()
    {
        (int generations, int size, double trials) = Schedule();
        var breeder = new Breeder(space, new Draws(problem.Seed + (int)phase));
        List<Protocol> runners = breeder.Scatter(FirstBreadth * size);
        double spread = FirstSpread;
        for (int generation = 1; runners.Count > 0; generation++, trials *= Growth, spread *= Shrinkage)
        {
            SearchRound round = RoundOf(runners, trials);
            yield return round;
            List<Protocol> order = [.. Settle(round).Select(entrant => entrant.Protocol)];
            List<Protocol> elite = [.. order.Take(Math.Max(size / 4, standings.Finalists))];
            if (order.Count == 0 || generation == generations)
            {
                Protocol? centre = order.Count > 0 ? space.Try(breeder.Centre(elite, elite[0])) : null;
                runners = [.. order.Take(Math.Max(size / 2, elite.Count)).Prepend(centre).OfType<Protocol>()];
                break;
            }

            runners = breeder.Breed(elite, size, spread);
        }

        foreach (SearchRound round in Race(runners, (1 - BreedingShare) * allowance))
        {
            yield return round;
        }
    }

    /// <summary>As many generations and protocols as leave the first generation a useful number of trials.</summary>
    private (int Generations, int Size, double Trials) Schedule()
    {
        int size = Math.Clamp(8 + (4 * space.Choices.Sum(choice => choice.Width)), 16, 48);
        int generations = MostGenerations;
        double FirstTrials() => BreedingShare * allowance / size / (FirstBreadth + LaterCost(generations));
        while (FirstTrials() * problem.Scenarios < UsefulTrials && (generations > FewestGenerations || size > 12))
        {
            size = Math.Max(12, size - 3);
            generations = Math.Max(FewestGenerations, generations - 1);
        }

        return (generations, size, FirstTrials());
    }

    /// <summary>The trials of a protocol in each generation after the first, in units of the first's.</summary>
    private static double LaterCost(int generations) =>
        Enumerable.Range(1, generations - 1).Aggregate(0.0, (sum, _) => Growth * (1 + sum));

    private IEnumerable<SearchRound> Race(List<Protocol> entered, double left)
    {
        List<Protocol> runners = [.. entered.DistinctBy(protocol => protocol.Json)];
        for (int rounds = Halvings(runners.Count); rounds > 0 && runners.Count > 0; rounds--)
        {
            SearchRound round = RoundOf(runners, left / rounds / runners.Count);
            yield return round;
            left -= round.Trials * runners.Count;
            List<Entrant> order = Settle(round);
            runners =
            [
                .. order.Take(Math.Max((runners.Count + 1) / 2, standings.Finalists))
                    .Where(entrant => !IsHopeless(entrant, order[0]))
                    .Select(entrant => entrant.Protocol),
            ];
            if (runners.Count == 1)
            {
                break;
            }
        }
    }

    /// <summary>An error of 0 may only mean that a rare event has not been seen yet.</summary>
    private bool IsHopeless(Entrant entrant, Entrant leader) => problem.Constraints.Count == 0
        && standings.Gain(leader.Objective, entrant.Objective) is { Mcse: > 0 } gain
        && gain.Value > HopelessErrors * gain.Mcse;

    private SearchRound RoundOf(List<Protocol> runners, double trials)
    {
        double most = Math.Max(MostRuns * (double)problem.StudyTrials, UsefulTrials);
        return new SearchRound(problem, phase, runners, (long)Math.Min(trials, most));
    }

    /// <summary>Takes note of a round's faults and of its order.</summary>
    /// <returns>Its valid protocols, in the order in which they deserve more trials.</returns>
    private List<Entrant> Settle(SearchRound round)
    {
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
