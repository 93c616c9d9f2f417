namespace DoseGrain.Studies.Searches;

/// <summary>
/// Runs the winner and its rivals again, on random numbers that had no part in choosing them, so that their values
/// are free of selection bias. Nothing is chosen from these trials.
/// </summary>
/// <param name="ranking">The winner and the runners-up.</param>
internal sealed class Confirmation(SearchProblem problem, ProtocolSpace space, Protocol[] ranking, Protocol? oneStage)
{
    /// <summary>With this many times the study's trials, a gain has the error that a value has in the study.</summary>
    private const int MostRuns = 2;

    private const int FewestTrials = 10;

    /// <summary>The multiples of a rival's patients at which it is tried against the winner.</summary>
    private static readonly double[] Enlargements = [1, 1.15, 1.4, 2];

    private readonly Standings standings = new(problem);

    private Protocol Winner => ranking[0];

    /// <param name="allowance">The trials that it may spend in each scenario.</param>
    public SearchRound Round(double allowance) =>
        RoundOf(SearchPhase.Confirmation, [.. ranking, problem.Start, oneStage], allowance);

    public SearchResult Describe(SearchResult so, SearchRound round)
    {
        Score score = ScoreOf(Winner, round);
        if (score.Fault is { } fault)
        {
            throw new Statistics.InvalidScenarioException(
                fault.Key, $"The best protocol failed when it was run again. {fault.Problem}", fault.Remedy);
        }

        ProtocolResult best = Describe(Winner, round)!;
        IEnumerable<ProtocolResult> others = ranking.Skip(1)
            .Select(each => Describe(each, round))
            .OfType<ProtocolResult>()
            .OrderBy(other => !other.Feasible)
            .ThenBy(other => problem.Objective.Sign * other.Value);
        return so with
        {
            Best = best,
            Ranking = [best, .. others],
            Start = Describe(problem.Start, round),
            OneStage = Describe(oneStage, round),
            GainOverStart = GainOver(problem.Start, round),
            GainOverOneStage = GainOver(oneStage, round),
            Warnings = [.. so.Warnings.Union(score.Warnings ?? [])],
        };
    }

    /// <summary>The winner with each setting changed, and the rivals that it beats with more patients.</summary>
    /// <returns>Null if there is nothing to try, or too few trials for it.</returns>
    public SearchRound? Surroundings(SearchResult confirmed, double allowance)
    {
        Protocol[] protocols =
        [
            .. Changes().Select(change => change.Protocol),
            .. Ladder(problem.Start, confirmed.GainOverStart),
            .. Ladder(oneStage, confirmed.GainOverOneStage),
        ];
        return protocols.Length > 0 && allowance >= FewestTrials * (protocols.Length + 1)
            ? RoundOf(SearchPhase.Sensitivity, [Winner, .. protocols], allowance)
            : null;
    }

    public SearchResult AddSurroundings(SearchResult confirmed, SearchRound round) => confirmed with
    {
        Sensitivity =
        [
            .. from change in Changes()
               let loss = GainOver(change.Protocol, round)
               where loss is not null
               let met = standings.Constraints(ScoreOf(change.Protocol, round)).All(constraint => constraint.Met)
               select new SettingChange(change.Setting, loss.Value, loss.Mcse, met),
        ],
        GainOverStart = InPatients(problem.Start, confirmed.GainOverStart, round),
        GainOverOneStage = InPatients(oneStage, confirmed.GainOverOneStage, round),
    };

    private static Score ScoreOf(Protocol protocol, SearchRound round) =>
        round.Scores[round.Protocols.Index().First(each => each.Item.Json == protocol.Json).Index];

    private SearchRound RoundOf(SearchPhase phase, IEnumerable<Protocol?> wanted, double allowance)
    {
        Protocol[] protocols = [.. wanted.OfType<Protocol>().DistinctBy(protocol => protocol.Json)];
        double most = Math.Max(MostRuns * (double)problem.StudyTrials, FewestTrials);
        return new SearchRound(problem, phase, protocols, (long)Math.Min(allowance / protocols.Length, most));
    }

    private ProtocolResult? Describe(Protocol? protocol, SearchRound round) =>
        protocol is not null && ScoreOf(protocol, round) is { Values: [var value, ..] } score
            ? new ProtocolResult(
                protocol.Settings,
                protocol.Json,
                value.Value,
                value.Mcse,
                round.Trials,
                protocol.First.TotalPatients!.Value,
                protocol.Adapts,
                standings.Constraints(score))
            : null;

    private SearchGain? GainOver(Protocol? rival, SearchRound round) =>
        rival is not null && ScoreOf(rival, round).Values is [var other, ..]
        && ScoreOf(Winner, round).Values is [var own, ..]
            ? standings.Gain(own, other)
            : null;

    private IEnumerable<(Setting Setting, Protocol Protocol)> Changes() =>
    (
        from each in space.Choices.Index()
        from place in each.Item.Around(Winner.Point[each.Index])
        let protocol = space.Peek([.. Winner.Point.Select((own, c) => c == each.Index ? place : own)])
        where protocol is not null && protocol.Json != Winner.Json
        select (each.Item.SettingAt(place), protocol)
    ).DistinctBy(change => change.protocol.Json);

    /// <summary>More patients are a fair price only for a clear gain between trials of one size.</summary>
    private IEnumerable<Protocol> Ladder(Protocol? rival, SearchGain? gain) =>
        gain is { Clear: true } && rival!.First.TotalPatients == Winner.First.TotalPatients
        && !problem.Objective.Path.Split('.').Contains("patients")
        && (rival.Tree["vary"] as Syntax.Mapping)?.Entries.Any(axis => axis.Key.Split('.')[^1] == "patients") != true
            ? Enlargements.Select(rival.Enlarged)
            : [];

    /// <summary>
    /// The ladder shows how much the rival gains from more patients, and the confirmation how much it must. Between
    /// two rungs, the gain is taken as linear in 1/√n.
    /// </summary>
    private SearchGain? InPatients(Protocol? rival, SearchGain? gain, SearchRound round)
    {
        (int Patients, double Lag)[] rungs =
        [
            .. from rung in Ladder(rival, gain)
               let lag = GainOver(rung, round)
               where lag is not null
               select (rung.First.TotalPatients!.Value, lag.Value),
        ];
        if (rungs.Length < Enlargements.Length)
        {
            return gain;
        }

        double[] left = [.. rungs.Select(rung => gain!.Value + rung.Lag - rungs[0].Lag)];
        int past = Array.FindIndex(left, lag => lag <= 0);
        if (past < 0)
        {
            return left[^1] < left[0] ? gain! with { PatientsTooFew = rungs[^1].Patients } : gain;
        }

        double part = left[past - 1] / (left[past - 1] - left[past]);
        double root = ((1 - part) / Math.Sqrt(rungs[past - 1].Patients)) + (part / Math.Sqrt(rungs[past].Patients));
        return gain! with { PatientsToMatch = (int)Math.Round(1 / (root * root)) };
    }
}
