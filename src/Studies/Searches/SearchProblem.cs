using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Grammar;
using DoseGrain.Studies.Sweeps;
using DoseGrain.Studies.Syntax;
using static System.FormattableString;

namespace DoseGrain.Studies.Searches;

/// <summary>A study's <c>optimize</c> key, read and checked.</summary>
internal sealed class SearchProblem
{
    /// <summary>Without <c>optimize.trials</c>, a search may cost as much as this many runs of the study.</summary>
    private const int DefaultRuns = 50;

    /// <summary>With fewer trials a scenario, some round would have only a handful for each protocol.</summary>
    private const int FewestTrials = 5000;

    private const int MostScenarios = 1000;

    /// <summary>A calibration error above this share of the level means fewer null trials than usual.</summary>
    private const double UsualCalibrationError = 0.02;

    /// <summary>The keys that say which go is correct, and which dose is right.</summary>
    private static readonly string[] DecisionLimits = ["decision.minimum", "decision.dose.effect"];

    /// <exception cref="InvalidScenarioException">The key is missing or at fault.</exception>
    public SearchProblem(Study study)
    {
        Node written = study.Tree["optimize"] ?? throw new InvalidScenarioException(
            "optimize",
            "This key is missing.",
            "Add it, as in {minimize: measures.effectError.value, choose: {stages.0.share: {from: 0.2, to: 0.8}}}.");
        var key = (Mapping)SearchGrammar.Key.Shape.ReadUnder("optimize", written, Reading.Whole);
        WrittenGoal[] goals = [ObjectiveOf(key), .. (key["subjectTo"]?.Items ?? []).SelectMany(ConstraintsOf)];
        bool addsFlat = study.HasImpliedTruths && goals.Any(goal => GoalScope.NamesFlat(goal.Where));
        Start = new Protocol(AsGiven(study, listsImpliedTruths: addsFlat));
        Simulation simulation = Start.First.Simulation ?? throw new InvalidScenarioException(
            "simulation", "A search judges protocols by their simulated trials.", "Add simulation: {seed: 1}.");
        _ = Start.First.TotalPatients ?? throw new InvalidScenarioException(
            "patients",
            "A search compares protocols of known sizes, and does not take a size from test.power.",
            "Give patients. To search for the fewest, also put patients under optimize.choose.");
        _ = Start.Scenarios <= MostScenarios ? Start.Scenarios : throw new InvalidScenarioException(
            "vary",
            Invariant($"A search would run each protocol in {Start.Scenarios} scenarios."),
            Invariant($"Use at most {MostScenarios}."));
        (Seed, StudyTrials) = (simulation.Seed, simulation.Trials);
        Choices = ChoiceReader.Read((Mapping)key["choose"]!, Start.Tree);
        if (study.HasImpliedTruths && Choices.Any(choice => choice.Path == "candidates"))
        {
            throw new InvalidScenarioException(
                "optimize.choose.candidates",
                "The candidates are also the truths, so each protocol would be judged under other curves.",
                "List the true curves under vary, as simulation.truth.");
        }

        var scope = new GoalScope(Start, Choices, addsFlat);
        int[][] selected = [.. goals.Select(goal => scope.Select(goal.WhereKey, goal.Where))];
        int[] simulated = [.. selected.SelectMany(some => some).Distinct().Order()];
        Simulated = simulated;
        Scopes = [.. selected.Select(some => Array.ConvertAll(some, index => Array.BinarySearch(simulated, index)))];
        Goals = [.. goals.Zip(selected, (goal, some) => (goal.PathKey, goal.Among(InStudy(study, some))))];
        Trials = TrialsOf(key);
        Json = Start.Tree.With(new Entry("optimize", 0, key)).ToJson();
    }

    /// <summary>The study as it is written.</summary>
    public Protocol Start { get; }

    /// <summary>The objective, and then the constraints, each with the key that names its path.</summary>
    public IReadOnlyList<(string Key, SearchGoal Goal)> Goals { get; }

    public SearchGoal Objective => Goals[0].Goal;

    public bool MinimizesPatients => Objective is
    {
        LowerIsBetter: true, Path: "patients" or "measures.patients" or "measures.patients.value",
    };

    /// <summary>
    /// Whether many sample sizes are tried on grids even where all could be raced, which often drops the best size
    /// early. Other searches race them, so that their results stay as they were released.
    /// </summary>
    public bool FindsSizesByGrid => Goals.Any(each => each.Goal is { Where: not null } or { CountsGoes: true });

    public IReadOnlyList<SearchGoal> Constraints => field ??= [.. Goals.Skip(1).Select(each => each.Goal)];

    public IReadOnlyList<Choice> Choices { get; }

    /// <summary>The indices of the protocols' scenarios that count for some goal. No others are simulated.</summary>
    public IReadOnlyList<int> Simulated { get; }

    /// <summary>For each goal, the scenarios that count, by their places in <see cref="Simulated"/>.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Scopes { get; }

    /// <summary>The number of scenarios that are simulated.</summary>
    public int Scenarios => Simulated.Count;

    public long Seed { get; }

    /// <summary>What the study itself simulates in a scenario.</summary>
    public long StudyTrials { get; }

    /// <summary>The most trials to spend.</summary>
    public long Trials { get; }

    /// <summary>The study with its search, in one canonical spelling.</summary>
    public string Json { get; }

    public SearchResult Unstarted => new()
    {
        Objective = Objective,
        Constraints = Constraints,
        Warnings = [.. IncomparableGoals(), .. FalseConstraints()],
    };

    /// <summary>Where a goal rewards rejections or goes that are errors, or a calibration's luck.</summary>
    public IEnumerable<string> WarningsAbout(int scenario, SimulationResult result, StrategyResult strategy)
    {
        var raised = Goals.Where((each, g) => !each.Goal.LowerIsBetter && Scopes[g].Contains(scenario)).ToArray();
        foreach ((string key, _) in raised.Where(each => each.Goal.CountsGoes && result.TrueEffects?.Largest <= 0))
        {
            yield return $"{key} counts a scenario in which the drug has no benefit, so that every go is false. "
                + "Name the truths with an effect under 'where'.";
        }

        foreach ((string key, _) in raised.Where(each => each.Goal.CountsRejections))
        {
            if (strategy.Test is { FlatTruth: true } or { HarmfulTruth: true })
            {
                yield return $"{key} counts a scenario in which the drug has no benefit, so its rate is no power. "
                    + "Name the truths with an effect under 'where', and check the winner's type I error with "
                    + "'dosegrain run'.";
            }

            // No seed changes the null trials, so the confirmation has those that the winner was chosen by.
            if (strategy.Test is { Calibration: { } nulls } test
                && nulls.SizeMcse > UsualCalibrationError * test.Alpha)
            {
                yield return "The search and its confirmation share the test's null trials, which are few. So the "
                    + "winner may have a critical value that is low by chance, which flatters its power and raises "
                    + "its type I error. Give more test.trials, or remove that key.";
            }
        }
    }

    /// <summary>Warnings of choices that change what a goal measures, along with the protocol.</summary>
    private IEnumerable<string> IncomparableGoals()
    {
        bool Chooses(string key) => Choices.Any(choice => KeyPath.Leads(key, choice.Path));
        if (Chooses("criterion") && Goals.Any(each => KeyPath.Leads("efficiency", each.Goal.Path)))
        {
            yield return "Each protocol's efficiency is under its own criterion, so they cannot be compared. "
                + "Judge them by an estimate or a measure.";
        }

        bool setsTruthOfDecision = Choices.Any(choice => DecisionLimits.Any(path => KeyPath.Leads(choice.Path, path)));
        if (setsTruthOfDecision && Goals.Any(each =>
            each.Goal.Path.Split('.') is ["measures", "correctGo" or "falseGo" or "rightDose", ..]))
        {
            yield return "decision.minimum says which go is correct, and decision.dose.effect which dose is right. "
                + "Where the search chooses them, its protocols are judged by different standards.";
        }

        if (Chooses("prior") && Start.First.DrawsTruths)
        {
            yield return "The truths are drawn from the prior that the search chooses. The winner may just have the "
                + "most hopeful prior.";
        }

        bool statesCurve = KeyPath.Find(Start.TreeAt(0), "simulation.truth.type").Node is not null;
        if ((!statesCurve && (Chooses("model") || Chooses("candidates"))) || Chooses("response"))
        {
            yield return "The truth follows the planning values that the search chooses, unless simulation.truth and "
                + "simulation.response state it. The winner may just have the easiest truth.";
        }
    }

    /// <summary>Keys of the study that a reader would expect to bind the search.</summary>
    private IEnumerable<string> FalseConstraints()
    {
        bool Has(string path) => KeyPath.Find(Start.Tree, path).Node is not null;
        if (Has("test.power") && !Goals.Any(each => each.Goal.CountsRejections))
        {
            yield return "test.power does not bind the search, so its protocols may have much less power. "
                + "Add {path: measures.rejected.value, atLeast: POWER} under optimize.subjectTo.";
        }

        bool choosesWeights = Start.HasInterim || Choices.Any(choice => choice is WeightChoice);
        if (choosesWeights && (Has("doses.minShare") || Has("doses.maxShare"))
            && !Goals.Any(each => KeyPath.Leads("allocation", each.Goal.Path)))
        {
            yield return "The share bounds hold only for stages that are chosen optimally, and not for weights that "
                + "the search tries. To bound a level's mean patients, put a path such as allocation.patients.0 "
                + "under optimize.subjectTo.";
        }
    }

    /// <summary>Defaults are left out: those of one choice would be unknown keys under another.</summary>
    private static Mapping AsGiven(Study study, bool listsImpliedTruths)
    {
        var tree = (Mapping)StudyGrammar.Study.Read(study.Tree.Without("$schema", "vary", "optimize"), Reading.AsGiven);
        var vary = study.Vary?.Value as Mapping;
        vary = study.HasImpliedTruths && !listsImpliedTruths ? vary!.Without(ImpliedTruths.Path) : vary;
        return vary is { Entries.Count: > 0 } ? tree.With(new Entry("vary", study.Vary!.Line, vary)) : tree;
    }

    /// <summary>A study's implied truths end with a flat curve, which its protocols may lack.</summary>
    private int[] InStudy(Study study, int[] scenarios)
    {
        int truths = study.ScenarioCount == Start.Scenarios ? 0 : Start.Axes[^1].Values.Count;
        return Array.ConvertAll(scenarios, index => truths == 0 ? index : index + (index / truths));
    }

    private static WrittenGoal ObjectiveOf(Mapping key)
    {
        string name = key["minimize"] is null ? "maximize" : "minimize";
        return (key["minimize"] is null) != (key["maximize"] is null)
            ? new WrittenGoal(
                new SearchGoal(key[name]!.AsText(), name == "minimize", OverOf(key), null),
                $"optimize.{name}",
                "optimize.where",
                key["where"] as Mapping)
            : throw new InvalidScenarioException(
                "optimize",
                "A search needs exactly one of minimize and maximize.",
                "Give one, as in minimize: measures.effectError.value. Other results can go under subjectTo.");
    }

    private static IEnumerable<WrittenGoal> ConstraintsOf(Node item, int index)
    {
        var constraint = (Mapping)item;
        string key = Invariant($"optimize.subjectTo.{index}");
        (double? least, double? most) = (constraint["atLeast"]?.AsNumber(), constraint["atMost"]?.AsNumber());
        if ((least ?? most) is null || least > most)
        {
            throw new InvalidScenarioException(
                key,
                least is null ? "The constraint has no bound." : "No value lies between the bounds.",
                "Give atLeast or atMost, as in {path: measures.rejected.value, atLeast: 0.8}.");
        }

        var goal = new SearchGoal(constraint["path"]!.AsText(), false, OverOf(constraint), least);
        SearchGoal[] sides = [goal, goal with { LowerIsBetter = true, Bound = most }];
        return sides.Where(side => side.Bound is not null)
            .Select(side => new WrittenGoal(side, $"{key}.path", $"{key}.where", constraint["where"] as Mapping));
    }

    private static Across OverOf(Mapping owner) => owner["over"]!.AsChoice<Across>();

    private long TrialsOf(Mapping key)
    {
        long fewest = (long)FewestTrials * Scenarios;
        long usual = (long)Math.Min((double)DefaultRuns * StudyTrials * Scenarios, Limits.Trials);
        long trials = key["trials"]?.AsWhole() ?? Math.Max(usual, fewest);
        return trials >= fewest ? trials : throw new InvalidScenarioException(
            "optimize.trials",
            "These are too few trials to compare protocols and confirm the best.",
            Invariant($"Give at least {fewest}, which is {FewestTrials} for each scenario."));
    }

    /// <summary>A goal with its <c>where</c>, and the study keys that messages name.</summary>
    private sealed record WrittenGoal(SearchGoal Goal, string PathKey, string WhereKey, Mapping? Where)
    {
        public SearchGoal Among(int[] scenarios) => Where is not { Entries: [_, ..] settings } ? Goal : Goal with
        {
            Where = settings.ToDictionary(setting => setting.Key, setting => SettingLabels.Full(setting.Value)),
            Scenarios = scenarios,
        };
    }
}
