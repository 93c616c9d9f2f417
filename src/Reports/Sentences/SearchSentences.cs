using DoseGrain.Reports.Tables;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What a search has found, in words. Whatever speaks against its winner comes first.</summary>
internal static class SearchSentences
{
    public static Passage Opening(SearchDocument search)
    {
        SearchResult result = search.Result;
        if (result.Best is not { } best)
        {
            return new Passage(
                "The search has not confirmed a best protocol yet.",
                result.Leader.Count > 0 ? $"It is led by {Settings(result.Leader)}." : null);
        }

        string which = best.Feasible ? "The best protocol"
            : result.Ranking.Any(other => other.Feasible) ? "The winner"
            : "The nearest protocol";
        return new Passage(
            Phrases.Join(Headline(result, best), WorthOfLook(result, best))!,
            $"{which} has {Settings(best.Settings)}. {Plan(best)}",
            Phrases.Join([ValueOf(result, best), .. Constraints(result, best)]),
            Against(result, "The study as written", result.Start, result.GainOverStart),
            best.Adapts
                ? Phrases.Join(
                    Against(result, "The best one-stage design", result.OneStage, result.GainOverOneStage),
                    result.OneStage is { } single ? Allocation(single) : null)
                : null,
            $"These values come from {Count(best.Trials, "fresh trial")} in each scenario, which had no part in the "
            + $"choice. Monte Carlo standard errors are in brackets.{Unpaired(result)}")
        {
            Notices = Phrases.Given(FirstScenario(best).PoolingCaution),
            Cautions = [.. Cautions(result, best)],
        };
    }

    public static string Effort(SearchDocument search) =>
        $"Campaign {search.Campaign}: {Count(search.Result.Protocols, "protocol")} in "
        + $"{Count(search.Result.Rounds.Count, "round")} and {Count(search.Result.Trials, "simulated trial")}, "
        + $"in {Number(search.Timing.Seconds, 2)} s.";

    /// <summary>It holds none of the user's text, which could end a comment.</summary>
    public static IEnumerable<string> FileComment(SearchDocument search) =>
    [
        search.Result.Best!.Feasible
            ? $"The best protocol that 'dosegrain optimize' found, in campaign {search.Campaign}."
            : $"This protocol MISSES the constraints. It is the winner of campaign {search.Campaign} nonetheless.",
        "Its report says what it gains, and whether that is beyond Monte Carlo error.",
    ];

    public static IEnumerable<string> OneStageComment(SearchDocument search) =>
    [
        $"The best design without an interim that 'dosegrain optimize' found, in campaign {search.Campaign}.",
        search.Result.OneStage!.Feasible ? "Its report compares it with the winner." : "It MISSES the constraints.",
    ];

    /// <summary>"mean effect error", without "mean" where there is a single scenario.</summary>
    public static string Name(SearchGoal goal, bool several)
    {
        string path = goal.Path.Split('.') switch
        {
            ["measures", "rejected", ..] => "rejection rate",
            ["measures", "go" or "stop" or "correctGo" or "falseGo", ..] and [_, var name, ..] =>
                $"chance of a {Wording.Words(name)}",
            ["measures", "earlyGo" or "earlyStop", ..] and [_, var name, ..] => $"chance of an {Wording.Words(name)}",
            ["measures", "consider", ..] => "chance of “consider”",
            ["measures", "rightDose", ..] => "chance of the right dose",
            ["measures", var name, ..] => Wording.Words(name),
            ["estimates", .. var estimand, "rmse"] => $"RMSE of {string.Join('.', estimand)}",
            ["patients"] when goal.Where is not null => "expected number of patients",
            ["patients"] => "number of patients",
            _ => goal.Path,
        };
        several = goal.Scenarios is { } some ? some.Count > 1 : several;
        string over = !several ? "" : goal.Over == Across.Worst ? "worst " : "mean ";
        return goal.Where is { } where ? $"{over}{path} {List(where.Select(Condition))}" : over + path;
    }

    public static string Name(SearchGoal goal, SearchResult result) =>
        Name(goal, several: result.Best?.Study is { } study
            && (study.Contains("\"vary\":", StringComparison.Ordinal)
                || study.Contains("\"arms\":", StringComparison.Ordinal)));

    public static string Bound(SearchGoal goal) =>
        $"{(goal.LowerIsBetter ? "at most" : "at least")} {Number(goal.Bound!.Value, 6)}";

    public static string Settings(IEnumerable<Setting> settings) =>
        List(settings.Select(setting => $"{setting.Path} = {Shorten(setting.Label)}"));

    public static Cell Value(double value, double mcse) => mcse == 0 ? Number(value) : Cell.Measured(value, mcse);

    private static string Condition(KeyValuePair<string, string> setting) => setting switch
    {
        { Key: "simulation.truth", Value: Simulation.Flat } => "under a flat curve",
        { Key: "simulation.truth", Value: [not ('{' or '['), ..] name } => $"under {Phrases.Quoted(Shorten(name))}",
        _ => $"with {setting.Key} = {Shorten(setting.Value)}",
    };

    private static string Headline(SearchResult result, ProtocolResult best) => Phrases.Join(
        WithoutInterim(result, best),
        Phrases.Join(Doubts(result, best)) ?? Success(result, best),
        LeadIsInDoubt(best, result.Start, result.GainOverStart)
        || LeadIsInDoubt(best, result.OneStage, result.GainOverOneStage)
            ? "That may mislead: a protocol that leads also leaves out more trials, which gave no estimate."
            : null)!;

    /// <summary>With <c>where</c>, a search for the fewest patients asks whether a look is worth having.</summary>
    private static string? WorthOfLook(SearchResult result, ProtocolResult best) =>
        result is { Objective: { Where: not null, LowerIsBetter: true }, OneStage: { Feasible: true } single }
        && result.Objective.Path.Split('.') is ["patients"] or ["measures", "patients", ..]
        && result.GainOverOneStage is { Clear: true } && best.Feasible
            ? $"The look is worth it: the best design found without one takes {Count(single.Patients, "patient")}. "
                + (best.Patients > single.Patients
                    ? $"Its price is {Count(best.Patients - single.Patients)} more in a trial that runs to its end."
                    : "A trial that runs to its end takes no more than that.")
            : null;

    /// <summary>Whether the clearly better of two protocols has a value in fewer of its trials.</summary>
    private static bool LeadIsInDoubt(ProtocolResult best, ProtocolResult? rival, SearchGain? gain) =>
        rival is { Feasible: true } && gain is not null && (gain.Clear || IsLoss(gain))
        && Math.Sign(gain.Value) * (best.Missing - rival.Missing) > Ranking.ToleratedShortfall;

    private static string? WithoutInterim(SearchResult result, ProtocolResult best) =>
        best is { Feasible: true, Adapts: false } && result.Start is { Adapts: true }
        && !(result.Start.Feasible && IsLoss(result.GainOverStart!))
            ? "Not adapting is as good or better: the best protocol has no interim."
            : null;

    private static IEnumerable<string?> Doubts(SearchResult result, ProtocolResult best)
    {
        if (!best.Feasible)
        {
            return
            [
                result.Ranking.Any(other => other.Feasible)
                    ? "The search's winner misses the constraints on fresh random numbers. A runner-up meets them."
                    : "No protocol that the search found among the choices meets the constraints.",
                result.Start is { Feasible: true } ? "The study as written meets them." : null,
                result.OneStage is { Feasible: true } ? "A one-stage design meets them." : null,
            ];
        }

        return
        [
            result is { Start.Feasible: true, GainOverStart: { Clear: false } gain }
                ? IsLoss(gain)
                    ? "The study as written is better than the best protocol among the choices."
                    : "The search gains nothing over the study as written, beyond Monte Carlo error."
                : null,
            result is { OneStage.Feasible: true, GainOverOneStage: { Clear: false } adapting }
                ? IsLoss(adapting)
                    ? "Not adapting is better: a one-stage design beats the best protocol with an interim."
                    : "Not adapting is as good: a one-stage design matches the best protocol, within Monte Carlo error."
                : null,
        ];
    }

    private static string Unpaired(SearchResult result) =>
        (result.GainOverStart ?? result.GainOverOneStage) is { Paired: false, Mcse: > 0 }
            ? " Those of differences are conservative, since they ignore that the protocols share their random numbers."
            : "";

    private static bool IsLoss(SearchGain gain) => gain.Value < -2 * gain.Mcse;

    private static string Success(SearchResult result, ProtocolResult best)
    {
        string name = Name(result.Objective, result);
        string value = Value(best.Value, best.Mcse).Text;
        string verb = result.Objective.LowerIsBetter ? "lowers" : "raises";
        return result.Start switch
        {
            null => $"The best protocol brings the {name} to {value}.",
            { Feasible: false } => $"The best protocol meets the constraints, with the {name} at {value}. "
                + "The study as written does not meet them.",
            var start => $"The best protocol {verb} the {name} from {Value(start.Value, start.Mcse).Text} to {value}.",
        };
    }

    private static string Plan(ProtocolResult protocol)
    {
        Scenario scenario = FirstScenario(protocol);
        bool hasArms = scenario.Arms.Count > 0;
        string? stages = hasArms
            ? Assumptions.Stages(scenario)
            : Assumptions.Describe([.. scenario.StatedStages.Select(WithoutEmptyArms)], scenario.Allocation);
        bool chooses = hasArms ? scenario.Adapts : stages is null || scenario.Stages.Any(stage => stage.Doses is null);
        return $"It has {Count(protocol.Patients, "patient")}{(stages is null ? "" : $": {stages}")}."
            + (hasArms ? $" The arms have the ratio {Ratios(scenario, null)}." : "")
            + (chooses ? $" The doses are chosen for {Assumptions.Purpose(scenario)}." : "")
            + (protocol.Adapts ? "" : " It has no interim.");
    }

    private static Scenario FirstScenario(ProtocolResult protocol) =>
        Study.Parse(protocol.Study, "protocol.json").ScenarioAt(0).Scenario;

    private static string Allocation(ProtocolResult oneStage) => Allocation(FirstScenario(oneStage));

    private static string Ratios(Scenario scenario, IReadOnlyList<int>? own) =>
        $"{string.Join(':', own ?? scenario.Arms.Select(arm => arm.Ratio))} for "
        + List(scenario.TrialArms.Select(arm => arm.Name));

    private static string Allocation(Scenario oneStage) => oneStage.Stages[0] switch
    {
        var stage when oneStage.Arms.Count > 0 => $"It has the ratio {Ratios(oneStage, stage.Ratios)}.",
        { Doses: { } doses, Weights: { } weights } => "It puts " + List(doses.Zip(weights)
            .Where(arm => arm.Second > 0)
            .Select(arm => $"{Number(100 * arm.Second / weights.Sum(), 3)}% on dose {Number(arm.First)}")) + ".",
        { Doses: { } doses } => $"It has equal arms at {Assumptions.Doses(doses)}.",
        _ => "It is the optimal design at the planning values.",
    };

    private static Stage WithoutEmptyArms(Stage stage) => stage is { Doses: { } doses, Weights: { } weights }
        ? stage with { Doses = [.. doses.Where((_, i) => weights[i] > 0)], Weights = null }
        : stage;

    private static string ValueOf(SearchResult result, ProtocolResult best) =>
        $"Its {Name(result.Objective, result)} is {Value(best.Value, best.Mcse)}.";

    private static IEnumerable<string> Constraints(SearchResult result, ProtocolResult protocol) =>
        result.Constraints.Zip(protocol.Constraints, (goal, found) =>
            $"Its {Name(goal, result)} is {Value(found.Value, found.Mcse)}, and {(found.Met ? "must" : "should")} be "
            + $"{Bound(goal)}.");

    private static string? Against(SearchResult result, string subject, ProtocolResult? rival, SearchGain? gain)
    {
        if (rival is null || gain is null)
        {
            return $"{subject} has no value to compare with.";
        }

        string has = $"{subject} has {Value(rival.Value, rival.Mcse)}";
        Cell size = Value(Math.Abs(gain.Value), gain.Mcse);
        return Phrases.Join(
            !rival.Feasible ? $"{has}, and misses the constraints."
            : gain.Clear ? $"{has}, which is worse by {size}."
            : IsLoss(gain) ? $"{has}, which is better by {size}."
            : gain.Value == 0 ? $"{has} too."
            : gain.Value > 2 * gain.Mcse
                ? $"{has}. With as few as the best protocol it still meets the constraints, within Monte Carlo error."
            : $"{has}. The difference, {size}, is within Monte Carlo error.",
            gain.PatientsToMatch is { } needed
                ? $"To do as well it needs about {Count(needed, "patient")}, or {Count(needed - rival.Patients)} more."
                : null,
            gain.PatientsTooFew is { } tried ? $"Even with {Count(tried, "patient")} it does not do as well." : null,
            rival.Feasible && rival.Patients != result.Best!.Patients && result.Objective.Path != "patients"
                ? $"It has {Count(rival.Patients, "patient")}."
                : null);
    }

    private static IEnumerable<string> Cautions(SearchResult result, ProtocolResult best)
    {
        foreach ((SearchGoal goal, ConstraintResult found) in result.Constraints.Zip(best.Constraints))
        {
            if (found.Met && (goal.LowerIsBetter ? found.Value > goal.Bound : found.Value < goal.Bound))
            {
                yield return $"The {Name(goal, result)} falls short of its bound, though within Monte Carlo error. "
                    + "Give optimize.trials more, or the bound some room.";
            }
        }

        if (result.PassedOver.Sum(group => group.Protocols) is > 0 and int invalid)
        {
            yield return $"The search passed over {Count(invalid, "invalid protocol")}, of {Count(result.Protocols)}.";
        }

        bool hasFlat = result.Constraints.Append(result.Objective)
            .Any(goal => goal.Where?.GetValueOrDefault("simulation.truth") == Simulation.Flat);
        yield return "The protocol is tuned to the study's scenarios. Before adopting it, run it under other truths"
            + (hasFlat ? "." : ", among them a flat curve.");
    }
}
